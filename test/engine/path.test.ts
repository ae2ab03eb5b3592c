import { describe, expect, test } from "vitest";
import { engineFor } from "../support/engines.js";
import { dense, denseOf, inner, largest, relativeError, vector } from "../support/linear-algebra.js";
import { randomPath } from "../support/path.js";
import { Random } from "../support/random.js";
import { ENGINES } from "../support/run.js";

const STEPS = { primal: 0.3, dual: 0.7 };

function expectNear(found: Float64Array, expected: Float64Array) {
  expect(relativeError(found, expected)).toBeLessThan(1e-13);
}

function ratios(values: Float64Array, changes: Float64Array) {
  return values.map((value, k) => (changes[k] < 0 ? value / -changes[k] : Infinity));
}

describe.each(ENGINES)("the path kernel of the %s engine", (name) => {
  /** With more columns than one block. `signs` is the matrix that takes columns to bounds. */
  function scene() {
    const path = randomPath(new Random(1), { rows: 160, length: 8, couplings: 50 });
    const { lowerBounds, bound, c } = path.problem;
    const signs = dense(bound.length, c.length, (k, j) => (k < lowerBounds ? +(k === j) : -(k - lowerBounds === j)));
    const toColumn = (j: number, term: (k: number) => number) =>
      signs.reduce((sum, row, k) => sum + row[j] * term(k), 0);
    return { ...path, kernel: engineFor(name).path(path.problem), signs, toColumn };
  }

  test("evaluates a point as dense arithmetic does", () => {
    const { problem, point, kernel, signs, toColumn } = scene();
    const { b, c, bound, lowerBounds } = problem;
    const { x, y, s, z } = point;
    const [a, q] = [denseOf(problem.matrix), denseOf(problem.hessian!)];
    const curve = c.map((_, j) => inner(q[j], x));
    const signedBound = bound.map((value, k) => (k < lowerBounds ? value : -value));
    const rows = b.map((side, i) => side - inner(a[i], x));
    const bounds = s.map((slack, k) => inner(signs[k], x) - signedBound[k] - slack);
    const columns = c.map(
      (cost, j) => cost + curve[j] - a.reduce((sum, row, i) => sum + row[j] * y[i], 0) - toColumn(j, (k) => z[k]),
    );
    const measures = kernel.evaluate(point);
    expectNear(point.rowResidual, rows);
    expectNear(point.boundResidual, bounds);
    expectNear(point.columnResidual, columns);
    const expected = {
      linear: inner(c, x),
      quadratic: inner(x, curve) / 2,
      dual: inner(b, y) + inner(signedBound, z),
      products: inner(s, z),
      squaresX: inner(x, x),
      squaresY: inner(y, y),
      squaresZ: inner(z, z),
      rowError: largest(rows),
      boundError: largest(bounds),
      columnError: largest(columns),
      largestX: largest(x),
      largestCurve: largest(curve),
    };
    expect(Object.keys(measures)).toEqual(Object.keys(expected));
    for (const [key, value] of Object.entries(expected))
      expect(measures[key as "dual"] / value, key).toBeCloseTo(1, 11);
  });

  test("takes the rounding error beside a far bound for no residual", () => {
    const { problem, point } = scene();
    problem.bound[0] = -1e15;
    point.x[0] = 0.3;
    point.s[0] = 1e15;
    engineFor(name).path(problem).evaluate(point);
    expect(point.boundResidual[0]).toBe(0);
  });

  test.each([
    ["x", "squaresX"],
    ["y", "squaresY"],
    ["z", "squaresZ"],
    ["s", "products"],
  ] as const)("shows a NaN in %s", (part, sum) => {
    const { point, kernel } = scene();
    point[part][3] = NaN;
    expect(kernel.evaluate(point)[sum]).toBeNaN();
  });

  test("weighs each column by its bounds, or by the reach if none is near", () => {
    const { point, kernel, signs } = scene();
    const { x, s, z, boundResidual } = point;
    const curvature = x.map((_, j) => j % 2);
    const inverseTheta = new Float64Array(x.length);
    kernel.weigh(point, curvature, { rho: 1e-3, mu: 50, reach: 2, scale: 0.5 }, inverseTheta);
    const expected = x.map((value, j) => {
      const own = [...s.keys()].filter((k) => signs[k][j] !== 0);
      const weight = own.reduce((sum, k) => sum + z[k] / s[k], curvature[j] + 1e-3);
      const reach = 2 * (Math.abs(value) + 0.5);
      return own.some((k) => s[k] + boundResidual[k] < reach) ? weight : Math.max(weight, 50 / reach ** 2);
    });
    expectNear(inverseTheta, expected);
  });

  test("sets each aim, and the right-hand side that goes with it", () => {
    const { point, direction, aim, kernel, toColumn } = scene();
    const { s, z, boundResidual, columnResidual } = point;
    const { ds, dz } = direction;
    const expectAim = (target: Float64Array) => {
      expectNear(aim.target, target);
      const term = (k: number) => (target[k] - z[k] * boundResidual[k]) / s[k];
      expectNear(
        aim.f,
        columnResidual.map((value, j) => value - toColumn(j, term)),
      );
      return target;
    };
    kernel.aimAtZero(point, aim);
    const zero = expectAim(s.map((slack, k) => -slack * z[k]));
    kernel.aimAtCentre(point, direction, 0.4, aim);
    expectAim(zero.map((value, k) => value + 0.4 - ds[k] * dz[k]));
    kernel.aimAtRange(point, direction, STEPS, 0.5, 5, aim);
    expectAim(
      s.map((slack, k) => {
        const value = z[k] * ds[k] + slack * dz[k];
        const product = (s[k] + STEPS.primal * ds[k]) * (z[k] + STEPS.dual * dz[k]);
        return value + (product < 0.5 ? 0.5 - product : product > 10 ? -5 : product > 5 ? 5 - product : 0);
      }),
    );
  });

  test.each([false, true])("expands a direction and finds what blocks it, with a shift: %s", (shifted) => {
    const { point, direction, aim, kernel, signs } = scene();
    const { s, z, boundResidual } = point;
    const { dx, ds, dz } = direction;
    const shift = vector(dx.length, (j) => (shifted ? Math.sin(j) : 0));
    const longest = kernel.expand(point, direction, aim.target, shifted ? shift : undefined);
    expectNear(
      ds,
      boundResidual.map((residual, k) => inner(signs[k], dx) + residual),
    );
    expectNear(
      s.map((slack, k) => slack * dz[k] + z[k] * (ds[k] - inner(signs[k], shift))),
      aim.target,
    );
    const [primal, dual] = [ratios(s, ds), ratios(z, dz)];
    expect(longest.primalBlock).toBe(primal.indexOf(Math.min(...primal)));
    expect(longest.dualBlock).toBe(dual.indexOf(Math.min(...dual)));
    expect(longest.primal / Math.min(...primal)).toBeCloseTo(1, 14);
    expect(longest.dual / Math.min(...dual)).toBeCloseTo(1, 14);
  });

  test("foretells the steps along blends of two directions, and makes one", () => {
    const { point, direction: from, kernel } = scene();
    const to = randomPath(new Random(2), { rows: 160 }).direction;
    const mixed = (part: keyof typeof to, share: number) =>
      to[part].map((value, k) => from[part][k] + share * (value - from[part][k]));
    const shares = Float64Array.of(1, 0.7, 0.2, 0);
    const steps = kernel.stepsBetween(point, from, to, shares);
    shares.forEach((share, k) => {
      expect(steps[k].primal / Math.min(...ratios(point.s, mixed("ds", share)))).toBeCloseTo(1, 12);
      expect(steps[k].dual / Math.min(...ratios(point.z, mixed("dz", share)))).toBeCloseTo(1, 12);
    });
    const expected = [mixed("dx", 0.7), mixed("dy", 0.2), mixed("ds", 0.7), mixed("dz", 0.2)];
    const longest = kernel.blend(point, from, to, { primal: 0.7, dual: 0.2 });
    Object.values(to).forEach((found, k) => expectNear(found, expected[k]));
    expect(longest.primal / steps[1].primal).toBeCloseTo(1, 12);
    expect(longest.dual / steps[2].dual).toBeCloseTo(1, 12);
  });

  test("finds no end to a direction that nothing blocks", () => {
    const { point, direction, aim, kernel } = scene();
    for (const values of [direction.dx, point.boundResidual, aim.target]) values.fill(0);
    const unblocked = { primal: Infinity, dual: Infinity, primalBlock: -1, dualBlock: -1 };
    expect(kernel.expand(point, direction, aim.target)).toEqual(unblocked);
  });

  test("moves to the point whose products it foretold", () => {
    const { point, direction, kernel } = scene();
    const before = structuredClone(point);
    const products = kernel.products(point, direction, STEPS);
    kernel.move(point, direction, STEPS);
    for (const part of ["x", "y", "s", "z"] as const) {
      const step = part === "x" || part === "s" ? STEPS.primal : STEPS.dual;
      expectNear(
        point[part],
        before[part].map((value, k) => value + step * direction[`d${part}`][k]),
      );
    }
    expect(products / inner(point.s, point.z)).toBeCloseTo(1, 12);
  });
});
