import { describe, expect, test } from "vitest";
import type { KrylovMethod } from "../../src/engine/krylov.js";
import { ritzRange } from "../../src/newton/ritz.js";
import { Limits, Stopped } from "../../src/run/limits.js";
import { sparseOf } from "../support/dense-problem.js";
import { engineFor } from "../support/engines.js";
import { dense, denseOf, eigenvalues, gram, largest, relativeError } from "../support/linear-algebra.js";
import {
  columnResidual,
  denseStep,
  randomSystem,
  rowResidual,
  splittingOf,
  type System,
  zeroStep,
} from "../support/newton-system.js";
import { Random } from "../support/random.js";
import { ENGINES } from "../support/run.js";
import { doublySplit, splitMatrix, splitNormal, weightedMatrix } from "../support/splitting.js";

const ROWS = 60;
const SYSTEM = randomSystem(new Random(1), { rows: ROWS });
const WITH_DENSE_COLUMNS = randomSystem(new Random(2), { rows: 45, full: 3 });
/** As near an optimum. */
const ILL_SCALED = { ...randomSystem(new Random(3), { rows: 50, decades: 5 }), delta: 1e-9 };
const GRADIENTS = ["cg", "cgne", "cgnr"] as const;

type Kernel = Pick<ReturnType<typeof splittingOf>["kernel"], "solve">;

function solveBy(kernel: Kernel, system: System, method: KrylovMethod, tolerance: number, mostIterations = 1000) {
  const step = zeroStep(system);
  // A kernel may read neither of these.
  step.dx.fill(NaN);
  step.shift.fill(NaN);
  const run = kernel.solve(system.f, system.g, { method, tolerance, mostIterations }, step);
  return { ...step, ...run, iterations: run.diagonal.length };
}

function expectRange({ min, max }: { min: number; max: number }, spectrum: Float64Array) {
  expect(min / spectrum[0]).toBeCloseTo(1, 2);
  expect(max / spectrum[spectrum.length - 1]).toBeCloseTo(1, 6);
}

describe.each(ENGINES)("the controlled kernel of the %s engine", (name) => {
  function factored(system: System, eta: number, limits?: Limits) {
    const { matrix, hessian, keep, inverseTheta, delta } = system;
    const engine = engineFor(name, 1, limits);
    const pattern = engine.newtonPattern(matrix, hessian, keep);
    const order = pattern.order("minimum-degree").filter((vertex) => vertex < matrix.rows);
    const kernel = engine.controlled(matrix, keep, order);
    return { kernel, pattern, order, count: kernel.factor(inverseTheta, delta, eta) };
  }

  describe.each(GRADIENTS)("under %s", (method) => {
    test.each([-45, -2, 0, 5, 45])("solves as dense arithmetic does, with η = %i", (eta) => {
      for (const system of [SYSTEM, WITH_DENSE_COLUMNS]) {
        const step = solveBy(factored(system, eta).kernel, system, method, 1e-10);
        const expected = denseStep(system);
        expect(step.converged).toBe(true);
        expect(relativeError(step.dy, expected.dy)).toBeLessThan(1e-8);
        expect(relativeError(step.dx, expected.dx)).toBeLessThan(1e-8);
      }
    });

    test("leaves its error in the rows, within the tolerance", () => {
      const step = solveBy(factored(SYSTEM, -2).kernel, SYSTEM, method, 1e-2);
      expect(largest(rowResidual(SYSTEM, step))).toBeLessThanOrEqual(1e-2);
      expect(largest(rowResidual(SYSTEM, step))).toBeGreaterThan(1e-5);
      expect(largest(columnResidual(SYSTEM, { ...step, shift: step.shift.fill(0) }))).toBeLessThan(1e-12);
    });

    test("has, with η = −m, the Ritz values of diagonal scaling", () => {
      const { kernel, count } = factored(SYSTEM, -ROWS);
      expect(count.nonzeros).toBe(0);
      const normal = gram(weightedMatrix(SYSTEM));
      const unitDiagonal = dense(ROWS, ROWS, (i, j) => normal[i][j] / Math.sqrt(normal[i][i] * normal[j][j]));
      expectRange(ritzRange(solveBy(kernel, SYSTEM, method, 1e-10)), eigenvalues(unitDiagonal));
    });

    test("is, with η = m, the full factor", () => {
      const { kernel, count, pattern, order } = factored(SYSTEM, ROWS);
      expect(count).toMatchObject({ nonzeros: pattern.count(order).nonzeros - ROWS, shift: 0 });
      const step = solveBy(kernel, SYSTEM, method, 1e-10);
      expect(step).toMatchObject({ converged: true, iterations: 1 });
      expect(step.diagonal[0]).toBeCloseTo(1, 10);
    });
  });

  test("keeps at most t + η entries a column, and takes fewer iterations for more", () => {
    const iterations = [-ROWS, 0, 5, ROWS].map((eta) => {
      const { kernel, count, pattern } = factored(SYSTEM, eta);
      expect(count.nonzeros).toBeLessThanOrEqual(pattern.edges + Math.max(0, eta) * ROWS);
      if (eta >= 0) expect(count.nonzeros).toBeGreaterThanOrEqual(pattern.edges);
      return solveBy(kernel, SYSTEM, "cg", 1e-10).iterations;
    });
    expect(new Set(iterations).size).toBe(4);
    expect(iterations).toEqual(iterations.toSorted((a, b) => b - a));
  });

  test("shifts the diagonal where a pivot is not safely positive", () => {
    const rows = denseOf(SYSTEM.matrix).map((row) => [...row]);
    const matrix = sparseOf([...rows, rows[0]], SYSTEM.matrix.columns);
    const system = { ...SYSTEM, matrix, g: Float64Array.of(...SYSTEM.g, SYSTEM.g[0]), delta: 1e-12 };
    const { kernel, count } = factored(system, ROWS);
    expect(count.shift).toBeGreaterThan(0);
    expect(largest(rowResidual(system, solveBy(kernel, system, "cg", 1e-9)))).toBeLessThan(1e-9);
  });

  test("starts from the guess, and says when it runs out of iterations", () => {
    const { kernel } = factored(SYSTEM, -ROWS);
    const step = { ...zeroStep(SYSTEM), dy: denseStep(SYSTEM).dy };
    const run = kernel.solve(SYSTEM.f, SYSTEM.g, { method: "cg", tolerance: 1e-9, mostIterations: 9 }, step);
    expect([run.converged, run.diagonal.length]).toEqual([true, 0]);
    expect(solveBy(kernel, SYSTEM, "cg", 1e-9, 3)).toMatchObject({ converged: false, iterations: 3 });
  });

  test("stops inside a solve when cancelled", () => {
    const flag = new Int32Array(new SharedArrayBuffer(4));
    const { kernel } = factored(SYSTEM, -ROWS, new Limits(Infinity, Infinity, flag));
    flag[0] = 1;
    expect(() => solveBy(kernel, SYSTEM, "cg", 0)).toThrow(new Stopped("cancelled"));
  });
});

describe.each(ENGINES)("the splitting kernel of the %s engine", (name) => {
  const SCALES = { basic: 0.75, nonbasic: -0.5 };

  describe.each([...GRADIENTS, "minres"] as const)("under %s", (method) => {
    test("solves as dense arithmetic does", () => {
      for (const system of [SYSTEM, WITH_DENSE_COLUMNS, ILL_SCALED]) {
        const step = solveBy(splittingOf(engineFor(name), system, SCALES).kernel, system, method, 1e-10);
        const expected = denseStep(system);
        expect(step.converged).toBe(true);
        expect(relativeError(step.dy, expected.dy)).toBeLessThan(1e-8);
        expect(relativeError(step.dx, expected.dx)).toBeLessThan(1e-8);
      }
    });

    test.each([1, 1e-2, 1e-5])("leaves its error in the shift, within a tolerance of %d", (tolerance) => {
      for (const system of [SYSTEM, WITH_DENSE_COLUMNS, ILL_SCALED]) {
        const step = solveBy(splittingOf(engineFor(name), system, SCALES).kernel, system, method, tolerance);
        const scaledShift = step.shift.map((value, j) => value * Math.sqrt(system.inverseTheta[j]));
        expect(largest(scaledShift)).toBeLessThanOrEqual(tolerance);
        expect(largest(scaledShift)).toBeGreaterThan(0);
        // MINRES also shifts the unit columns, which are not in dx.
        const unitShift = method === "minres" ? Math.sqrt(system.delta) * tolerance : 0;
        expect(largest(rowResidual(system, step))).toBeLessThan(unitShift + 1e-13 * largest(step.dx));
        expect(largest(columnResidual(system, step))).toBeLessThan(1e-12 * (1 + largest(step.dy)));
      }
    });

    test("satisfies the rows even when it runs out of iterations", () => {
      const system = { ...SYSTEM, delta: 1e-20 };
      const step = solveBy(splittingOf(engineFor(name), system).kernel, system, method, 1e-9, 2);
      expect(step).toMatchObject({ converged: false, iterations: 2 });
      expect(largest(rowResidual(system, step))).toBeLessThan(1e-12);
    });

    test("returns a zero step for zero sides", () => {
      const system = { ...SYSTEM, f: SYSTEM.f.map(() => 0), g: SYSTEM.g.map(() => 0) };
      const step = solveBy(splittingOf(engineFor(name), system).kernel, system, method, 1e-9);
      expect([step.converged, largest(step.dx), largest(step.dy), largest(step.shift)]).toEqual([true, 0, 0, 0]);
    });
  });

  test("solves exactly where a third of the columns have all but vanished", () => {
    const system = { ...SYSTEM, inverseTheta: SYSTEM.inverseTheta.map((value, j) => (j % 3 ? value : 1e7 * value)) };
    const step = solveBy(splittingOf(engineFor(name), system).kernel, system, "cg", 1e-11);
    expect(step.converged).toBe(true);
    expect(relativeError(step.dy, denseStep(system).dy)).toBeLessThan(1e-9);
  });

  test.each(GRADIENTS)("has under %s the Ritz values of I + WWᵀ, whose spectrum starts at 1", (method) => {
    const { kernel, basic } = splittingOf(engineFor(name), ILL_SCALED);
    const range = ritzRange(solveBy(kernel, ILL_SCALED, method, 1e-10));
    expectRange(range, eigenvalues(splitNormal(splitMatrix(ILL_SCALED, basic))));
    expect(range.min).toBeGreaterThan(1 - 1e-9);
    expect(range.min).toBeLessThan(1.01);
  });

  test.each([
    { v: 0.5, gamma: 0 },
    { v: 0.5, gamma: 1e-4 },
    { v: 0.5, gamma: -1 },
    { v: -1.5, gamma: 0.7 },
  ])("runs MINRES on a K whose eigenvalues follow the formula, for αβ = $v and γ = $gamma", ({ v, gamma }) => {
    const scales = { basic: v + gamma, nonbasic: v };
    const { kernel, basic } = splittingOf(engineFor(name), SYSTEM, scales);
    const w = splitMatrix(SYSTEM, basic);
    const middle = v * gamma + gamma ** 2 / 2;
    const pairs = [...eigenvalues(gram(w))].flatMap((delta) => {
      const radius = Math.sqrt((2 * v * gamma + 2 * v ** 2 + gamma ** 2) ** 2 + 4 * (v * (v + gamma)) ** 2 * delta) / 2;
      return [middle - radius, middle + radius];
    });
    const formula = Float64Array.from([...pairs, ...new Array(w[0].length - ROWS).fill(-(v ** 2))]).sort();
    expect(relativeError(eigenvalues(doublySplit(w, scales)), formula)).toBeLessThan(1e-12);
    expectRange(ritzRange(solveBy(kernel, SYSTEM, "minres", 1e-10)), formula);
  });
});
