import type { Releasable } from "./releasable.js";

export type Ordering = "minimum-degree" | "dissection";
export type Precision = "double" | "single";

/** The size of a Cholesky factor, and the floating-point operations that computing it takes. */
export interface FactorCount {
  readonly nonzeros: number;
  readonly flops: number;
}

/**
 * The Newton system, with `Θ` diagonal and `H` the off-diagonal part of the Hessian, is
 *
 *     [ −(Θ⁻¹ + H)   Aᵀ ] [dx]   [f]
 *     [      A       δI ] [dy] = [g].
 *
 * This is the pattern left by eliminating every column but the kept ones: a vertex for each row, then one for each
 * kept column. With none kept it is that of `AΘAᵀ`. Columns with an entry in `H` are always kept.
 */
export interface NewtonPattern extends Releasable {
  /** The entries of the matrix below its diagonal. */
  readonly edges: number;
  /** The vertices in an order of elimination that keeps the fill low. `ordering` is one of `Engine.orderings`. */
  order(ordering: Ordering): Int32Array;
  /** The size of the factor in this order, found without allocating it. */
  count(order: Int32Array): FactorCount;
  /** The symbolic factorization in this order. The result outlives the pattern, which may then be released. */
  analyse(order: Int32Array): Cholesky;
}

/** The residuals that a solve may leave, in the rows and in the kept columns, and the steps that it may take. */
export interface Refinement {
  readonly rowTolerance: number;
  readonly columnTolerance: number;
  readonly mostSteps: number;
  /** Whether `dx` and `dy` hold an answer to go on from. */
  readonly resumes?: boolean;
}

/** How a solve ended. */
export interface Refined {
  /** The steps of iterative refinement that it took. */
  readonly steps: number;
  /** The largest residual that is left, as a multiple of its tolerance: at most 1 if the solve succeeded. */
  readonly residual: number;
}

/** The full factor `LSLᵀ` of a pattern's matrix, where `S` is +1 at rows and −1 at kept columns. */
export interface Cholesky extends Releasable {
  /**
   * Factors the matrix with a diagonal perturbation: pivot `k` moves away from zero by `perturbation · ε · d_k`, where
   * ε is the precision's machine epsilon and `d_k` the largest that the diagonal entry has been in the elimination.
   * That keeps a dependent row's pivot above its rounding error. Returns how many pivots fell below `ε · d_k` all the
   * same, and were replaced. `precision` is one of `Engine.precisions`.
   */
  factor(inverseTheta: Float64Array, delta: number, perturbation: number, precision: Precision): number;
  /** Solves the unperturbed system, by iterative refinement with the factor as its preconditioner. */
  solve(f: Float64Array, g: Float64Array, refinement: Refinement, dx: Float64Array, dy: Float64Array): Refined;
}
