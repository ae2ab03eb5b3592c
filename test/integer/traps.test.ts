import { describe, expect, test } from "vitest";
import { scaleIntegerProblem } from "../../src/transform/integer-scaling.js";
import { presolve } from "../../src/presolve/presolve.js";
import { Limits } from "../../src/run/limits.js";
import { solve } from "../../src/solve/solve.js";
import { type DenseProblem, type Interval, modelOf, problemOf } from "../support/dense-problem.js";
import { Random } from "../support/random.js";
import { SETTINGS } from "./exact-families.js";
import { fixedCharges, knapsacks } from "./generators.js";

const BINARY: Interval = [0, 1];
const OPEN: Interval = [0, Infinity];

function binary(cost: number[], rows: number[][], sides: Interval[]): DenseProblem {
  return { cost, rows, sides, bounds: cost.map(() => BINARY), integer: cost.map(() => true) };
}

const TRAPS: [string, DenseProblem, number[] | "infeasible"][] = [
  ["a budget that two items pass by 1", binary([-7, -6, -2], [[40_000_001, 40_000_000, 9e6]], [[0, 8e7]]), [1, 0, 1]],
  [
    "a sum that is missed by 1",
    binary([1, 1, 1], [[31_000_007, 52_000_011, 9e7]], [[83_000_019, 83_000_019]]),
    "infeasible",
  ],
  ["decimals that add up only as written", binary([-1, -1], [[0.1, 0.2]], [[0.25, 0.3]]), [1, 1]],
  ["tiny costs", binary([-4e-12, -5e-12, -7e-12], [[3, 4, 6]], [[0, 7]]), [1, 1, 0]],
  ["a tiny row", binary([-4, -5, -7], [[3e-10, 4e-10, 6e-10]], [[0, 7e-10]]), [1, 1, 0]],
  [
    "a big M that relaxes a row when its switch is off",
    {
      cost: [3, -20],
      rows: [[1, -1e11]],
      sides: [[25 - 1e11, Infinity]],
      bounds: [[2, Infinity], BINARY],
      integer: [false, true],
    },
    [2, 0],
  ],
  [
    "two jobs on one machine, at a distant time",
    {
      cost: [1, 1, 0],
      rows: [
        [-1, 1, -4e9],
        [1, -1, 4e9],
      ],
      sides: [
        [300 - 4e9, Infinity],
        [700, Infinity],
      ],
      bounds: [[2e9, Infinity], [2e9 + 50, Infinity], BINARY],
      integer: [false, false, true],
    },
    [2e9, 2e9 + 300, 1],
  ],
  [
    "integers of twelve digits",
    {
      cost: [1, 2],
      rows: [
        [71, 13],
        [17, 83],
      ],
      sides: [
        [10_049_382_637_172, 10_049_382_637_172],
        [10_296_296_278_068, 10_296_296_278_068],
      ],
      bounds: [OPEN, OPEN],
      integer: [true, true],
    },
    [123_456_789_011, 98_765_432_107],
  ],
];

describe.each(SETTINGS)("with %o", (options) => {
  test.each(TRAPS)("%s", (_, dense, expected) => {
    const { status, values } = solve(modelOf(dense), options);
    expect(status === "optimal" ? [...values] : status).toEqual(expected);
  });
});

describe.each([
  ["knapsacks", knapsacks],
  ["fixed charges", fixedCharges],
])("%s", (_, generate) => {
  const dense: DenseProblem = generate(new Random(2));
  const { objective } = solve(modelOf(dense));

  test.each([1e-12, 1, 1e9])(
    "with costs times %d and a constant that cancels them, an optimum of 0 is proven",
    (factor) => {
      const result = solve(modelOf({ ...dense, cost: dense.cost.map((c) => factor * c), offset: -factor * objective }));
      expect(result.status).toBe("optimal");
      expect(Math.abs(result.objective)).toBeLessThan(1e-6 * factor * Math.abs(objective));
      expect(result.gap).toBeLessThanOrEqual(1e-6);
    },
  );

  test("progress is reported in the user's units", () => {
    const levels: number[] = [];
    solve(modelOf({ ...dense, cost: dense.cost.map((c) => 1e-9 * c), offset: 5 }), {
      onProgress: (step) => step.kind === "nodes" && levels.push(step.bound, step.objective ?? step.bound),
    });
    expect(levels.length).toBeGreaterThan(0);
    for (const level of levels) expect(Math.abs((level - 5) / (1e-9 * objective) - 1)).toBeLessThan(1);
  });
});

test("scaling raises tiny rows and columns, and lowers nothing", () => {
  const { problem, restore } = scaleIntegerProblem(
    problemOf({
      cost: [1, 0],
      rows: [
        [1, -(2 ** -30)],
        [0, 1e9],
      ],
      sides: [
        [0, 0],
        [0, 3e9],
      ],
      integer: [false, true],
    }),
  );
  expect([...problem.matrix.value]).toEqual([1, -1, 1e9]);
  expect([...restore({ x: Float64Array.of(3, 3), y: new Float64Array(2) }).x]).toEqual([3 * 2 ** -30, 3]);
});

test("presolve keeps a row that is violated by one part in 1e13", () => {
  const presolved = presolve(problemOf(binary([-1, -1], [[1e13, 1e13 + 1]], [[-Infinity, 2e13]])), {
    limits: new Limits(),
  });
  expect(presolved.status === "reduced" && [...presolved.problem.matrix.value]).toEqual([1, 1]);
});
