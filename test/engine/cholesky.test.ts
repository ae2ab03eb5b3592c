import { describe, expect, test } from "vitest";
import type { Ordering } from "../../src/engine/cholesky.js";
import { addProduct, emptyMatrix } from "../../src/model/sparse-matrix.js";
import { Limits, Stopped } from "../../src/run/limits.js";
import { sparseOf } from "../support/dense-problem.js";
import { engineFor, KERNELS } from "../support/engines.js";
import { denseOf, largest, relativeError } from "../support/linear-algebra.js";
import {
  choleskyOf,
  columnResidual,
  denseStep,
  randomSystem,
  rowResidual,
  type Shape,
  solveBy,
  type System,
} from "../support/newton-system.js";
import { Random } from "../support/random.js";
import { ENGINES, runWith } from "../support/run.js";

const SHAPES: Record<string, Shape> = {
  "normal equations": { rows: 90 },
  "a diagonal matrix": { rows: 20, length: 0 },
  "kept columns": { rows: 70, full: 5 },
  "the augmented system": { rows: 60, keep: "all" },
  "a Hessian": { rows: 50, couplings: 40 },
  "a Hessian and no rows": { rows: 0, full: 30, couplings: 200 },
  "a front of two panels": { rows: 193, full: 1, keep: "none" },
  "a front of three panels under a sparse tree": { rows: 450, length: 14 },
  "wide fronts of both signs": { rows: 205, full: 211, couplings: 500 },
};

const CASES = Object.entries(SHAPES).map(([name, shape], seed) => {
  const system = randomSystem(new Random(seed), shape);
  return { name, system, expected: denseStep(system) };
});

const RAGGED = Array.from({ length: 67 }, (_, k) => {
  const system = randomSystem(new Random(k), { rows: k + 1, full: 1 + (k % 3), keep: "none" });
  return { system, expected: denseStep(system) };
});

/** What the factor alone must reach, so that refinement cannot hide a wrong tile. */
const UNREFINED = { double: 1e-10, single: 2e-3 };

describe.each(KERNELS)("the full factor on %s", (kernels) => {
  const { orderings, precisions } = runWith({ engine: kernels === "typescript" ? kernels : "native" }).engine;

  describe.each(precisions)("in %s precision", (precision) => {
    function check(system: System, expected: ReturnType<typeof denseStep>, ordering?: Ordering) {
      const cholesky = choleskyOf(engineFor(kernels), system, ordering);
      expect(cholesky.factor(system.inverseTheta, system.delta, 0, precision)).toBe(0);
      const rough = solveBy(cholesky, system, 1, 0);
      expect(rough.steps).toBe(0);
      expect(relativeError(rough.dy, expected.dy)).toBeLessThan(UNREFINED[precision]);
      expect(relativeError(rough.dx, expected.dx)).toBeLessThan(UNREFINED[precision]);

      const tolerance = 1e-10;
      const refined = solveBy(cholesky, system, tolerance, 10);
      expect(refined.residual).toBeLessThanOrEqual(1);
      // The residual that refinement carries and the true one differ by rounding.
      expect(largest(rowResidual(system, refined))).toBeLessThan(1.1 * tolerance);
      expect(largest(columnResidual(system, refined))).toBeLessThan(1.1 * tolerance);
    }

    test.each(CASES)("solves $name as dense arithmetic does", ({ system, expected }) => {
      for (const ordering of orderings) check(system, expected, ordering);
    });

    test("solves a full front of every ragged size", () => {
      for (const { system, expected } of RAGGED) check(system, expected);
    });

    test("survives dependent and empty rows", () => {
      const random = new Random(1);
      const base = randomSystem(random, { rows: 40 });
      const a = denseOf(base.matrix).map((row) => [...row]);
      const sums = [0, 5, 11].map((i) => a[i].map((value, j) => value + 2 * a[i + 1][j]));
      const matrix = sparseOf([...a, ...sums, a[3], a[0].map(() => 0)], base.matrix.columns);
      const g = new Float64Array(matrix.rows);
      addProduct(matrix, base.f, 1, g);
      const system = { ...base, matrix, g, delta: 0 };
      const cholesky = choleskyOf(engineFor(kernels), system);
      cholesky.factor(system.inverseTheta, 0, 4, precision);
      const step = solveBy(cholesky, system, 1e-8, 20);
      expect(largest(rowResidual(system, step))).toBeLessThan(1e-8);
      expect(relativeError(step.dx, denseStep({ ...base, delta: 0, g: g.subarray(0, 40) }).dx)).toBeLessThan(1e-7);
    });
  });

  test("counts a pivot of the wrong sign as replaced", () => {
    const rows = [
      [1, 2],
      [2, 1],
    ];
    const pattern = engineFor(kernels).newtonPattern(emptyMatrix(0, 2), sparseOf(rows, 2), new Uint8Array(2));
    const cholesky = pattern.analyse(Int32Array.of(0, 1));
    expect(cholesky.factor(Float64Array.of(1, 1), 0, 0, "double")).toBe(1);
    expect(cholesky.factor(Float64Array.of(3, 3), 0, 0, "double")).toBe(0);
  });

  test("keeps nothing of an earlier scaling or precision", () => {
    const { system } = CASES[4];
    const [used, fresh] = [choleskyOf(engineFor(kernels), system), choleskyOf(engineFor(kernels), system)];
    for (const precision of precisions.toReversed()) {
      used.factor(
        system.inverseTheta.map((value) => 3 * value),
        1,
        16,
        precision,
      );
      solveBy(used, system, 1e-12, 5);
    }
    for (const cholesky of [used, fresh]) cholesky.factor(system.inverseTheta, system.delta, 0, "double");
    expect(solveBy(used, system, 1e-12, 5)).toEqual(solveBy(fresh, system, 1e-12, 5));
  });

  test.each([0, 4])("goes on from an answer, in place of starting over (case %i)", (k) => {
    const { system, expected } = CASES[k];
    const cholesky = choleskyOf(engineFor(kernels), system);
    cholesky.factor(system.inverseTheta, system.delta, 1e9, "double");
    const { dx, dy, steps } = solveBy(cholesky, system, 1e-10, 20);
    const refinement = { rowTolerance: 1e-9, columnTolerance: 1e-9, mostSteps: 20, resumes: true };
    expect(steps).toBeGreaterThan(0);
    expect(cholesky.solve(system.f, system.g, refinement, dx, dy).steps).toBe(0);
    expect(relativeError(dx, expected.dx)).toBeLessThan(1e-7);
  });

  test("reports the residual of a solve that falls short", () => {
    const { system } = CASES[0];
    const cholesky = choleskyOf(engineFor(kernels), system);
    cholesky.factor(system.inverseTheta, system.delta, 1e13, "double");
    const step = solveBy(cholesky, system, 1e-12, 1);
    expect(step.steps).toBe(1);
    expect(step.residual).toBeGreaterThan(1e3);
    expect((step.residual * 1e-12) / largest(rowResidual(system, step))).toBeCloseTo(1, 4);
  });
});

/** Which vertices are joined: the rows, then the kept columns. */
function densePattern({ matrix, hessian, keep }: System): boolean[][] {
  const [a, h] = [denseOf(matrix), denseOf(hessian)];
  const columns = [...keep.keys()];
  const kept = columns.filter((j) => keep[j] || h[j].some((value) => value !== 0));
  const eliminated = columns.filter((j) => !kept.includes(j));
  const m = matrix.rows;
  const joined = (u: number, v: number): boolean => {
    if (v < m) return eliminated.some((j) => a[u][j] !== 0 && a[v][j] !== 0);
    return (u < m ? a[u] : h[kept[u - m]])[kept[v - m]] !== 0;
  };
  const vertices = Array.from({ length: m + kept.length }, (_, v) => v);
  return vertices.map((u) => vertices.map((v) => u !== v && joined(Math.min(u, v), Math.max(u, v))));
}

function denseCount(pattern: boolean[][], order: Int32Array) {
  const filled = pattern.map((row) => [...row]);
  const counts = Array.from(order, (pivot, k) => {
    const later = order.subarray(k + 1).filter((v) => filled[pivot][v]);
    for (const u of later) for (const v of later) filled[u][v] = true;
    return 1 + later.length;
  });
  return { nonzeros: counts.reduce((sum, c) => sum + c, 0), flops: counts.reduce((sum, c) => sum + c * c, 0) };
}

describe.each(ENGINES)("the %s engine", (name) => {
  test.each(CASES.slice(0, 6))("counts the factor of $name as a dense elimination does", ({ system }) => {
    const engine = engineFor(name);
    const pattern = engine.newtonPattern(system.matrix, system.hessian, system.keep);
    const joined = densePattern(system);
    expect(pattern.edges).toBe(joined.flat().filter(Boolean).length / 2);
    const shuffled = Int32Array.from(new Random(2).permutation(joined.length));
    for (const order of [...engine.orderings.map((ordering) => pattern.order(ordering)), shuffled]) {
      expect([...order.slice().sort()]).toEqual([...joined.keys()]);
      expect(pattern.count(order)).toEqual(denseCount(joined, order));
    }
  });

  test("refuses a factor that would pass the memory limit", () => {
    const system = randomSystem(new Random(3), { rows: 3000, length: 8 });
    const engine = engineFor(name, 1, new Limits(Infinity, 2 ** 22));
    const pattern = engine.newtonPattern(system.matrix, system.hessian, system.keep);
    const order = pattern.order("minimum-degree");
    expect(8 * pattern.count(order).nonzeros).toBeGreaterThan(2 ** 22);
    expect(() => pattern.analyse(order).factor(system.inverseTheta, 1, 0, "double")).toThrow(
      new Stopped("memory-limit"),
    );
  });

  test("stops inside a factorization when cancelled, and factors again afterwards", () => {
    const { system, expected } = CASES[7];
    const flag = new Int32Array(new SharedArrayBuffer(4));
    const cholesky = choleskyOf(engineFor(name, 2, new Limits(Infinity, Infinity, flag)), system);
    const factor = () => cholesky.factor(system.inverseTheta, system.delta, 0, "double");
    flag[0] = 1;
    expect(factor).toThrow(new Stopped("cancelled"));
    flag[0] = 0;
    factor();
    expect(relativeError(solveBy(cholesky, system, 1, 0).dy, expected.dy)).toBeLessThan(UNREFINED.double);
  });
});
