// Each problem is in small integers and built around its optimum, so that is known exactly. An answer to it in other
// units is carried back and judged there, by dense arithmetic.
import { describe, expect, test } from "vitest";
import { solve, type SolveOptions } from "../../src/solve/solve.js";
import { dot, type Interval, modelOf } from "../support/dense-problem.js";
import { type Planted, plantedLp, plantedQp } from "../support/generators.js";
import { Random } from "../support/random.js";
import { restated, type Restatement, RESTATEMENTS } from "../support/restatements.js";

const SEEDS = Number(process.env.RITZLP_SEEDS ?? 25);

function errorAt(lp: Planted, x: number[]): number {
  const outside = (value: number, [lower, upper]: Interval, size: number) =>
    Math.max(lower - value, value - upper) / (1 + size);
  const curved = lp.hessian?.reduce((sum, line, j) => sum + (x[j] * dot(line, x)) / 2, 0) ?? 0;
  const sizes = x.map(Math.abs);
  return Math.max(
    Math.abs((lp.offset ?? 0) + dot(lp.cost, x) + curved - lp.optimum) / (1 + Math.abs(lp.optimum)),
    ...lp.rows.map((row, i) => outside(dot(row, x), lp.sides[i], dot(row.map(Math.abs), sizes))),
    ...x.map((value, j) => outside(value, lp.bounds[j], sizes[j])),
  );
}

const CASES: [string, typeof plantedLp, SolveOptions][] = [
  ["LPs by default", plantedLp, {}],
  ["LPs by the full factor", plantedLp, { method: "direct" }],
  ["LPs without presolve", plantedLp, { method: "direct", presolve: false, engine: "typescript" }],
  ["LPs with crossover", plantedLp, { method: "direct", crossover: true }],
  ["LPs by the hybrid", plantedLp, { method: "hybrid" }],
  ["QPs", plantedQp, {}],
];

function faultsOf(generate: typeof plantedLp, restatement: Restatement, options: SolveOptions): string[] {
  const faults: string[] = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const lp = generate(random, random.pick([3, 8, 20]));
    const { problem, back } = restated(random, lp, restatement);
    const { status, values } = solve(modelOf(problem), options);
    const error = status === "optimal" ? errorAt(lp, back(values!)) : Infinity;
    if (!(error <= 1e-5)) faults.push(`seed ${seed}: ${status}, ${error}`);
  }
  return faults;
}

describe.each(CASES)("%s", (_, generate, options) => {
  test.each(Object.entries(RESTATEMENTS))("have the same optimum with %s", (_, restatement) => {
    expect(faultsOf(generate, restatement, options)).toEqual([]);
  });
});

test.each([1e5, -1e5])("a vertex stays where it is if even free variables move by %d", (shift) => {
  expect(faultsOf(plantedLp, { shift: () => shift }, { method: "direct", crossover: true })).toEqual([]);
});

test("a minimizer far from the start is found, and its constraint holds absolutely", () => {
  const target = 7e8;
  const { status, values } = solve(
    modelOf({
      cost: [-2 * target, -2 * target],
      hessian: [
        [2, 0],
        [0, 2],
      ],
      rows: [[1, -1]],
      sides: [[6, Infinity]],
    }),
  );
  expect(status).toBe("optimal");
  expect(values![0] / target).toBeCloseTo(1, 6);
  expect(values![0] - values![1]).toBeGreaterThan(6 - 1e-4);
});
