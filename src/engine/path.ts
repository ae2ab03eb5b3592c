import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { Releasable } from "./releasable.js";

/**
 * Minimize `cᵀx + ½xᵀQx` subject to `Ax = b`, where the first `lowerBounds` columns have a lower bound and the first
 * `upperBounds` an upper one. Bounds are numbered in that order, and say `sign · (x − bound) ≥ 0` of their column.
 */
export interface PathProblem {
  readonly matrix: SparseMatrix;
  /** Both triangles. */
  readonly hessian: SparseMatrix | null;
  readonly b: Float64Array;
  readonly c: Float64Array;
  readonly lowerBounds: number;
  readonly upperBounds: number;
  readonly bound: Float64Array;
}

/** A primal-dual point with its residuals. Each bound has a slack `s > 0` of its own and a multiplier `z > 0`. */
export interface PathPoint {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  /** `b − Ax` */
  readonly rowResidual: Float64Array;
  /** `sign · (x − bound) − s`, or 0 where that is within the rounding error of `s` */
  readonly boundResidual: Float64Array;
  /** `c + Qx − Aᵀy − Σ sign · z` */
  readonly columnResidual: Float64Array;
}

export interface PathDirection {
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  readonly ds: Float64Array;
  readonly dz: Float64Array;
}

/** The sums are NaN if a term is; the largest magnitudes need not be. */
export interface Measures {
  /** `cᵀx`, `½xᵀQx`, `bᵀy + Σ sign · z · bound` and `sᵀz`. */
  readonly linear: number;
  readonly quadratic: number;
  readonly dual: number;
  readonly products: number;
  readonly squaresX: number;
  readonly squaresY: number;
  readonly squaresZ: number;
  /** The largest magnitudes in the three residuals, in `x` and in `Qx`. */
  readonly rowError: number;
  readonly boundError: number;
  readonly columnError: number;
  readonly largestX: number;
  readonly largestCurve: number;
}

/** Step lengths: the primal for `x` and `s`, the dual for `y` and `z`. */
export interface Steps {
  readonly primal: number;
  readonly dual: number;
}

/** The longest steps that keep `s` and `z` nonnegative, and the bounds that stop them, or -1. */
export interface LongestSteps extends Steps {
  readonly primalBlock: number;
  readonly dualBlock: number;
}

/** A column with no bound within `reach · (|x| + scale)` weighs at least `mu` over the square of that distance. */
export interface Weights {
  readonly rho: number;
  readonly mu: number;
  readonly reach: number;
  readonly scale: number;
}

/** What a direction is to add to each product `s · z`, and the first block of the right-hand side that says so. */
export interface Aim {
  readonly target: Float64Array;
  /** `columnResidual − Σ sign · (target − z · boundResidual) / s` */
  readonly f: Float64Array;
}

/** The passes over the vectors of the interior point method. It makes no decision. */
export interface PathKernel extends Releasable {
  /** Computes the point's residuals. */
  evaluate(point: PathPoint): Measures;
  /** `Θ⁻¹ = curvature + rho + Σ z / s` */
  weigh(point: PathPoint, curvature: Float64Array, weights: Weights, inverseTheta: Float64Array): void;
  /** `target = −s · z` */
  aimAtZero(point: PathPoint, aim: Aim): void;
  /** `target += mu − ds · dz` */
  aimAtCentre(point: PathPoint, direction: PathDirection, mu: number, aim: Aim): void;
  /** `target = z · ds + s · dz`, plus what takes the products after these steps into the range, or `−high` if more. */
  aimAtRange(point: PathPoint, direction: PathDirection, steps: Steps, low: number, high: number, aim: Aim): void;
  /**
   * Computes `ds` and `dz` from `dx`. `dz` takes `dx − shift`, so that an inexact solve disturbs the products and not
   * the feasibility equations.
   */
  expand(point: PathPoint, direction: PathDirection, target: Float64Array, shift?: Float64Array): LongestSteps;
  /** The longest steps along `(1 − share) · from + share · to`, for each of four shares. */
  stepsBetween(point: PathPoint, from: PathDirection, to: PathDirection, shares: Float64Array): Steps[];
  /** Makes `to` such a blend, with one share for its primal part and one for its dual. */
  blend(point: PathPoint, from: PathDirection, to: PathDirection, shares: Steps): LongestSteps;
  /** `sᵀz` after these steps. */
  products(point: PathPoint, direction: PathDirection, steps: Steps): number;
  /** Takes the steps, and leaves the residuals as they were. */
  move(point: PathPoint, direction: PathDirection, steps: Steps): void;
}
