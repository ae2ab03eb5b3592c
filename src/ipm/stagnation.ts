import type { Iterate } from "./iterate.js";

/** The iterations without progress that count as a stall; fewer with an answer in hand or with μ at rounding error. */
const PATIENCE = 20;
const SHORT_PATIENCE = 4;
/** A residual or μ has progressed once it falls to this share of its last mark. */
const PROGRESS = 0.8;
/** The relative change of the dual objective that a patient attempt counts as progress. */
const MOVEMENT = 0.05;
/** A relative residual below this shows its side of the problem to be feasible. */
export const FEASIBLE = 1e-9;
/**
 * The iterates diverge once μ is this many times its least while the relative gap is notable, unless both sides are
 * feasible: then they have only grown to the scale of the data.
 */
const DIVERGENCE = 1e10;
const NOTABLE_GAP = 1e-3;
/** A relative residual or gap below this is rounding error, and its fall is no progress. */
const NEGLIGIBLE = 1e-13;
/** An objective that cancels a large constant is known only to that constant's last digit: this share of `NEGLIGIBLE`. */
const OFFSET_SHARE = 1e-3;

/** Tells `Termination` when the iterates diverge or stall. */
export class Stagnation {
  private leastMu = Infinity;
  private marks = [Infinity, Infinity, Infinity];
  private dualObjective = 0;
  private idle = 0;

  /** @param patient whether a moving dual objective is progress, as it is not on a model that may be infeasible */
  constructor(private readonly patient: boolean) {}

  /** What is wrong with the iterates up to this one, if anything. */
  after(point: Iterate, haveAnswer: boolean): string | undefined {
    this.leastMu = Math.min(this.leastMu, point.mu);
    const size = 1 + Math.abs(point.primalObjective) + OFFSET_SHARE * Math.abs(point.form.offset);
    const complementarity = (point.mu * point.s.length) / size;
    const feasible = Math.max(point.primalResidual, point.dualResidual) < FEASIBLE;
    if (point.mu > DIVERGENCE * this.leastMu && complementarity > NOTABLE_GAP && !feasible)
      return "the iterates diverge";

    // Absolute errors, since diverging iterates shrink the relative ones.
    const measures = [
      point.primalResidual > NEGLIGIBLE ? point.primalError : Infinity,
      point.dualResidual > NEGLIGIBLE ? point.dualError : Infinity,
      complementarity > NEGLIGIBLE ? point.mu : Infinity,
    ];
    this.idle++;
    measures.forEach((measure, k) => {
      if (!(measure < PROGRESS * this.marks[k])) return;
      this.marks[k] = measure;
      this.idle = 0;
    });
    const movement = Math.abs(point.dualObjective - this.dualObjective) / (1 + Math.abs(this.dualObjective));
    if (this.patient && movement > MOVEMENT) {
      this.dualObjective = point.dualObjective;
      this.idle = 0;
    }
    const spent = haveAnswer || (point.s.length > 0 && complementarity <= NEGLIGIBLE);
    return this.idle >= (spent ? SHORT_PATIENCE : PATIENCE) ? "the iterates stall" : undefined;
  }
}
