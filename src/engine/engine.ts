import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { BasisFactor } from "./basis-factor.js";
import type { NewtonPattern, Ordering, Precision } from "./cholesky.js";
import type { ControlledKernel, SplitScales, SplittingKernel } from "./krylov.js";
import type { PathKernel, PathProblem } from "./path.js";
import type { Releasable } from "./releasable.js";

/**
 * The hot arithmetic of one solve. Any call may throw `Stopped`. Releasing the engine releases all that it has made.
 */
export interface Engine extends Releasable {
  /** For reports only. An algorithm asks what the engine can do, in the fields below. */
  readonly name: "native" | "typescript";
  /** The kernels' vector instructions: `avx512`, `avx2`, `portable`, or `none` in TypeScript. */
  readonly instructionSet: string;
  /** The fill-reducing orderings that `NewtonPattern.order` computes. Every engine has minimum degree. */
  readonly orderings: readonly Ordering[];
  /** The precisions in which `Cholesky.factor` works. Every engine has double precision. */
  readonly precisions: readonly Precision[];
  /** The flops of a dense factorization that take as long as one indexed multiply-add. */
  readonly denseSpeed: number;
  /** The memory limit, less what is reserved and what the engine holds. */
  readonly bytesLeft: number;
  /** The vector operations of the interior point loop on this problem. */
  path(problem: PathProblem): PathKernel;
  /** The graph of the Newton system, for a full factor. `keep` is 1 at the columns to keep out of the normal matrix. */
  newtonPattern(matrix: SparseMatrix, hessian: SparseMatrix, keep: Uint8Array): NewtonPattern;
  /**
   * Conjugate gradients with the controlled Cholesky preconditioner. `dense` is 1 at the columns that add only to the
   * diagonal of the matrix that is factored, and `order` lists the rows in their order of elimination.
   */
  controlled(matrix: SparseMatrix, dense: Uint8Array, order: Int32Array): ControlledKernel;
  /** Sparse LU factors for bases of `[A I]`. */
  basisFactor(matrix: SparseMatrix): BasisFactor;
  /** A Krylov method with the splitting preconditioner. `basis` is this engine's factor of the same matrix. */
  splitting(matrix: SparseMatrix, basis: BasisFactor, scales: SplitScales): SplittingKernel;
}
