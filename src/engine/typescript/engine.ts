import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Limits } from "../../run/limits.js";
import type { BasisFactor } from "../basis-factor.js";
import type { NewtonPattern } from "../cholesky.js";
import type { Engine } from "../engine.js";
import type { ControlledKernel, SplitScales, SplittingKernel } from "../krylov.js";
import type { PathKernel, PathProblem } from "../path.js";
import { TypeScriptBasisFactor } from "./basis-factor.js";
import { TypeScriptControlled } from "./krylov/controlled.js";
import { TypeScriptSplitting } from "./krylov/splitting.js";
import { TypeScriptPattern } from "./newton-pattern.js";
import { TypeScriptPath } from "./path.js";

/** The kernels in plain TypeScript, for machines without the addon and for browsers. */
export class TypeScriptEngine implements Engine {
  readonly name = "typescript";
  readonly instructionSet = "none";
  readonly orderings = ["minimum-degree"] as const;
  readonly precisions = ["double"] as const;
  readonly denseSpeed = 2;

  constructor(private readonly limits: Limits) {}

  get bytesLeft(): number {
    return this.limits.bytesLeft;
  }

  path(problem: PathProblem): PathKernel {
    return new TypeScriptPath(problem);
  }

  newtonPattern(matrix: SparseMatrix, hessian: SparseMatrix, keep: Uint8Array): NewtonPattern {
    return new TypeScriptPattern(matrix, hessian, keep, this.limits);
  }

  basisFactor(matrix: SparseMatrix): BasisFactor {
    return new TypeScriptBasisFactor(matrix, this.limits);
  }

  controlled(matrix: SparseMatrix, dense: Uint8Array, order: Int32Array): ControlledKernel {
    return new TypeScriptControlled(matrix, dense, order, this.limits);
  }

  splitting(matrix: SparseMatrix, basis: BasisFactor, scales: SplitScales): SplittingKernel {
    return new TypeScriptSplitting(matrix, basis, scales, this.limits);
  }

  release(): void {}
}
