import type { Problem } from "../model/problem.js";
import { objectiveAt, primalResidual } from "../check/residuals.js";
import { commonStep } from "./divisibility.js";
import { FEASIBILITY, INTEGRALITY, OBJECTIVE_ERROR } from "./tolerances.js";

/** The best integer point so far, and what it rules out. */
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
    private readonly integer: Uint8Array,
    private readonly gap: number,
  ) {
    this.step = problem.cost.every((cost, j) => cost === 0 || integer[j]) ? commonStep(problem.cost) : 0;
  }

  /** Rounds the integer columns in place. Returns whether the point is then feasible, and keeps it if it is the best. */
  offer(x: Float64Array): boolean {
    for (let j = 0; j < x.length; j++) if (this.integer[j]) x[j] = Math.round(x[j]) + 0;
    if (!(primalResidual(this.problem, x) <= FEASIBILITY)) return false;
    const objective = objectiveAt(this.problem, x);
    if (objective >= this.objective) return true;
    const scale = 1 + Math.abs(objective);
    this.x = x;
    this.objective = objective;
    this.strictCutoff = objective - Math.max(OBJECTIVE_ERROR * scale, this.step - this.margin(objective));
    this.cutoff = Math.min(
      this.strictCutoff,
      objective - (1 - INTEGRALITY) * Math.min(this.gap * scale, Number.MAX_VALUE),
    );
    return true;
  }

  /** Notes that a node with this bound is not searched further. */
  close(bound: number): void {
    if (bound <= this.strictCutoff) this.lowestClosed = Math.min(this.lowestClosed, bound);
  }

  /** What is proven, given the lowest bound of the open nodes. */
  bound(lowestOpen: number): number {
    const { step, problem } = this;
    const lowest = Math.min(lowestOpen, this.lowestClosed);
    if (lowest > this.strictCutoff) return this.objective;
    if (step === 0 || !Number.isFinite(lowest)) return lowest;
    const steps = Math.ceil((lowest - problem.offset - this.margin(lowest)) / step);
    return Math.min(this.objective, Math.max(lowest, problem.offset + step * steps));
  }

  /** By how much a bound must pass a multiple of the step to rule it out. */
  private margin(objective: number): number {
    return 1e-4 * this.step + 100 * OBJECTIVE_ERROR * Math.abs(objective);
  }
}
