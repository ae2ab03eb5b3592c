import { describe, expect, it } from "vitest";
import { problemOf } from "../support/dense-problem.js";
import { plantedLp, rescaled, withSplitColumns, withSplitEquations } from "../support/generators.js";
import { crossover, solveInterior, solveSimplex } from "../support/methods.js";
import { Random } from "../support/random.js";
import { ENGINES, runWith } from "../support/run.js";
import { expectVertex } from "./expect-vertex.js";

const SEEDS = Number(process.env.RITZLP_SEEDS ?? 60);

describe.each(ENGINES)("crossover on the %s engine", (engine) => {
  it("breaks the ties of an assignment", () => {
    const size = 6;
    const cells = Array.from({ length: size * size }, (_, k) => k);
    const rows = cells
      .slice(0, 2 * size)
      .map((line) => cells.map((k) => Number(line < size ? k % size === line : Math.floor(k / size) === line - size)));
    const problem = problemOf({ cost: cells.map(() => 1), rows, sides: rows.map(() => [1, 1]) });
    const centre = { x: new Float64Array(cells.length).fill(1 / size), y: new Float64Array(2 * size).fill(0.5) };
    const vertex = crossover(problem, centre, runWith({ engine }));
    expectVertex(problem, vertex, size, "assignment");
    expect([...vertex.x].filter((value) => value !== 0)).toEqual(new Array(size).fill(1));
  });

  it("reaches a vertex from an interior point, with any hint", () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = new Random(seed);
      const disguise = random.pick([(lp) => lp, (lp) => rescaled(random, lp, 2), withSplitColumns, withSplitEquations]);
      const lp = disguise(plantedLp(random, random.pick([5, 30])));
      const problem = problemOf(lp);
      const { x, y } = solveInterior(problem, runWith({ engine, method: "direct" }));
      const variables = random.permutation(lp.cost.length + lp.rows.length);
      const hint = seed % 2 ? Int32Array.from(variables.slice(0, lp.rows.length)) : undefined;
      expectVertex(problem, crossover(problem, { x, y }, runWith({ engine }), hint), lp.optimum, `seed ${seed}`);
    }
  });

  it("leaves a vertex where it is", () => {
    for (let seed = 0; seed < 30; seed++) {
      const problem = problemOf(plantedLp(new Random(seed), 30));
      const first = solveSimplex(problem, runWith({ engine }));
      // A free column that the simplex method leaves nonbasic is still to be pushed.
      const { x, y } = crossover(problem, { x: first.x, y: first.y }, runWith({ engine }));
      crossover(problem, { x, y }, runWith({ engine })).x.forEach((value, j) => expect(value).toBeCloseTo(x[j], 7));
    }
  });

  it("cleans up after a point that is not optimal", () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const lp = plantedLp(random, 20);
      const noise = (items) => Float64Array.from(items, () => random.uniform(-3, 3));
      const point = { x: noise(lp.cost), y: noise(lp.rows) };
      expectVertex(problemOf(lp), crossover(problemOf(lp), point, runWith({ engine })), lp.optimum, `seed ${seed}`);
    }
  });
});
