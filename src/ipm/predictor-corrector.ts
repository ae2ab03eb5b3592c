import type { Aim } from "../engine/path.js";
import type { NewtonSolver, Tolerances } from "../newton/newton-solver.js";
import { Direction } from "./direction.js";
import type { Iterate } from "./iterate.js";

/** The target is μ times this power of the share that the predictor leaves: Mehrotra's, or bolder before correctors. */
const POWER = 3;
const CORRECTED_POWER = 6;
/** Gondzio's correctors push the products into this range around the target. */
const LOW_PRODUCT = 0.3;
const HIGH_PRODUCT = 10;
/** A corrector aims at this longer step, unless both steps are long already. */
const AIM_FACTOR = 1.5;
const AIM_MARGIN = 0.3;
const LONG_STEP = 0.9;
/** A corrector that lengthens the steps by less than this factor is the last. */
const WORTHWHILE_GAIN = 1.01;
/** The predictor only sets the target, so its solve may be this much looser. */
const PREDICTOR_SLACK = 10;
/** Drafts mislead, and are given up, once finishing one leaves less than this share of the product of its steps. */
const FAITHFUL_SHARE = 0.5;

/** Finds an iteration's direction: Mehrotra's predictor and corrector, then Gondzio's centrality correctors. */
export class PredictorCorrector {
  private best: Direction;
  private trial: Direction;
  private readonly aim: Aim;
  /** Whether directions are compared as drafts, so that only the one chosen is solved in full. */
  private drafts: boolean;

  constructor(
    private readonly point: Iterate,
    private readonly solver: NewtonSolver,
  ) {
    this.drafts = point.s.length > 0;
    this.best = new Direction(point);
    this.trial = new Direction(point);
    this.aim = { target: new Float64Array(point.s.length), f: new Float64Array(point.x.length) };
  }

  /** The result is valid until the next call. */
  next(tolerances: Tolerances): Direction {
    const best = this.choose(this.drafts ? { ...tolerances, pass: "draft" } : tolerances);
    if (!best.draft) return best;
    const promised = best.full.primal * best.full.dual;
    // With no range to push into, the aim is the one that the draft, which may be a blend, stands for.
    this.point.kernel.aimAtRange(this.point, best, best.full, -Number.MAX_VALUE, Number.MAX_VALUE, this.aim);
    best.solve(this.aim, this.solver, { ...tolerances, pass: "finish" });
    if (best.full.primal * best.full.dual >= FAITHFUL_SHARE * promised) return best;
    this.drafts = false;
    return this.choose(tolerances);
  }

  private choose(tolerances: Tolerances): Direction {
    const { point, solver, aim, best } = this;
    point.kernel.aimAtZero(point, aim);
    best.dy.fill(0);
    const { row, krylovRow } = tolerances;
    best.solve(aim, solver, { ...tolerances, row: PREDICTOR_SLACK * row, krylovRow: PREDICTOR_SLACK * krylovRow });
    if (point.s.length === 0) return best;

    // A predictor that has overflowed gives no ratio.
    const ratio = best.muAfter() / point.mu;
    const mu = point.mu * (ratio < 1 ? Math.max(0, ratio) ** (solver.correctors > 0 ? CORRECTED_POWER : POWER) : 1);
    point.kernel.aimAtCentre(point, best, mu, aim);
    best.solve(aim, solver, tolerances);
    for (let count = 0; count < solver.correctors && this.best.accurate; count++) {
      if (!this.correct(mu, tolerances)) break;
    }
    return this.best;
  }

  /** Tries one centrality corrector, keeps it if it helps, and returns whether another may. */
  private correct(mu: number, tolerances: Tolerances): boolean {
    const { point, aim, best, trial } = this;
    const { primal, dual } = best.full;
    if (Math.min(primal, dual) > LONG_STEP) return false;
    const longer = best.permitted(AIM_FACTOR * primal + AIM_MARGIN, AIM_FACTOR * dual + AIM_MARGIN);
    point.kernel.aimAtRange(point, best, longer, LOW_PRODUCT * mu, HIGH_PRODUCT * mu, aim);
    trial.dy.set(best.dy);
    trial.solve(aim, this.solver, tolerances);
    trial.weighAgainst(best);
    const gain = Math.sqrt((trial.full.primal * trial.full.dual) / (primal * dual));
    if (!(gain > 1) || !trial.accurate) return false;
    [this.best, this.trial] = [trial, best];
    return gain > WORTHWHILE_GAIN;
  }
}
