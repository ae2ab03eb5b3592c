import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { BasisFactor } from "./basis-factor.js";
import type { NewtonPattern } from "./cholesky.js";
import type { ControlledKernel, SplitScales, SplittingKernel } from "./krylov.js";
import type { PathKernel, PathProblem } from "./path.js";
import type { Releasable } from "./releasable.js";

/**
 * The hot arithmetic of one solve. Any call may throw `Stopped`. Releasing the engine releases all that it has made.
 */
export interface Engine extends Releasable {
  readonly name: "native" | "typescript";
  /** The kernels' vector instructions: `avx512`, `avx2`, `portable`, `blas`, or `none` in TypeScript. */
  readonly instructionSet: string;
  /** The flops of a dense factorization that take as long as one indexed multiply-add. */
  readonly denseSpeed: number;
  /** The memory limit, less what is reserved and what the engine holds. */
  readonly bytesLeft: number;
  path(problem: PathProblem): PathKernel;
  /** `keep` is 1 at the columns to keep out of the normal matrix. */
  newtonPattern(matrix: SparseMatrix, hessian: SparseMatrix, keep: Uint8Array): NewtonPattern;
  /** `dense` is 1 at the columns that give the factor only their diagonal, and `order` lists the rows. */
  controlled(matrix: SparseMatrix, dense: Uint8Array, order: Int32Array): ControlledKernel;
  basisFactor(matrix: SparseMatrix): BasisFactor;
  /** `basis` is this engine's factor of the same matrix. */
  splitting(matrix: SparseMatrix, basis: BasisFactor, scales: SplitScales): SplittingKernel;
}
