import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { BasisFactor, SparseVector } from "../basis-factor.js";
import { guarded, type MatrixArguments, matrixArguments, type Session } from "./session.js";

type Vector = [values: Float64Array, index: Int32Array, count: number];

/** The addon's functions for a basis. Those that write a vector return its new count. */
export interface BasisFunctions {
  createBasis(context: number, ...matrix: MatrixArguments): number;
  basisFactorize(basis: number, basic: Int32Array, mostWork: number): number;
  basisSolve(basis: number, ...v: Vector): number;
  basisSolveTransposed(basis: number, ...v: Vector): number;
  basisSolveColumn(basis: number, column: number, ...result: Vector): number;
  basisSolveRow(basis: number, position: number, ...result: Vector): number;
  basisPrice(basis: number, ...vectors: [...Vector, ...Vector]): number;
  basisExchange(basis: number): boolean;
  basisStale(basis: number): boolean;
  basisNonzeros(basis: number): number;
  basisWork(basis: number): number;
}

export class NativeBasisFactor implements BasisFactor {
  readonly handle: number;
  private readonly addon: BasisFunctions;

  constructor(
    private readonly session: Session<BasisFunctions>,
    matrix: SparseMatrix,
  ) {
    this.addon = session.addon;
    this.handle = session.adopt(() => this.addon.createBasis(session.context, ...matrixArguments(matrix)));
  }

  get nonzeros(): number {
    return this.addon.basisNonzeros(this.handle);
  }

  get stale(): boolean {
    return this.addon.basisStale(this.handle);
  }

  get work(): number {
    return this.addon.basisWork(this.handle);
  }

  factorize(basic: Int32Array, mostWork = Infinity): number {
    return guarded(() => this.addon.basisFactorize(this.handle, basic, mostWork));
  }

  solve(v: SparseVector): void {
    v.count = guarded(() => this.addon.basisSolve(this.handle, v.values, v.index, v.count));
  }

  solveTransposed(v: SparseVector): void {
    v.count = guarded(() => this.addon.basisSolveTransposed(this.handle, v.values, v.index, v.count));
  }

  solveColumn(column: number, result: SparseVector): void {
    const { values, index, count } = result;
    result.count = guarded(() => this.addon.basisSolveColumn(this.handle, column, values, index, count));
  }

  solveRow(position: number, result: SparseVector): void {
    const { values, index, count } = result;
    result.count = guarded(() => this.addon.basisSolveRow(this.handle, position, values, index, count));
  }

  price(v: SparseVector, result: SparseVector): void {
    const { values, index, count } = result;
    result.count = guarded(() => this.addon.basisPrice(this.handle, v.values, v.index, v.count, values, index, count));
  }

  exchange(): boolean {
    return guarded(() => this.addon.basisExchange(this.handle));
  }

  release(): void {
    this.session.release(this.handle);
  }
}
