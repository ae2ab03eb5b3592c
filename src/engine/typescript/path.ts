import { addScaled, dot, largestMagnitude } from "../../model/dense.js";
import { addProduct, addTransposedProduct } from "../../model/sparse-matrix.js";
import type {
  Aim,
  LongestSteps,
  Measures,
  PathDirection,
  PathKernel,
  PathPoint,
  PathProblem,
  Steps,
  Weights,
} from "../path.js";

const NOISE = 4 * Number.EPSILON;

export class TypeScriptPath implements PathKernel {
  /** Of each bound. */
  private readonly column: Int32Array;
  private readonly sign: Int8Array;
  private readonly anchored: Uint8Array;

  constructor(private readonly problem: PathProblem) {
    const { lowerBounds, bound, c } = problem;
    this.column = new Int32Array(bound.length).map((_, k) => (k < lowerBounds ? k : k - lowerBounds));
    this.sign = new Int8Array(bound.length).fill(1).fill(-1, lowerBounds);
    this.anchored = new Uint8Array(c.length);
  }

  evaluate(point: PathPoint): Measures {
    const { matrix, hessian, b, c } = this.problem;
    const { x, y, s, z, rowResidual, boundResidual, columnResidual } = point;
    columnResidual.fill(0);
    if (hessian) addProduct(hessian, x, 1, columnResidual);
    const quadratic = hessian ? dot(x, columnResidual) / 2 : 0;
    const largestCurve = hessian ? largestMagnitude(columnResidual) : 0;
    addScaled(1, c, columnResidual);
    addTransposedProduct(matrix, y, -1, columnResidual);
    rowResidual.set(b);
    addProduct(matrix, x, -1, rowResidual);
    const dual = dot(b, y) + this.evaluateBounds(point);
    return {
      linear: dot(c, x),
      quadratic,
      dual,
      products: dot(s, z),
      squaresX: dot(x, x),
      squaresY: dot(y, y),
      squaresZ: dot(z, z),
      rowError: largestMagnitude(rowResidual),
      boundError: largestMagnitude(boundResidual),
      columnError: largestMagnitude(columnResidual),
      largestX: largestMagnitude(x),
      largestCurve,
    };
  }

  /** Returns the bounds' share of the dual objective. */
  private evaluateBounds({ x, s, z, boundResidual, columnResidual }: PathPoint): number {
    const { column, sign } = this;
    const { bound } = this.problem;
    let objective = 0;
    for (let k = 0; k < s.length; k++) {
      const residual = sign[k] * (x[column[k]] - bound[k]) - s[k];
      // Next to a far bound the difference is all rounding error, which the step must not chase.
      boundResidual[k] = Math.abs(residual) > NOISE * s[k] ? residual : 0;
      columnResidual[column[k]] -= sign[k] * z[k];
      objective += sign[k] * z[k] * bound[k];
    }
    return objective;
  }

  weigh(point: PathPoint, curvature: Float64Array, weights: Weights, inverseTheta: Float64Array): void {
    const { column, anchored } = this;
    const { x, s, z, boundResidual } = point;
    const { rho, mu, reach, scale } = weights;
    for (let j = 0; j < x.length; j++) inverseTheta[j] = curvature[j] + rho;
    anchored.fill(0);
    for (let k = 0; k < s.length; k++) {
      const j = column[k];
      inverseTheta[j] += z[k] / s[k];
      if (s[k] + boundResidual[k] < reach * (Math.abs(x[j]) + scale)) anchored[j] = 1;
    }
    for (let j = 0; j < x.length; j++) {
      if (!anchored[j]) inverseTheta[j] = Math.max(inverseTheta[j], mu / (reach * (Math.abs(x[j]) + scale)) ** 2);
    }
  }

  aimAtZero(point: PathPoint, aim: Aim): void {
    const { s, z } = point;
    const { target } = aim;
    for (let k = 0; k < target.length; k++) target[k] = -s[k] * z[k];
    this.condense(point, aim);
  }

  aimAtCentre(point: PathPoint, { ds, dz }: PathDirection, mu: number, aim: Aim): void {
    const { target } = aim;
    for (let k = 0; k < target.length; k++) target[k] += mu - ds[k] * dz[k];
    this.condense(point, aim);
  }

  aimAtRange(point: PathPoint, { ds, dz }: PathDirection, steps: Steps, low: number, high: number, aim: Aim): void {
    const { s, z } = point;
    const { primal, dual } = steps;
    const { target } = aim;
    for (let k = 0; k < target.length; k++) {
      const product = (s[k] + primal * ds[k]) * (z[k] + dual * dz[k]);
      target[k] = z[k] * ds[k] + s[k] * dz[k];
      if (product < low) target[k] += low - product;
      else if (product > high) target[k] += Math.max(high - product, -high);
    }
    this.condense(point, aim);
  }

  private condense({ s, z, boundResidual, columnResidual }: PathPoint, { target, f }: Aim): void {
    const { column, sign } = this;
    f.set(columnResidual);
    for (let k = 0; k < s.length; k++) f[column[k]] -= (sign[k] * (target[k] - z[k] * boundResidual[k])) / s[k];
  }

  expand(point: PathPoint, direction: PathDirection, target: Float64Array, shift?: Float64Array): LongestSteps {
    const { dx, ds, dz } = direction;
    const { column, sign } = this;
    const { s, z, boundResidual } = point;
    for (let k = 0; k < s.length; k++) {
      const j = column[k];
      ds[k] = sign[k] * dx[j] + boundResidual[k];
      dz[k] = (target[k] - z[k] * (shift ? ds[k] - sign[k] * shift[j] : ds[k])) / s[k];
    }
    return longestSteps(point, direction);
  }

  stepsBetween({ s, z }: PathPoint, from: PathDirection, to: PathDirection, shares: Float64Array): Steps[] {
    return Array.from(shares, (share) => ({
      primal: stepBetween(s, from.ds, to.ds, share),
      dual: stepBetween(z, from.dz, to.dz, share),
    }));
  }

  blend(point: PathPoint, from: PathDirection, to: PathDirection, { primal, dual }: Steps): LongestSteps {
    mix(from.dx, to.dx, primal);
    mix(from.ds, to.ds, primal);
    mix(from.dy, to.dy, dual);
    mix(from.dz, to.dz, dual);
    return longestSteps(point, to);
  }

  products({ s, z }: PathPoint, { ds, dz }: PathDirection, { primal, dual }: Steps): number {
    let sum = 0;
    for (let k = 0; k < s.length; k++) sum += (s[k] + primal * ds[k]) * (z[k] + dual * dz[k]);
    return sum;
  }

  move({ x, y, s, z }: PathPoint, { dx, dy, ds, dz }: PathDirection, { primal, dual }: Steps): void {
    addScaled(primal, dx, x);
    addScaled(primal, ds, s);
    addScaled(dual, dy, y);
    addScaled(dual, dz, z);
  }

  release(): void {}
}

function mix(from: Float64Array, to: Float64Array, share: number): void {
  for (let k = 0; k < to.length; k++) to[k] = (1 - share) * from[k] + share * to[k];
}

function stepBetween(values: Float64Array, from: Float64Array, to: Float64Array, share: number): number {
  let rate = 0;
  for (let k = 0; k < values.length; k++) {
    const fall = -((1 - share) * from[k] + share * to[k]);
    if (fall > rate * values[k]) rate = fall / values[k];
  }
  return 1 / rate;
}

function longestSteps({ s, z }: PathPoint, { ds, dz }: PathDirection): LongestSteps {
  const primalBlock = firstToVanish(s, ds);
  const dualBlock = firstToVanish(z, dz);
  return {
    primal: primalBlock < 0 ? Infinity : s[primalBlock] / -ds[primalBlock],
    dual: dualBlock < 0 ? Infinity : z[dualBlock] / -dz[dualBlock],
    primalBlock,
    dualBlock,
  };
}

function firstToVanish(values: Float64Array, changes: Float64Array): number {
  let first = -1;
  // The step's reciprocal, so that the test needs no division.
  let rate = 0;
  for (let k = 0; k < values.length; k++) {
    if (!(-changes[k] > rate * values[k])) continue;
    rate = -changes[k] / values[k];
    first = k;
  }
  return first;
}
