import type { KrylovRun } from "../engine/krylov.js";
import type { NewtonReport } from "../run/progress.js";
import { ritzRange } from "./ritz.js";

/** The iteration counts and Ritz values of the Krylov solves with one preconditioner. */
export class KrylovLog {
  iterations = 0;
  /** The run with the most iterations, whose Ritz values are the sharpest. */
  private longestRun?: KrylovRun;
  private range?: { min: number; max: number };

  /** Records a solve, and returns whether it converged. */
  add(run: KrylovRun): boolean {
    this.iterations += run.diagonal.length;
    if (run.diagonal.length > this.longest) [this.longestRun, this.range] = [run, undefined];
    return run.converged;
  }

  /** The iterations of the longest solve. */
  get longest(): number {
    return this.longestRun?.diagonal.length ?? 0;
  }

  /** `condition` is `ritzMax / ritzMin`, or null for an indefinite matrix, where that ratio means nothing. */
  summary(): Omit<NewtonReport, "phase" | "eta"> {
    const range = (this.range ??= this.longestRun && ritzRange(this.longestRun));
    return {
      krylovIterations: this.iterations,
      ritzMin: range?.min ?? null,
      ritzMax: range?.max ?? null,
      condition: range && range.min > 0 ? range.max / range.min : null,
    };
  }
}
