import { beforeAll, describe, expect, test } from "vitest";
import { solve } from "../../src/solve/solve.js";
import { dualOf } from "../../src/transform/dual-form.js";
import { dot, type Interval, modelOf, problemOf } from "../support/dense-problem.js";
import { type Generated, plantedLp } from "../support/generators.js";
import { loadOracle, type Oracle } from "../support/oracle.js";
import { Random } from "../support/random.js";
import { expectConflict, expectEscape } from "../support/rays.js";

let oracle: Oracle;
beforeAll(async () => void (oracle = await loadOracle()));

test("the dual has the same optimum, and its solution gives the primal's, for every kind of row and column", () => {
  for (let seed = 0; seed < 150; seed++) {
    const lp = plantedLp(new Random(seed), 12);
    const dual = dualOf(problemOf(lp));
    const answer = oracle(dual.problem);
    if (answer.status !== "optimal") throw new Error(`seed ${seed}: ${answer.status}`);
    expect(dual.objective!.offset - answer.objective).toBeCloseTo(lp.optimum, 6);
    const x = [...dual.restore(answer).x];
    expect(lp.offset! + dot(lp.cost, x)).toBeCloseTo(lp.optimum, 6);
    const excess = (value: number, [lower, upper]: Interval) => Math.max(lower - value, value - upper);
    const excesses = [
      ...lp.rows.map((row, i) => excess(dot(row, x), lp.sides[i])),
      ...x.map((v, j) => excess(v, lp.bounds[j])),
    ];
    expect(Math.max(...excesses)).toBeLessThan(1e-6);
  }
});

/** Many dense rows around a point, which presolve cannot remove. */
function tall(seed: number): Generated {
  const random = new Random(seed);
  const x = Array.from({ length: 15 }, () => random.uniform(1, 3));
  const rows = Array.from({ length: 260 }, () => x.map(() => random.integer(-4, 5)));
  const sides = rows.map((row, i): Interval => {
    const level = dot(row, x);
    return i < 2 ? [level, level] : [i % 7 ? -Infinity : level - 3, level + random.uniform(0.5, 3)];
  });
  const kinds: Interval[] = [
    [0, Infinity],
    [-Infinity, Infinity],
    [-Infinity, 4],
    [0.5, 3],
  ];
  return { cost: x.map(() => random.integer(-5, 5)), rows, sides, bounds: x.map((_, j) => kinds[j % 4]) };
}

describe.each(["auto", "direct", "hybrid", "minres"] as const)("a tall model under %s", (method) => {
  test.each([false, true])("is solved as its dual, and reported in its own terms (crossover: %s)", (crossover) => {
    for (let seed = 0; seed < 4; seed++) {
      const answer = oracle(problemOf(tall(seed)));
      if (answer.status !== "optimal") throw new Error(`seed ${seed}: ${answer.status}`);
      const result = solve(modelOf(tall(seed)), { method, crossover });
      expect(result).toMatchObject({ status: "optimal", dualForm: true });
      expect(result.presolve.columns).toBeLessThanOrEqual(15);
      expect(result.objective).toBeCloseTo(answer.objective, 5);
      expect(result.history.at(-1)!.primalObjective).toBeCloseTo(answer.objective, 5);
      answer.y.forEach((dual, i) => expect(result.duals![i]).toBeCloseTo(dual, 4));
    }
  });

  test("that is infeasible gets its ray from the dual's iterates", () => {
    const lp = tall(9);
    lp.sides = lp.sides.map(([lower, upper], i) => (i % 7 && i > 1 ? [lower, upper - 4] : [lower, upper]));
    const stages: string[] = [];
    const result = solve(modelOf(lp), { method, onProgress: (p) => p.kind === "stage" && stages.push(p.stage) });
    expect([result.status, result.dualForm, stages.includes("certificate")]).toEqual(["infeasible", true, false]);
    expectConflict(lp, result.ray!);
  });

  test("that is unbounded gets a point and a ray", () => {
    const { cost, rows, sides } = tall(3);
    const lp: Generated = {
      cost: cost.map(() => -1),
      rows: rows.map((row) => [...row.slice(1), -row.slice(1).reduce((a, b) => a + b) - 1]),
      sides: sides.map(([, upper]) => [-Infinity, upper]),
      bounds: cost.map(() => [0, Infinity]),
    };
    const { status, values, ray } = solve(modelOf(lp), { method });
    expect(status).toBe("unbounded");
    expectEscape(lp, values!, ray!);
  });
});
