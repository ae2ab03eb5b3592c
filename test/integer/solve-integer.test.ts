import { describe, expect, it } from "vitest";
import { solveInteger } from "../../src/integer/solve-integer.js";
import { objectiveAt, primalResidual, isImprovingRay } from "../../src/check/residuals.js";
import { Limits } from "../../src/run/limits.js";
import { solveByBranching } from "../support/methods.js";
import { problemOf } from "../support/dense-problem.js";
import { arbitraryMip } from "../support/generators.js";
import { loadOracle } from "../support/oracle.js";
import { Random } from "../support/random.js";
import { ENGINES, runWith } from "../support/run.js";
import { fixedCharges, knapsacks, mixed } from "./generators.js";

const SEEDS = Number(process.env.RITZLP_SEEDS ?? 24);
const oracle = await loadOracle();

function expectIntegerPoint(problem, x, label?) {
  expect(primalResidual(problem, x), label).toBeLessThan(1e-6);
  expect(
    x.filter((value, j) => problem.integer?.[j] && !Number.isInteger(value)),
    label,
  ).toHaveLength(0);
}

describe.each([
  ["arbitrary models", (random) => arbitraryMip(random, random.pick([5, 14]))],
  ["knapsacks", knapsacks],
  ["fixed charges", fixedCharges],
  ["mixed models", mixed],
])("branch and bound on %s", (_, generate) => {
  it("agrees with HiGHS", () => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const label = `seed ${seed}`;
      const problem = problemOf(generate(new Random(seed)));
      const answer = oracle(problem);
      const solve = seed % 4 < 2 ? solveInteger : solveByBranching;
      const { status, x, bound } = solve(problem, runWith({ engine: ENGINES[seed % 2] }));
      expect(status, label).toBe(answer.status);
      if (answer.status !== "optimal") continue;
      const slack = 2e-6 * (1 + Math.abs(answer.objective));
      expectIntegerPoint(problem, x, label);
      expect(Math.abs(objectiveAt(problem, x) - answer.objective), label).toBeLessThan(slack);
      expect(Math.abs(bound - answer.objective), label).toBeLessThan(slack);
    }
  });
});

describe("branch and bound", () => {
  const hard = problemOf(knapsacks(new Random(2), 60));
  const optimum = oracle(hard).objective;

  it("returns its best point and a true bound at the node limit", () => {
    const run = runWith({ nodeLimit: 5 });
    const { status, message, x, bound } = solveInteger(hard, run);
    expect([status, message, run.tally.nodes]).toEqual(["iteration-limit", "the node limit was reached", 5]);
    expectIntegerPoint(hard, x);
    expect(bound).toBeLessThan(optimum + 1e-9);
    expect(bound).toBeGreaterThan(1.05 * optimum);
  });

  it("keeps its best point when it is cancelled", () => {
    const signal = { aborted: false };
    const abortAtPoint = (progress) => (signal.aborted ||= progress.kind === "nodes" && progress.objective !== null);
    const { status, x } = solveInteger(hard, runWith({}, new Limits(Infinity, Infinity, null, signal), abortAtPoint));
    expect(status).toBe("cancelled");
    expectIntegerPoint(hard, x);
  });

  it("ends sooner with a gap, and reports a true bound", () => {
    const [exact, rough] = [runWith(), runWith({ gap: 0.05 })];
    solveInteger(hard, exact);
    const { status, x, bound } = solveInteger(hard, rough);
    expect(status).toBe("optimal");
    expect(rough.tally.nodes).toBeLessThan(exact.tally.nodes);
    expect(bound).toBeLessThan(optimum + 1e-9);
    expect(objectiveAt(hard, x) - bound).toBeLessThan(0.05 * (1 - objectiveAt(hard, x)));
  });

  it("does not take a switch of 1e-7 for zero", () => {
    const problem = problemOf({
      cost: [-1, 5],
      rows: [[1, -1e7]],
      sides: [[-Infinity, 0]],
      bounds: [
        [0, 1],
        [0, 1],
      ],
      integer: [false, true],
    });
    expect([...solveInteger(problem, runWith()).x]).toEqual([0, 0]);
  });

  it.each([
    [0, 2],
    [0.5, 1.5],
  ])("finds the least maximum of whole loads less %d, which is %d", (allowance, optimum) => {
    const problem = problemOf({
      cost: [0, 0, 1],
      rows: [
        [1, 1, 0],
        [1, 0, -1],
        [0, 1, -1],
      ],
      sides: [
        [3, 3],
        [-Infinity, allowance],
        [-Infinity, allowance],
      ],
      bounds: [
        [0, 3],
        [0, 3],
        [0, Infinity],
      ],
      integer: [true, true, false],
    });
    expect(solveInteger(problem, runWith())).toMatchObject({ status: "optimal", bound: expect.closeTo(optimum, 5) });
  });

  it("does not branch on an idle continuous column beside a big M", () => {
    const problem = problemOf({
      cost: [2, 0, 2, 0, -23, -50],
      rows: [
        [1, 0, -1, 0, 1e10, 0],
        [0, 0, -1, 0, 0, 1e10],
        [1, 0, -1, 0, 1e10, 0],
        [0, 0, -1, 1, 0, 1e10],
        [-1, 0, 1, 0, -1e10, 0],
      ],
      sides: [46, -10, -1, 8, 29 - 1e10].map((least) => [least, Infinity]),
      bounds: [
        [4, Infinity],
        [1, Infinity],
        [5, 90],
        [4, Infinity],
        [0, 1],
        [0, 1],
      ],
      integer: [false, false, false, false, true, true],
    });
    const { status, x } = solveInteger(problem, runWith({ nodeLimit: 100 }));
    expect([status, objectiveAt(problem, x)]).toEqual(["optimal", 1]);
  });

  it("proves a model unbounded with an integer point", () => {
    const problem = problemOf({ cost: [-1, -1], rows: [[2, -2]], sides: [[1, 3]], integer: [true, true] });
    const { status, x, ray } = solveByBranching(problem, runWith());
    expect(status).toBe("unbounded");
    expectIntegerPoint(problem, x);
    expect([isImprovingRay(problem, ray), primalResidual(problem, x)]).toEqual([true, 0]);
  });

  it("proves an equation without integer solutions infeasible, though the columns have no bounds", () => {
    const problem = problemOf({ cost: [1, 1, 1], rows: [[2, -2, 4]], sides: [[1, 1]], integer: [true, true, true] });
    expect(solveInteger(problem, runWith()).status).toBe("infeasible");
  });
});
