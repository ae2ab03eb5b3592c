import type { Check } from "../check/check.js";
import { acceptedResidual, convergedResidual } from "../check/residuals.js";
import type { PathDirection } from "../engine/path.js";
import type { Point } from "../model/problem.js";
import type { Outcome } from "../run/outcome.js";
import type { Iterate } from "./iterate.js";
import { RayWatch } from "./rays.js";
import { FEASIBLE, Stagnation } from "./stagnation.js";

/** An iterate in the problem's own rows and columns. */
export type Candidate = Point & Pick<Outcome, "likelyBasic">;

/** No model that converges at all takes more iterations. */
const MOST_ITERATIONS = 500;
/** Iterates whose own residuals and gap are below this are checked, in case the iterations end before the tolerance. */
const NEAR = 1e-6;
/** An iteration that leaves less than this share of the error is likely to be followed by a better one. */
const BRISK = 0.3;
/** Iterations that end early give `optimal` if their best point passes the check by this factor. */
const SAFETY = 5;
/** A converged iterate that leaves more than this share of the best error so far is the last that is worth making. */
const SETTLED = 0.9;

/** The only owner of the decision to stop the interior point method, and of what it then answers. */
export class Termination {
  private best?: Candidate;
  private bestError = Infinity;
  /** A near iterate that is not checked yet: that takes a postsolve, so it waits while the next may outdo it. */
  private unchecked?: Candidate;
  private lastError = Infinity;
  private leastPrimalResidual = Infinity;
  private leastDualResidual = Infinity;
  private iterations = 0;
  private readonly stagnation: Stagnation;
  private readonly rays: RayWatch;

  /** @param patient as for `Stagnation` */
  constructor(
    private readonly check: Check,
    private readonly tolerance: number,
    patient: boolean,
  ) {
    this.stagnation = new Stagnation(patient);
    this.rays = new RayWatch(check);
  }

  /** The outcome if the method is to stop at this iterate, which `step` has led to. `candidate` gives the iterate in the problem's terms. */
  after(point: Iterate, step: PathDirection, candidate: () => Candidate): Outcome | undefined {
    this.leastPrimalResidual = Math.min(this.leastPrimalResidual, point.primalResidual);
    this.leastDualResidual = Math.min(this.leastDualResidual, point.dualResidual);
    if (this.isOptimal(Math.max(point.primalResidual, point.dualResidual, point.gap), candidate)) {
      return { status: "optimal", ...this.best, error: this.bestError };
    }
    const haveAnswer = this.bestError <= acceptedResidual(this.tolerance);
    const proof = haveAnswer ? undefined : this.rays.after(point, step);
    if (proof) return proof;
    const reason =
      ++this.iterations > MOST_ITERATIONS
        ? "the iterates converge too slowly"
        : this.stagnation.after(point, haveAnswer);
    return reason ? this.interrupt({ status: "inaccurate", message: reason }, candidate()) : undefined;
  }

  /** The outcome of iterations that end for this reason, with the best point or else the last. */
  interrupt({ status, message }: Outcome, last?: Candidate): Outcome {
    this.checkWaiting();
    const { best, bestError: error } = this;
    if (status === "inaccurate" && this.passesSafely) return { status: "optimal", ...best, error };
    const hasOptimum = Math.max(this.leastPrimalResidual, this.leastDualResidual) < FEASIBLE;
    if (best) return { status, message, hasOptimum, ...best, error };
    // The check is relative, so a point that has diverged can pass it. Such a point gets no `error`.
    const finite = last?.x.every(Number.isFinite) && last.y.every(Number.isFinite);
    return { status, message, hasOptimum, ...(finite && last) };
  }

  private get passesSafely(): boolean {
    return SAFETY * this.bestError <= acceptedResidual(this.tolerance);
  }

  private isOptimal(ownError: number, candidate: () => Candidate): boolean {
    const { tolerance } = this;
    const brisk = ownError < BRISK * this.lastError;
    const converged = ownError <= tolerance;
    this.lastError = ownError;
    if (!converged && ownError <= NEAR && brisk) {
      this.unchecked = candidate();
      return false;
    }
    const aim = converged ? convergedResidual(tolerance) : tolerance;
    const before = this.bestError;
    if ((converged || ownError <= NEAR) && this.measure(candidate()) <= aim) return true;
    this.checkWaiting();
    // What is left is rounding error in the transformations, which no iteration removes.
    return converged && this.bestError > SETTLED * before && this.passesSafely;
  }

  private checkWaiting(): void {
    if (this.unchecked) this.measure(this.unchecked);
    this.unchecked = undefined;
  }

  private measure(candidate: Candidate): number {
    const error = this.check.error(candidate);
    if (error < this.bestError) [this.best, this.bestError] = [candidate, error];
    return error;
  }
}
