import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type {
  ControlledCount,
  ControlledKernel,
  KrylovGoal,
  KrylovMethod,
  KrylovRun,
  NewtonStep,
  ShiftedStep,
  SplitScales,
  SplittingKernel,
} from "../krylov.js";
import { guarded, matrixArguments, type MatrixArguments, type Session } from "./session.js";

type SolveArguments = [
  kernel: number,
  f: Float64Array,
  g: Float64Array,
  method: KrylovMethod,
  tolerance: number,
  mostIterations: number,
  dx: Float64Array,
  dy: Float64Array,
];

export interface KrylovFunctions {
  createControlled(...input: [context: number, ...a: MatrixArguments, dense: Uint8Array, order: Int32Array]): number;
  factorControlled(kernel: number, inverseTheta: Float64Array, delta: number, eta: number): ControlledCount;
  solveControlled(...input: SolveArguments): KrylovRun;
  createSplitting(context: number, basis: number, basicScale: number, nonbasicScale: number): number;
  scaleSplitting(kernel: number, inverseTheta: Float64Array, delta: number): void;
  solveSplitting(...input: [...SolveArguments, shift: Float64Array]): KrylovRun;
}

export class NativeControlled implements ControlledKernel {
  private readonly handle: number;

  constructor(
    private readonly session: Session<KrylovFunctions>,
    matrix: SparseMatrix,
    dense: Uint8Array,
    order: Int32Array,
  ) {
    const { addon, context } = session;
    this.handle = session.adopt(() => addon.createControlled(context, ...matrixArguments(matrix), dense, order));
  }

  factor(inverseTheta: Float64Array, delta: number, eta: number): ControlledCount {
    return guarded(() => this.session.addon.factorControlled(this.handle, inverseTheta, delta, eta));
  }

  solve(f: Float64Array, g: Float64Array, goal: KrylovGoal, { dx, dy }: NewtonStep): KrylovRun {
    const { method, tolerance, mostIterations } = goal;
    return guarded(() =>
      this.session.addon.solveControlled(this.handle, f, g, method, tolerance, mostIterations, dx, dy),
    );
  }

  release(): void {
    this.session.release(this.handle);
  }
}

export class NativeSplitting implements SplittingKernel {
  private readonly handle: number;

  constructor(
    private readonly session: Session<KrylovFunctions>,
    basis: number,
    scales: SplitScales,
  ) {
    const { addon, context } = session;
    this.handle = session.adopt(() => addon.createSplitting(context, basis, scales.basic, scales.nonbasic));
  }

  setScaling(inverseTheta: Float64Array, delta: number): void {
    guarded(() => this.session.addon.scaleSplitting(this.handle, inverseTheta, delta));
  }

  solve(f: Float64Array, g: Float64Array, goal: KrylovGoal, { dx, dy, shift }: ShiftedStep): KrylovRun {
    const { method, tolerance, mostIterations } = goal;
    const { addon } = this.session;
    return guarded(() => addon.solveSplitting(this.handle, f, g, method, tolerance, mostIterations, dx, dy, shift));
  }

  release(): void {
    this.session.release(this.handle);
  }
}
