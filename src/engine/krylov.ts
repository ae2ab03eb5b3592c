import type { Releasable } from "./releasable.js";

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

export interface NewtonStep {
  readonly dx: Float64Array;
  /** On entry, a guess. */
  readonly dy: Float64Array;
}

export interface ShiftedStep extends NewtonStep {
  /** The part of `dx` that was added to satisfy the rows: the columns' equations hold for `dx − shift`. */
  readonly shift: Float64Array;
}

export interface ControlledCount {
  /** Below the diagonal. */
  readonly nonzeros: number;
  /** Multiply-adds, restarts included. */
  readonly work: number;
  /** What had to be added to the unit diagonal. */
  readonly shift: number;
}

/**
 * Conjugate gradients on `AΘAᵀ + δI`, preconditioned by an incomplete factor whose columns each keep their `t + η`
 * largest entries, `t` being the matrix's own count. The rows' equations are left with the residual.
 */
export interface ControlledKernel extends Releasable {
  /** `eta` is within ± the number of rows. */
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
  /** Takes the basis as it stands, with the columns `basic`. It must then stay so until the next call. */
  setScaling(inverseTheta: Float64Array, delta: number, basic: Int32Array): void;
  solve(f: Float64Array, g: Float64Array, goal: KrylovGoal, step: ShiftedStep): KrylovRun;
}
