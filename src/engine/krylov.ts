import type { Releasable } from "./releasable.js";

/**
 * `cg` is conjugate gradients (Hestenes and Stiefel, 1952) on `GᵀG`, with `G = Θ^½Aᵀ`. `cgne` (Craig's method) takes
 * its step length from `‖Gp‖²`, and `cgnr` carries the residual of `min ‖g − G dy‖`. `minres` is for splitting only.
 */
export type KrylovMethod = "cg" | "cgne" | "cgnr" | "minres";

/** A solve ends once no entry of its residual exceeds the tolerance. */
export interface KrylovGoal {
  readonly method: KrylovMethod;
  readonly tolerance: number;
  readonly mostIterations: number;
}

/** The Lanczos tridiagonal matrix of the preconditioned operator, with a row for each iteration. */
export interface KrylovRun {
  readonly converged: boolean;
  readonly diagonal: Float64Array;
  /** Entry `k` joins rows `k` and `k + 1`; the last is not part of the matrix. */
  readonly offDiagonal: Float64Array;
}

/** The unknowns of the Newton system, which a solve overwrites. */
export interface NewtonStep {
  readonly dx: Float64Array;
  /** On entry, the first guess of an iterative solve. */
  readonly dy: Float64Array;
}

export interface ShiftedStep extends NewtonStep {
  /** The part of `dx` that was added to satisfy the rows: the columns' equations hold for `dx − shift`. */
  readonly shift: Float64Array;
}

/** The size of a controlled Cholesky factor, and what computing it took. */
export interface ControlledCount {
  /** The factor's entries below the diagonal. */
  readonly nonzeros: number;
  /** The multiply-adds of the factorization, restarts included. */
  readonly work: number;
  /** The shift that the matrix, scaled to a unit diagonal, needed for all its pivots to be safely positive. */
  readonly shift: number;
}

/**
 * Conjugate gradients on `AΘAᵀ + δI`, preconditioned by an incomplete factor whose columns each keep their `t + η`
 * largest entries, `t` being the matrix's own count. The rows' equations are left with the residual.
 */
export interface ControlledKernel extends Releasable {
  /** Computes the factor. `eta` is within ± the number of rows. */
  factor(inverseTheta: Float64Array, delta: number, eta: number): ControlledCount;
  solve(f: Float64Array, g: Float64Array, goal: KrylovGoal, step: NewtonStep): KrylovRun;
}

/** The diagonal `S` of the doubly split matrix `S [I W; Wᵀ −I] S`, on its two blocks. */
export interface SplitScales {
  readonly basic: number;
  readonly nonbasic: number;
}

/**
 * A Krylov method preconditioned by a basis `B` of `[A I]`, whose unit columns carry δ as their θ. With
 * `W = Θ_B^-½ B⁻¹ N Θ_N^½`, conjugate gradients solve `I + WWᵀ` and MINRES the doubly split matrix. The tolerance
 * bounds `Θ^-½ shift`, and so what the unit columns leave in the rows' equations: √δ times as much.
 */
export interface SplittingKernel extends Releasable {
  /** Sets Θ and δ. The basis factor must hold the columns `basic`, and not change until the next call. */
  setScaling(inverseTheta: Float64Array, delta: number, basic: Int32Array): void;
  solve(f: Float64Array, g: Float64Array, goal: KrylovGoal, step: ShiftedStep): KrylovRun;
}
