import { describe, expect, it } from "vitest";
import { provesInfeasible, isImprovingRay, primalResidual } from "../../src/check/residuals.js";
import { Limits } from "../../src/run/limits.js";
import { BASIC } from "../../src/run/outcome.js";
import { problemOf } from "../support/dense-problem.js";
import {
  arbitraryLp,
  plantedLp,
  rescaled,
  withHugeBounds,
  withSplitColumns,
  withSplitEquations,
} from "../support/generators.js";
import { loadOracle } from "../support/oracle.js";
import { solveBySimplex, solveSimplex } from "../support/methods.js";
import { Random } from "../support/random.js";
import { ENGINES, runWith } from "../support/run.js";
import { expectVertex } from "./expect-vertex.js";

const SEEDS = Number(process.env.RITZLP_SEEDS ?? 60);
const oracle = await loadOracle();

function expectAsOracle(problem, outcome, label) {
  const answer = oracle(problem);
  if (answer.status === "optimal") return expectVertex(problem, outcome, answer.objective, label);
  if (answer.status !== "unknown") expect(outcome.status, label).toBe(answer.status);
  if (outcome.status === "infeasible") expect(provesInfeasible(problem, outcome.ray), label).toBe(true);
  if (outcome.status === "unbounded") {
    expect(isImprovingRay(problem, outcome.ray), label).toBe(true);
    expect(primalResidual(problem, outcome.x), label).toBeLessThanOrEqual(1e-6);
  }
}

describe.each(ENGINES)("the simplex method on the %s engine", (engine) => {
  it("does not stop at a tiny violation that a large dual makes costly", () => {
    const problem = problemOf({ cost: [1000, 2000], rows: [[1, 1]], sides: [[5e-8, Infinity]] });
    expect(1000 * solveSimplex(problem, runWith({ engine })).x![0]).toBeCloseTo(5e-5, 9);
  });

  it.each([
    ["as it is", (_, lp) => lp],
    ["in other units", (random, lp) => rescaled(random, lp, 3)],
    ["with huge bounds", withHugeBounds],
    ["without an interior", (_, lp) => withSplitEquations(lp)],
    ["on an unbounded face", (_, lp) => withSplitColumns(lp)],
  ])("finds a planted optimum %s", (_, disguise) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = new Random(seed);
      const lp = disguise(random, plantedLp(random, random.pick([4, 15, 50])));
      const problem = problemOf(lp);
      const solve = seed % 2 ? solveSimplex : solveBySimplex;
      expectVertex(problem, solve(problem, runWith({ engine })), lp.optimum, `seed ${seed}`);
    }
  });

  it("agrees with HiGHS, with rays that prove it", () => {
    for (let seed = 0; seed < 2 * SEEDS; seed++) {
      const random = new Random(seed);
      const problem = problemOf(arbitraryLp(random, random.pick([4, 15, 50])));
      const solve = seed % 2 ? solveSimplex : solveBySimplex;
      expectAsOracle(problem, solve(problem, runWith({ engine })), `seed ${seed}`);
    }
  });

  it("starts from any statuses, even if they are no basis", () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const random = new Random(seed);
      const lp = arbitraryLp(random, 20);
      const statuses = (items) => Uint8Array.from(items, () => random.integer(0, 3));
      const start = { columns: statuses(lp.cost), rows: statuses(lp.rows) };
      expectAsOracle(problemOf(lp), solveSimplex(problemOf(lp), runWith({ engine }), start), `seed ${seed}`);
    }
  });

  it("takes no iteration from an optimal basis, and few after a change", () => {
    let [cold, warm] = [0, 0];
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const lp = plantedLp(random, 60);
      const [first, again, changed] = [runWith({ engine }), runWith({ engine }), runWith({ engine })];
      const { basis, x } = solveSimplex(problemOf(lp), first);
      solveSimplex(problemOf(lp), again, basis);
      expect(again.tally.simplexIterations).toBe(0);
      const j = Math.max(0, basis.columns.indexOf(BASIC));
      if (seed % 2) lp.cost[j] += 1;
      else lp.bounds[j] = [x[j] + 0.5, Infinity];
      expectAsOracle(problemOf(lp), solveSimplex(problemOf(lp), changed, basis), `seed ${seed}`);
      cold += first.tally.simplexIterations;
      warm += changed.tally.simplexIterations;
    }
    expect(warm).toBeLessThan(cold / 3);
  });

  it("goes on from a basis that changes of costs and bounds leave neither primal nor dual feasible", () => {
    let [cold, warm] = [0, 0];
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const lp = plantedLp(random, 60);
      const [afresh, changed] = [runWith({ engine }), runWith({ engine })];
      const { basis, x } = solveSimplex(problemOf(lp), runWith({ engine }));
      const j = Math.max(0, basis.columns.indexOf(BASIC));
      lp.bounds[j] = [x[j] + 0.5, Infinity];
      lp.cost[Math.max(0, basis.columns.lastIndexOf(BASIC))] += 1;
      solveSimplex(problemOf(lp), afresh);
      expectAsOracle(problemOf(lp), solveSimplex(problemOf(lp), changed, basis), `seed ${seed}`);
      cold += afresh.tally.simplexIterations;
      warm += changed.tally.simplexIterations;
    }
    expect(warm).toBeLessThan(cold / 5);
  });

  it("does not cycle on Beale's example", () => {
    const rows = [
      [0.25, -60, -0.04, 9],
      [0.5, -90, -0.02, 3],
      [0, 0, 1, 0],
    ];
    const problem = problemOf({ cost: [-0.75, 150, -0.02, 6], rows, sides: [0, 0, 1].map((b) => [-Infinity, b]) });
    expectVertex(problem, solveSimplex(problem, runWith({ engine })), -0.05, "Beale");
  });

  it("rests on a huge bound when that binds", () => {
    const bounds = [
      [0, 1e15],
      [0, Infinity],
    ];
    const problem = problemOf({ cost: [-2, 1], rows: [[1, -1]], sides: [[-Infinity, 0]], bounds });
    expectVertex(problem, solveSimplex(problem, runWith({ engine })), -1e15, "huge");
  });

  it("gives its memory back", () => {
    const limits = new Limits(Infinity, 1e7);
    expect(solveSimplex(problemOf(plantedLp(new Random(4), 80)), runWith({ engine }, limits)).status).toBe("optimal");
    expect(limits.bytesLeft).toBe(1e7);
  });

  it("returns its point and basis at a limit, and can go on from there", () => {
    const lp = plantedLp(new Random(4), 80);
    const problem = problemOf(lp);
    const run = runWith({ engine, iterationLimit: 3 });
    const stopped = solveSimplex(problem, run);
    expect([stopped.status, run.tally.simplexIterations, stopped.x.length]).toEqual([
      "iteration-limit",
      3,
      lp.cost.length,
    ]);
    expectVertex(problem, solveSimplex(problem, runWith({ engine }), stopped.basis), lp.optimum, "resumed");
    expect(solveSimplex(problem, runWith({ engine }, new Limits(-1))).status).toBe("time-limit");
    expect(solveSimplex(problem, runWith({ engine }, new Limits(Infinity, 100))).status).toBe("memory-limit");
  });
});
