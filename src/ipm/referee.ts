import type { Point } from "../model/problem.js";

/** Takes the points that may be the answer. Only the caller can judge them, on the model as the user gave it. */
export interface Referee {
  offer(candidate: Candidate, standing: Standing): Verdict;
}

/** How far the method itself holds a point to be from the optimum. A `far` one is only the last that it had. */
export type Standing = "converged" | "near" | "far";

export interface Candidate extends Point {
  /** The splitting basis, as columns of `[A I]`. */
  readonly likelyBasic?: Int32Array;
}

/** `done` ends the solve; `acceptable` would do if nothing better comes. */
export type Verdict = "done" | "acceptable" | "rejected";

/** Points this near the optimum are offered, in case the iterations end before the tolerance. */
const NEAR = 1e-6;
/** An iteration that leaves this share of the error is likely to be followed by a better one. */
const BRISK = 0.3;

/** Chooses the iterates to offer. Judging one takes a postsolve and a check, so while they improve briskly it waits. */
export class Offers {
  haveAnswer = false;
  private held?: Candidate;
  private lastError = Infinity;

  constructor(
    private readonly referee: Referee,
    private readonly tolerance: number,
  ) {}

  /** Returns whether the referee is done. */
  consider(error: number, candidate: () => Candidate): boolean {
    const brisk = error < BRISK * this.lastError;
    this.lastError = error;
    const converged = error <= this.tolerance;
    if (!converged && error <= NEAR && brisk) {
      this.held = candidate();
      return false;
    }
    if ((converged || error <= NEAR) && this.offer(candidate(), converged ? "converged" : "near")) return true;
    this.flush();
    return false;
  }

  /** When the iterations end without the referee's `done`. */
  end(last: Candidate): void {
    this.flush();
    this.offer(last, "far");
  }

  private flush(): void {
    if (this.held) this.offer(this.held, "near");
    this.held = undefined;
  }

  private offer(candidate: Candidate, standing: Standing): boolean {
    const verdict = this.referee.offer(candidate, standing);
    this.haveAnswer ||= verdict === "acceptable";
    return verdict === "done";
  }
}
