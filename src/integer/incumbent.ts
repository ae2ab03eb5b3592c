import { integerPointFault } from "../check/integer-point.js";
import type { Problem } from "../model/problem.js";
import { commonStep } from "./divisibility.js";
import type { ObjectiveScale } from "./objective-scale.js";
import { roundingError } from "./tolerances.js";

/** Where objectives have no common step, no smaller gap is sought: a relaxation's optimum is not known any better. */
const LEAST_GAP = 1e-9;
/** A bound within this share of the scale is reported as the objective itself. The two differ by rounding alone. */
const TIE = 1e-12;
/** The share of the gap that is used. The rest covers the rounding when the gap is measured on the user's model. */
const USED_SHARE = 0.999;
/** Costs are multiples of the step only to their last digit, so a bound must pass a multiple by this share of it. */
const STEP_MARGIN = 1e-4;

/** The best integer point so far, and what it rules out. Objectives here are `cᵀx`, without a constant. */
export class Incumbent {
  x?: Float64Array;
  objective = Infinity;
  /** A node whose bound is above this has no better point. */
  strictCutoff = Infinity;
  /** A node whose bound is above this has no point that is better by more than the gap. */
  cutoff = Infinity;
  /** The lowest bound of any node that was closed unfinished. */
  private lowestClosed = Infinity;
  /** The objectives of integer points differ by multiples of this, unless it is 0. */
  private readonly step: number;

  constructor(
    private readonly problem: Problem,
    readonly scale: ObjectiveScale,
    private readonly gap: number,
  ) {
    this.step = problem.cost.every((cost, j) => cost === 0 || problem.integer?.[j]) ? commonStep(problem.cost) : 0;
  }

  /** Returns whether `x` is an integer point of the problem, and keeps it if it is the best. */
  offer(x: Float64Array): boolean {
    const { step, problem } = this;
    if (integerPointFault(problem, x) !== null) return false;
    let [objective, size, count] = [0, 0, 0];
    for (let j = 0; j < x.length; j++) {
      const term = problem.cost[j] * x[j];
      objective += term;
      size += Math.abs(term);
      count += Number(term !== 0);
    }
    if (objective >= this.objective) return true;
    const scale = this.scale.at(x, objective);
    const exact = Number.isInteger(step) && step > 0 && size <= Number.MAX_SAFE_INTEGER;
    const error = exact ? 0 : roundingError(count, size);
    const gap = step > error ? this.gap : Math.max(this.gap, LEAST_GAP);
    this.x = x;
    this.objective = objective;
    this.strictCutoff = objective - (step > 2 * error ? step - error : Math.max(error, TIE * scale));
    if (step > 2 * error) this.strictCutoff += STEP_MARGIN * step;
    this.cutoff = Math.min(this.strictCutoff, objective - USED_SHARE * Math.min(gap * scale, Number.MAX_VALUE));
    return true;
  }

  /** Notes that a node with this bound is not searched further. */
  close(bound: number): void {
    if (bound <= this.strictCutoff) this.lowestClosed = Math.min(this.lowestClosed, bound);
  }

  /** What is proven, given the lowest bound of the open nodes. */
  bound(lowestOpen: number): number {
    const { step } = this;
    const lowest = Math.min(lowestOpen, this.lowestClosed);
    if (lowest > this.strictCutoff) return this.objective;
    if (step === 0 || !Number.isFinite(lowest)) return lowest;
    const steps = Math.ceil((lowest - roundingError(0, Math.abs(lowest))) / step - STEP_MARGIN);
    return Math.min(this.objective, Math.max(lowest, step * steps));
  }

  /** Whether there is a point, and this bound leaves no more than this relative gap to it. */
  isWithin(gap: number, bound: number): boolean {
    return this.x !== undefined && this.objective - bound <= gap * this.scale.at(this.x, this.objective);
  }
}
