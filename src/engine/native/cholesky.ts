import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Cholesky, FactorCount, NewtonPattern, Ordering, Precision, Refined, Refinement } from "../cholesky.js";
import { guarded, matrixArguments, type MatrixArguments, type Session } from "./session.js";

export interface CholeskyFunctions {
  /** The names of the instruction sets that this CPU runs, the fastest first, with spaces between. */
  instructionSets(): string;
  createPattern(...input: [context: number, ...a: MatrixArguments, ...h: MatrixArguments, keep: Uint8Array]): number;
  patternEdges(pattern: number): number;
  orderPattern(pattern: number, ordering: Ordering): Int32Array;
  countPattern(pattern: number, order: Int32Array): FactorCount;
  createCholesky(pattern: number, order: Int32Array, instructionSet: string): number;
  factorCholesky(
    cholesky: number,
    inverseTheta: Float64Array,
    delta: number,
    perturbation: number,
    single: boolean,
  ): number;
  solveCholesky(
    cholesky: number,
    f: Float64Array,
    g: Float64Array,
    rowTolerance: number,
    columnTolerance: number,
    mostSteps: number,
    resumes: boolean,
    dx: Float64Array,
    dy: Float64Array,
    refined: Float64Array,
  ): void;
}

export class NativePattern implements NewtonPattern {
  readonly edges: number;
  private readonly handle: number;

  constructor(
    private readonly session: Session<CholeskyFunctions>,
    private readonly instructionSet: string,
    matrix: SparseMatrix,
    hessian: SparseMatrix,
    keep: Uint8Array,
  ) {
    const { addon, context } = session;
    this.handle = session.adopt(() =>
      addon.createPattern(context, ...matrixArguments(matrix), ...matrixArguments(hessian), keep),
    );
    this.edges = addon.patternEdges(this.handle);
  }

  order(ordering: Ordering): Int32Array {
    return guarded(() => this.session.addon.orderPattern(this.handle, ordering));
  }

  count(order: Int32Array): FactorCount {
    return guarded(() => this.session.addon.countPattern(this.handle, order));
  }

  analyse(order: Int32Array): Cholesky {
    const { session } = this;
    const handle = session.adopt(() => session.addon.createCholesky(this.handle, order, this.instructionSet));
    return new NativeCholesky(session, handle);
  }

  release(): void {
    this.session.release(this.handle);
  }
}

class NativeCholesky implements Cholesky {
  private readonly refined = new Float64Array(2);

  constructor(
    private readonly session: Session<CholeskyFunctions>,
    private readonly handle: number,
  ) {}

  factor(inverseTheta: Float64Array, delta: number, perturbation: number, precision: Precision): number {
    return guarded(() =>
      this.session.addon.factorCholesky(this.handle, inverseTheta, delta, perturbation, precision === "single"),
    );
  }

  solve(f: Float64Array, g: Float64Array, refinement: Refinement, dx: Float64Array, dy: Float64Array): Refined {
    const { rowTolerance, columnTolerance, mostSteps, resumes = false } = refinement;
    const { session, handle, refined } = this;
    guarded(() =>
      session.addon.solveCholesky(handle, f, g, rowTolerance, columnTolerance, mostSteps, resumes, dx, dy, refined),
    );
    return { steps: refined[0] | 0, residual: refined[1] };
  }

  release(): void {
    this.session.release(this.handle);
  }
}
