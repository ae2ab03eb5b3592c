import { largestMagnitude } from "../model/dense.js";
import type { Problem } from "../model/problem.js";
import { addProduct } from "../model/sparse-matrix.js";

/** The largest residual of a proven status, unless the tolerance is set larger. */
export const PROMISED_ACCURACY = 1e-6;

/** A multiplier this small is rounding error, which a huge finite bound would magnify. */
export const MULTIPLIER_NOISE = 1e-12;

/** Relative violations of the optimality conditions, on the model as given. */
export interface Residuals {
  readonly primal: number;
  readonly dual: number;
  readonly gap: number;
}

type Bounds = Pick<Problem, "lower" | "upper" | "rowLower" | "rowUpper" | "matrix">;

export function acceptedResidual(tolerance: number): number {
  return Math.max(PROMISED_ACCURACY, tolerance);
}

/** The check measures row by row, so a point that has converged may stand this factor above the tolerance there. */
const TOLERANCE_MARGIN = 10;

export function convergedResidual(tolerance: number): number {
  return Math.min(acceptedResidual(tolerance), TOLERANCE_MARGIN * tolerance);
}

/** Infinite if any is NaN, so that a comparison with a tolerance fails. */
export function worstResidual({ primal, dual, gap }: Residuals): number {
  const worst = Math.max(primal, dual, gap);
  return Number.isNaN(worst) ? Infinity : worst;
}

/** `c + Qx` */
export function gradientAt(problem: Problem, x: Float64Array): Float64Array {
  if (!problem.hessian) return problem.cost;
  const gradient = problem.cost.slice();
  addProduct(problem.hessian, x, 1, gradient);
  return gradient;
}

export function objectiveAt(problem: Problem, x: Float64Array): number {
  const gradient = gradientAt(problem, x);
  let sum = 0;
  for (let j = 0; j < x.length; j++) sum += 0.5 * (problem.cost[j] + gradient[j]) * x[j];
  return problem.offset + sum;
}

/** The worst of a row's violation over `1 + Σ|a_ij x_j|` and a bound's over `1 + |x_j|`. Adds `Ax` to `activity`. */
export function primalResidual(
  { matrix, lower, upper, rowLower, rowUpper }: Bounds,
  x: Float64Array,
  activity: Float64Array = new Float64Array(matrix.rows),
): number {
  const { rows, columns, start, index, value } = matrix;
  const size = new Float64Array(rows);
  let worst = 0;
  for (let j = 0; j < columns; j++) {
    if (x[j] === 0 && lower[j] <= 0 && upper[j] >= 0) continue;
    worst = Math.max(worst, Math.max(lower[j] - x[j], x[j] - upper[j]) / (1 + Math.abs(x[j])));
    for (let p = start[j]; p < start[j + 1]; p++) {
      const term = value[p] * x[j];
      activity[index[p]] += term;
      size[index[p]] += Math.abs(term);
    }
  }
  for (let i = 0; i < rows; i++) {
    worst = Math.max(worst, Math.max(rowLower[i] - activity[i], activity[i] - rowUpper[i]) / (1 + size[i]));
  }
  return worst;
}

/** The worst multiplier that presses on an infinite bound, and the sum of multiplier times bound over the others. */
class DualSide {
  worst = 0;
  value = 0;
  /** The sum of the terms' magnitudes, which bounds the rounding error of `value`. */
  size = 0;

  constructor(problem: Bounds, y: Float64Array, gradient?: Float64Array, x?: Float64Array, activity?: Float64Array) {
    const { rows, columns, start, index, value } = problem.matrix;
    const largest = largestMagnitude(y);
    for (let i = 0; i < rows; i++) {
      this.add(y[i], y[i] < 0 ? problem.rowUpper[i] : problem.rowLower[i], largest, activity ? activity[i] : NaN);
    }
    for (let j = 0; j < columns; j++) {
      const slope = gradient ? gradient[j] : 0;
      let pull = 0;
      let scale = Math.abs(slope);
      for (let p = start[j]; p < start[j + 1]; p++) {
        const term = value[p] * y[index[p]];
        pull += term;
        scale += Math.abs(term);
      }
      if (slope >= pull && problem.lower[j] === 0 && x?.[j] === 0) continue;
      this.add(slope - pull, slope < pull ? problem.upper[j] : problem.lower[j], scale, x ? x[j] : NaN);
    }
  }

  /** `level` is the value that the bound limits, or NaN if there is no point. */
  private add(multiplier: number, bound: number, scale: number, level: number): void {
    const relative = Math.abs(multiplier) / (1 + scale);
    if (relative <= MULTIPLIER_NOISE && !Number.isNaN(level)) {
      this.value += multiplier * level;
    } else if (Number.isFinite(bound)) {
      this.value += multiplier * bound;
      if (multiplier !== 0) this.size += scale * Math.abs(bound);
    } else {
      this.worst = Math.max(this.worst, relative);
    }
  }
}

export function residualsAt(problem: Problem, x: Float64Array, y: Float64Array): Residuals {
  const activity = new Float64Array(problem.matrix.rows);
  const primal = primalResidual(problem, x, activity);
  const gradient = gradientAt(problem, x);
  const dual = new DualSide(problem, y, gradient, x, activity);
  let slope = 0;
  for (let j = 0; j < x.length; j++) slope += gradient[j] * x[j];
  return { primal, dual: dual.worst, gap: Math.abs(slope - dual.value) / (1 + Math.abs(objectiveAt(problem, x))) };
}

/** A copy whose largest entry has magnitude 1. */
export function unitRay(ray: Float64Array): Float64Array {
  const largest = largestMagnitude(ray) || 1;
  return ray.map((entry) => entry / largest);
}

/** An interior ray has a trace of every row; entries below these sizes are dropped if it still proves its claim. */
export const INTERIOR_TRACES = [1e-4, 1e-7, 1e-10, 0];

/** The unit ray without its entries below the first of these sizes at which it still proves its claim. */
export function cleanedRay(
  ray: Float64Array,
  traces: readonly number[],
  proves: (ray: Float64Array) => boolean,
): Float64Array | undefined {
  const unit = unitRay(ray);
  for (const trace of traces) {
    const cleaned = unit.map((entry) => (Math.abs(entry) > trace ? entry : 0));
    if (proves(cleaned)) return cleaned;
  }
  return undefined;
}

/** Whether a ray over the rows is a Farkas certificate: no point satisfies the constraints. */
export function provesInfeasible(problem: Bounds, ray: Float64Array): boolean {
  const { worst, value, size } = new DualSide(problem, unitRay(ray));
  return value > 16 * Number.EPSILON * size && worst <= PROMISED_ACCURACY * Math.min(value, 1);
}

/** The dual objective of a ray over the rows, taken as `y` with no cost. */
export function farkasValue(problem: Bounds, ray: Float64Array): number {
  return new DualSide(problem, ray).value;
}

/** The bounds that a direction must keep for a point to move along it for ever. */
export function recessionCone({ matrix, lower, upper, rowLower, rowUpper }: Bounds): Bounds {
  const cone = (bounds: Float64Array): Float64Array => bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound));
  return { matrix, lower: cone(lower), upper: cone(upper), rowLower: cone(rowLower), rowUpper: cone(rowUpper) };
}

/** Whether the objective falls for ever along a ray over the columns, from any feasible point. */
export function isImprovingRay(problem: Problem, ray: Float64Array): boolean {
  const direction = unitRay(ray);
  let slope = 0;
  let size = 0;
  for (let j = 0; j < direction.length; j++) {
    slope += problem.cost[j] * direction[j];
    size += Math.abs(problem.cost[j] * direction[j]);
  }
  const curve = new Float64Array(direction.length);
  if (problem.hessian) addProduct(problem.hessian, direction, 1, curve);
  const violation = Math.max(primalResidual(recessionCone(problem), direction), largestMagnitude(curve));
  // A slope no larger than the ray's own violation may be nothing but that violation.
  const descent = -slope / (largestMagnitude(problem.cost) || 1);
  return -slope > MULTIPLIER_NOISE * size && violation <= PROMISED_ACCURACY * Math.min(descent, 1);
}
