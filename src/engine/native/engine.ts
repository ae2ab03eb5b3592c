import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Limits } from "../../run/limits.js";
import type { BasisFactor } from "../basis-factor.js";
import type { NewtonPattern } from "../cholesky.js";
import type { Engine } from "../engine.js";
import type { ControlledKernel, SplitScales, SplittingKernel } from "../krylov.js";
import type { PathKernel, PathProblem } from "../path.js";
import type { Addon } from "./addon.js";
import { NativeBasisFactor } from "./basis-factor.js";
import { NativePattern } from "./cholesky.js";
import { NativeControlled, NativeSplitting } from "./krylov.js";
import { usableCores } from "./machine.js";
import { NativePath } from "./path.js";
import { Session } from "./session.js";

/** `Engine.denseSpeed` on one thread, for each instruction set. */
const DENSE_SPEED: Record<string, number> = { avx512: 90, avx2: 45, portable: 15 };
/** The speed grows as `threads ** THREAD_SCALING`, since the threads share the memory's bandwidth. */
const THREAD_SCALING = 0.8;

export class NativeEngine implements Engine {
  readonly name = "native";
  readonly orderings = ["minimum-degree", "dissection"] as const;
  readonly precisions = ["double", "single"] as const;
  private opened?: Session<Addon>;

  /**
   * @param threads 0 is every core
   * @param chosenSet one of this CPU's instruction sets, instead of its fastest
   */
  constructor(
    private readonly addon: Addon,
    private readonly threads: number,
    private readonly limits: Limits,
    private readonly chosenSet?: string,
  ) {}

  /** The addon's context, opened at first use, so that a solve which needs no kernel pays for none. */
  private get session(): Session<Addon> {
    const { addon, limits } = this;
    if (this.opened) {
      addon.limitBytes(this.opened.context, limits.bytesLeft);
      return this.opened;
    }
    const context = addon.createContext(this.teamSize, limits.secondsLeft, limits.bytesLeft, limits.cancelFlag);
    return (this.opened = new Session<Addon>(addon, context));
  }

  get instructionSet(): string {
    return this.chosenSet ?? this.addon.instructionSets().split(" ")[0];
  }

  private get teamSize(): number {
    return this.threads || usableCores();
  }

  get denseSpeed(): number {
    return DENSE_SPEED[this.instructionSet] * this.teamSize ** THREAD_SCALING;
  }

  get bytesLeft(): number {
    return this.limits.bytesLeft - (this.opened ? this.addon.heldBytes(this.opened.context) : 0);
  }

  path(problem: PathProblem): PathKernel {
    return new NativePath(this.session, problem);
  }

  newtonPattern(matrix: SparseMatrix, hessian: SparseMatrix, keep: Uint8Array): NewtonPattern {
    return new NativePattern(this.session, this.instructionSet, matrix, hessian, keep);
  }

  basisFactor(matrix: SparseMatrix): BasisFactor {
    return new NativeBasisFactor(this.session, matrix);
  }

  controlled(matrix: SparseMatrix, dense: Uint8Array, order: Int32Array): ControlledKernel {
    return new NativeControlled(this.session, matrix, dense, order);
  }

  splitting(_matrix: SparseMatrix, basis: BasisFactor, scales: SplitScales): SplittingKernel {
    return new NativeSplitting(this.session, (basis as NativeBasisFactor).handle, scales);
  }

  release(): void {
    this.opened?.releaseAll();
  }
}
