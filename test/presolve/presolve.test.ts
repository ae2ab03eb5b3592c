import { beforeAll, describe, expect, test, vi } from "vitest";
import type { Problem } from "../../src/model/problem.js";
import { presolve } from "../../src/presolve/presolve.js";
import { objectiveAt, primalResidual, residualsAt, worstResidual } from "../../src/check/residuals.js";
import { Limits, Stopped } from "../../src/run/limits.js";
import { type Interval, problemOf } from "../support/dense-problem.js";
import * as generate from "../support/generators.js";
import { loadOracle, type Oracle } from "../support/oracle.js";
import { Random } from "../support/random.js";

const run = { limits: new Limits() };
const SCALE = Number(process.env.PROPERTY_SCALE ?? 1);
let oracle: Oracle;
beforeAll(async () => {
  oracle = await loadOracle();
});

function forSeeds(count: number, check: (random: Random, label: string) => void) {
  for (let seed = 0; seed < count * SCALE; seed++) check(new Random(seed), `seed ${seed}`);
}

function expectClose(value: number, expected: number, label: string) {
  expect(Math.abs(value - expected), label).toBeLessThanOrEqual(1e-6 * (1 + Math.abs(expected)));
}

/** Presolves, has the oracle solve what is left, and checks the restored point on the original. */
function expectOptimum(problem: Problem, optimum: number, label: string) {
  const presolved = presolve(problem, run);
  if (presolved.status !== "reduced") return expect.fail(`${label}: ${presolved.status}`);
  const answer = oracle(presolved.problem);
  if (answer.status !== "optimal") return expect.fail(`${label}: the reduced problem is ${answer.status}`);
  const { x, y } = presolved.restore(answer);
  expectClose(answer.objective, optimum, label);
  expectClose(objectiveAt(problem, x), optimum, label);
  if (problem.integer) {
    expect(primalResidual(problem, x), label).toBeLessThan(1e-6);
    x.forEach((value, j) => problem.integer?.[j] && expectClose(value, Math.round(value), label));
  } else {
    const before = worstResidual(residualsAt(presolved.problem, answer.x, answer.y));
    expect(worstResidual(residualsAt(problem, x, y)), label).toBeLessThan(Math.max(1e-7, 100 * before));
  }
}

function expectOraclesAnswer(problem: Problem, label: string) {
  const expected = oracle(problem);
  if (expected.status === "optimal") return expectOptimum(problem, expected.objective, label);
  if (expected.status === "unknown") return;
  const presolved = presolve(problem, run);
  const status = presolved.status === "reduced" ? oracle(presolved.problem).status : presolved.status;
  expect([expected.status, "infeasible-or-unbounded", "unknown"], label).toContain(status);
}

describe("presolve keeps the answer", () => {
  test("of LPs with a known optimum", () =>
    forSeeds(1000, (random, label) => {
      const lp = generate.plantedLp(random, random.pick([4, 10, 30]));
      expectOptimum(problemOf(lp), lp.optimum, label);
    }));

  test("in other units, where sums no longer cancel exactly", () =>
    forSeeds(1000, (random, label) => {
      const lp = generate.rescaled(random, generate.plantedLp(random, random.pick([4, 10, 30])), 1.5);
      expectOptimum(problemOf(lp), lp.optimum, label);
    }));

  test("with split equations and columns", () =>
    forSeeds(300, (random, label) => {
      const lp = generate.withSplitColumns(generate.withSplitEquations(generate.plantedLp(random, 10)));
      expectOptimum(problemOf(generate.permuted(random, lp)), lp.optimum, label);
    }));

  test("of infeasible and unbounded LPs", () =>
    forSeeds(1500, (random, label) => expectOraclesAnswer(problemOf(generate.arbitraryLp(random, 8)), label)));

  test("of integer problems", () =>
    forSeeds(400, (random, label) => expectOraclesAnswer(problemOf(generate.arbitraryMip(random, 6)), label)));

  test("of convex quadratic problems", () => {
    let checked = 0;
    forSeeds(400, (random, label) => {
      const problem = problemOf(generate.convexQp(random, 8));
      const presolved = presolve(problem, run);
      if (presolved.status !== "reduced") return expect.fail(`${label}: ${presolved.status}`);
      // The oracle's QP solver is not exact enough to give the optimum, so the residuals have to prove it.
      const answer = oracle(presolved.problem);
      if (answer.status !== "optimal") return;
      const before = worstResidual(residualsAt(presolved.problem, answer.x, answer.y));
      const { x, y } = presolved.restore(answer);
      expectClose(objectiveAt(problem, x), answer.objective, label);
      expect(worstResidual(residualsAt(problem, x, y)), label).toBeLessThan(Math.max(1e-7, 100 * before));
      if (before < 1e-7) checked++;
    });
    expect(checked).toBeGreaterThan(250);
  });
});

test("a feasible pair that is far from complementary is restored with no larger gap", () => {
  let checked = 0;
  forSeeds(600, (random, label) => {
    const problem = problemOf(generate.plantedLp(random, 14));
    const presolved = presolve(problem, run);
    if (presolved.status !== "reduced") return expect.fail(label);
    const left = presolved.problem;
    const cone = (bounds: Float64Array, by: number) => bounds.map((bound) => bound + by * random.next());
    // Another cost gives a feasible x, and wider bounds a feasible y, that have nothing to do with each other.
    const primal = oracle({ ...left, cost: left.cost.map((cost) => cost * random.next()) });
    const dual = oracle({ ...left, lower: cone(left.lower, -9), upper: cone(left.upper, 9) });
    if (primal.status !== "optimal" || dual.status !== "optimal" || left.cost.length === 0) return;
    const { x, y } = presolved.restore({ x: primal.x, y: dual.y });
    const after = residualsAt(problem, x, y);
    expectClose(objectiveAt(problem, x), objectiveAt(left, primal.x), label);
    expect(Math.max(after.primal, after.dual), label).toBeLessThan(1e-9);
    expect(after.gap, label).toBeLessThan(residualsAt(left, primal.x, dual.y).gap + 1e-9);
    checked++;
  });
  expect(checked).toBeGreaterThan(100);
});

test("presolve stops at a limit", () => {
  const columns = 100_000;
  const problem = problemOf({ cost: new Array(columns).fill(1), rows: [new Array(columns).fill(1)], sides: [[1, 2]] });
  expect(() => presolve(problem, { limits: new Limits(Infinity, Infinity, null, { aborted: true }) })).toThrow(Stopped);
});

test("a long column whose bound rises row by row takes linear work", () => {
  const size = 20_000;
  const sides = Array.from({ length: size }, (_, i): Interval => [i, Infinity]);
  const problem = problemOf({ cost: [1], rows: sides.map(() => [1]), sides });
  const limits = new Limits();
  const poll = vi.spyOn(limits, "poll");
  const presolved = presolve(problem, { limits });
  if (presolved.status !== "reduced") return expect.fail(presolved.status);
  const { x, y } = presolved.restore({ x: new Float64Array(0), y: new Float64Array(0) });
  expect([x[0], y[size - 1]]).toEqual([size - 1, 1]);
  // Polls count the entries visited: a reading of the column for each row would make thousands.
  expect(poll.mock.calls.length).toBeLessThan(50);
});
