import { integerPointFault } from "../check/integer-point.js";
import type { Problem } from "../model/problem.js";
import { commonStep } from "./divisibility.js";
import type { Incumbent } from "./incumbent.js";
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

interface Found {
  readonly x: Float64Array;
  readonly objective: number;
  /** Of the objective's sum. */
  readonly error: number;
}

/**
 * The best integer points so far, no two with the same integers. Once there are as many as are wanted, the last of them
 * sets the cutoffs. Objectives here are `cᵀx`, without a constant.
 */
export class BestPoints implements Incumbent {
  x: Float64Array | undefined;
  objective = Infinity;
  strictCutoff = Infinity;
  cutoff = Infinity;
  private readonly found: Found[] = [];
  /** The lowest bound of any node that was closed unfinished. */
  private lowestClosed = Infinity;
  /** The objectives of integer points differ by multiples of this, unless it is 0. */
  private readonly step: number;

  constructor(
    private readonly problem: Problem,
    readonly scale: ObjectiveScale,
    private readonly wanted: { readonly gap: number; readonly count: number },
    private readonly onBest?: (x: Float64Array) => void,
  ) {
    this.step = problem.cost.every((cost, j) => cost === 0 || problem.integer?.[j]) ? commonStep(problem.cost) : 0;
  }

  /** The points after the best, in order. */
  get runnersUp(): Float64Array[] {
    return this.found.slice(1).map(({ x }) => x);
  }

  /** The point that a new one has to beat, if there is one. */
  private get last(): Found | undefined {
    return this.found.at(this.wanted.count - 1);
  }

  offer(x: Float64Array): boolean {
    const { step, problem, found } = this;
    if (integerPointFault(problem, x) !== null) return false;
    let [objective, size, count] = [0, 0, 0];
    for (let j = 0; j < x.length; j++) {
      const term = problem.cost[j] * x[j];
      objective += term;
      size += Math.abs(term);
      count += Number(term !== 0);
    }
    if (!(objective < (this.last?.objective ?? Infinity))) return true;
    const twin = found.findIndex((other) => other.x.every((value, j) => value === x[j] || !problem.integer?.[j]));
    if (twin >= 0 && found[twin].objective <= objective) return true;
    if (twin >= 0 || this.last) found.splice(twin, 1);
    const exact = Number.isInteger(step) && step > 0 && size <= Number.MAX_SAFE_INTEGER;
    const place = found.findLastIndex((other) => other.objective <= objective) + 1;
    found.splice(place, 0, { x, objective, error: exact ? 0 : roundingError(count, size) });
    this.updateCutoffs();
    if (place > 0) return true;
    this.x = x;
    this.objective = objective;
    this.onBest?.(x);
    return true;
  }

  /** After a change of the points or of the scale. */
  updateCutoffs(): void {
    const { step, last, wanted } = this;
    if (!last) return;
    const { x, objective, error } = last;
    const scale = this.scale.at(x, objective);
    const gap = step > error ? wanted.gap : Math.max(wanted.gap, LEAST_GAP);
    this.strictCutoff = objective - (step > 2 * error ? step - error : Math.max(error, TIE * scale));
    if (step > 2 * error) this.strictCutoff += STEP_MARGIN * step;
    this.cutoff = Math.min(this.strictCutoff, objective - USED_SHARE * Math.min(gap * scale, Number.MAX_VALUE));
  }

  close(bound: number): void {
    if (bound <= this.strictCutoff) this.lowestClosed = Math.min(this.lowestClosed, bound);
  }

  /** No integer point has a lower objective, given the lowest bound of the open nodes. */
  bound(lowestOpen: number): number {
    return Math.min(this.objective, this.unseen(lowestOpen));
  }

  /** Whether no other point can beat the last of those wanted by more than this relative gap. */
  isWithin(gap: number, lowestOpen: number): boolean {
    const { last } = this;
    const unseen = this.unseen(lowestOpen);
    return unseen === Infinity || (!!last && last.objective - unseen <= gap * this.scale.at(last.x, last.objective));
  }

  /** A bound on the points that would be kept if they were found. */
  private unseen(lowestOpen: number): number {
    const { step } = this;
    const lowest = Math.min(lowestOpen, this.lowestClosed);
    if (lowest > this.strictCutoff) return Infinity;
    if (step === 0 || !Number.isFinite(lowest)) return lowest;
    return Math.max(lowest, step * Math.ceil((lowest - roundingError(0, Math.abs(lowest))) / step - STEP_MARGIN));
  }
}
