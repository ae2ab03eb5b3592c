import { largestMagnitude } from "../model/dense.js";
import type { NewtonScaling, Tolerances } from "../newton/newton-solver.js";
import type { Direction } from "./direction.js";
import type { Iterate } from "./iterate.js";

/** The primal and the dual regularization, in units of the typical `x` and `y`. */
const RHO = 1e-15;
const DELTA = 1e-12;
/** A row that only vanishing columns cover has a diagonal near μ, which δ must stay well below. */
const DELTA_PER_MU = 1e-4;
/** δ is cut by this factor, down to the least, whenever it absorbs this share of the rows' residual. */
const DELTA_CUT = 1e-2;
const LEAST_DELTA_FACTOR = 1e-12;
const ABSORBED = 0.5;
/**
 * In a retry ρ grows by this factor, which caps Θ, whenever a failed solve leaves this share of a notable residual. A
 * first attempt often gets past such failures, and a large ρ would slow it.
 */
const RHO_RAISE = 1e3;
const MOST_RHO_FACTOR = 1e8;
const STUCK = 0.9;
const NOTABLE = 1e-12;
/** Without bounds there is no μ, and this stands in for it. */
const UNBOUNDED_MU = 1e-10;
/** A column with no bound within this many times its size weighs as much as one whose bound is just that far. */
const REACH = 10;
/** What a solve may leave of the present residual, of the first one as the gap has shrunk it, and of rounding. */
const RESIDUAL_SHARE = 1e-2;
const GAP_SHARE = 1e-3;
const ROUNDING = 1e-14;
/** An error of this many √μ changes no product by more than this share of μ. */
const SHIFT_SHARE = 0.2;

/** Sets each iteration's Newton system: its scaling, its regularization and how exactly it must be solved. */
export class NewtonSetup {
  private readonly inverseTheta: Float64Array;
  private deltaFactor = 1;
  private delta = 0;
  private rhoFactor: number;
  /** The rows' error at the last point, if the solve there failed. */
  private failedAt = Infinity;
  private readonly firstMu: number;
  private readonly firstPrimalError: number;
  private readonly firstDualError: number;

  /** @param damping a factor on the regularization */
  constructor(
    private readonly point: Iterate,
    private readonly curvature: Float64Array,
    private readonly damping: number,
    private readonly retry: boolean,
  ) {
    this.rhoFactor = damping;
    this.inverseTheta = new Float64Array(point.x.length);
    this.firstMu = point.mu;
    this.firstPrimalError = point.primalError;
    this.firstDualError = point.dualError;
  }

  private get gapReduction(): number {
    return this.firstMu > 0 ? this.point.mu / this.firstMu : 0;
  }

  scaling(): NewtonScaling {
    const { inverseTheta, curvature, point, damping } = this;
    const { x, y, s, measures } = point;
    const primalScale = 1 + rootMean(measures.squaresX, x.length);
    const dualScale = 1 + Math.max(rootMean(measures.squaresY, y.length), rootMean(measures.squaresZ, s.length));
    const mu = s.length > 0 ? point.mu : UNBOUNDED_MU * primalScale * dualScale;
    if (this.retry && measures.rowError > Math.max(STUCK * this.failedAt, NOTABLE * point.primalSize))
      this.rhoFactor = Math.min(MOST_RHO_FACTOR, RHO_RAISE * this.rhoFactor);
    const rho = (this.rhoFactor * RHO * dualScale) / primalScale;
    this.delta =
      this.deltaFactor *
      damping *
      Math.min((DELTA * primalScale) / dualScale, (DELTA_PER_MU * mu) / (dualScale * dualScale));
    point.kernel.weigh(point, curvature, { rho, mu, reach: REACH, scale: primalScale }, inverseTheta);
    return { inverseTheta, delta: this.delta, gapReduction: this.gapReduction };
  }

  /** Takes note of the direction that the last scaling gave, before the point moves. */
  review({ dy, accurate }: Direction): void {
    this.failedAt = accurate ? Infinity : this.point.measures.rowError;
    const { measures, primalSize } = this.point;
    const residual = Math.max(measures.rowError, ROUNDING * primalSize);
    if (this.delta * largestMagnitude(dy) > ABSORBED * residual) {
      this.deltaFactor = Math.max(LEAST_DELTA_FACTOR, DELTA_CUT * this.deltaFactor);
    }
  }

  /** A residual need only be small beside the one that the step removes, or beside the one that the gap allows. */
  tolerances(): Tolerances {
    const { point, gapReduction } = this;
    const allowed = (error: number, first: number, size: number): number =>
      Math.max(RESIDUAL_SHARE * error, GAP_SHARE * Math.min(first, size) * Math.min(1, gapReduction), ROUNDING * size);
    return {
      row: allowed(point.measures.rowError, this.firstPrimalError, point.primalSize),
      column: allowed(point.dualError, this.firstDualError, point.dualSize),
      shift: SHIFT_SHARE * Math.sqrt(point.mu || ROUNDING ** 2),
    };
  }
}

function rootMean(sum: number, count: number): number {
  return Math.sqrt(sum / Math.max(count, 1));
}
