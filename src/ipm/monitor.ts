import type { Iterate } from "./iterate.js";

/** Iterations without progress before giving up; fewer with an acceptable answer in hand or vanished products. */
const PATIENCE = 20;
const SHORT_PATIENCE = 4;
/** A measure has progressed once it falls to this share of its best. */
const PROGRESS = 0.8;
const MOVEMENT = 0.05;
/** On a model with an optimum the products never grow this far beyond their least. */
const DIVERGENCE = 1e10;
/** Residuals below this are rounding error, and their fall is no progress. */
const ROUNDING = 1e-13;
/** An objective that cancels a large constant is known only to that constant's last digit: this share of `ROUNDING`. */
const OFFSET_SHARE = 1e-3;

/** Watches the iterates for the signs that going on is useless. */
export class Monitor {
  /** The least residuals seen: a tiny one shows that side of the problem to be feasible. */
  primalResidual = Infinity;
  dualResidual = Infinity;
  private mu = Infinity;
  private marks = [Infinity, Infinity, Infinity];
  private dualObjective = 0;
  private idle = 0;

  /** @param patient whether a moving dual objective is progress, as it is not on a model that may be infeasible */
  constructor(private readonly patient: boolean) {}

  /** Returns why to give up, if so. */
  observe(point: Iterate, haveAnswer: boolean): string | undefined {
    this.primalResidual = Math.min(this.primalResidual, point.primalResidual);
    this.dualResidual = Math.min(this.dualResidual, point.dualResidual);
    this.mu = Math.min(this.mu, point.mu);
    const size = 1 + Math.abs(point.primalObjective) + OFFSET_SHARE * Math.abs(point.form.offset);
    const complementarity = (point.mu * point.s.length) / size;
    if (point.mu > DIVERGENCE * this.mu && complementarity > 1e-3) return "the iterates diverge";

    // Absolute errors, since diverging iterates shrink the relative ones.
    const measures = [
      point.primalResidual > ROUNDING ? point.primalError : Infinity,
      point.dualResidual > ROUNDING ? point.dualError : Infinity,
      complementarity > ROUNDING ? point.mu : Infinity,
    ];
    this.idle++;
    measures.forEach((measure, k) => {
      if (!(measure < PROGRESS * this.marks[k])) return;
      this.marks[k] = measure;
      this.idle = 0;
    });
    if (
      this.patient &&
      Math.abs(point.dualObjective - this.dualObjective) > MOVEMENT * (1 + Math.abs(this.dualObjective))
    ) {
      this.dualObjective = point.dualObjective;
      this.idle = 0;
    }
    const spent = haveAnswer || (point.s.length > 0 && complementarity <= ROUNDING);
    return this.idle >= (spent ? SHORT_PATIENCE : PATIENCE) ? "the iterates stall" : undefined;
  }
}
