import { largestMagnitude } from "../model/dense.js";
import type { DualRegularization } from "../newton/newton-solver.js";
import type { Direction } from "./direction.js";
import { type Iterate, RESIDUAL_FLOOR } from "./iterate.js";

/** ρ and δ where the typical `x` and the typical multiplier are both 1. */
const RHO = 1e-15;
const DELTA = 1e-12;
/** A row that only vanishing columns cover has a diagonal near μ, so δ is at most this share of μ. */
const DELTA_PER_MU = 1e-4;
/** Below this δ, the rows' rounding errors would move `y` by more than its size along a face without bounds. */
const LEAST_DELTA = 1e-20;
/**
 * A step leaves `δ·dy` of the rows' residual and `ρ·dx` of the columns'. Where that is more than this share, δ is cut,
 * and so is a ρ that has been raised.
 */
const MOST_ABSORBED = 0.5;
const DELTA_CUT = 1e-2;
const RHO_CUT = 0.1;
const LEAST_DELTA_FACTOR = 1e-12;
/** The factors by which δ grows at a linear solver's request, and ρ after a failed solve. */
const DELTA_RAISE = 1e3;
const RHO_RAISE = 30;
const MOST_RHO_FACTOR = 1e8;
/** A failed solve raises ρ if it leaves this share of the rows' residual, and that is above this relative size. */
const STUCK_SHARE = 0.9;
const NOTABLE_RESIDUAL = 1e-12;

/**
 * The only owner of the proximal terms: ρ, which is added to `Θ⁻¹` and so caps Θ, and δ, which is added to `AΘAᵀ`
 * (Altman and Gondzio, 1999).
 */
export class Regularization implements DualRegularization {
  rho = 0;
  private nominalDelta = 0;
  private leastDelta = 0;
  private deltaFactor: number;
  private rhoFactor: number;
  private raises = 0;
  /** The rows' residual at the last point, if the solve there failed. */
  private failedAt = Infinity;

  /** @param strength a factor on both */
  constructor(private readonly strength: number) {
    this.deltaFactor = this.rhoFactor = strength;
  }

  get delta(): number {
    return DELTA_RAISE ** this.raises * Math.max(this.deltaFactor * this.nominalDelta, this.leastDelta);
  }

  raise(): void {
    this.raises++;
  }

  retract(): void {
    this.raises--;
  }

  /** Sets ρ and δ for an iteration from this point. */
  update({ measures, primalSize, typicalX, typicalMultiplier, effectiveMu }: Iterate): void {
    const stuck = measures.rowError > Math.max(STUCK_SHARE * this.failedAt, NOTABLE_RESIDUAL * primalSize);
    if (stuck) this.rhoFactor = Math.min(MOST_RHO_FACTOR, RHO_RAISE * this.rhoFactor);
    this.rho = (this.rhoFactor * RHO * typicalMultiplier) / typicalX;
    this.leastDelta = (LEAST_DELTA * typicalX) / typicalMultiplier;
    this.nominalDelta = Math.min(
      (DELTA * typicalX) / typicalMultiplier,
      (DELTA_PER_MU * effectiveMu) / typicalMultiplier ** 2,
    );
  }

  /** Learns from the direction that they gave, before the point moves. */
  review({ measures, primalSize, dualSize }: Iterate, { dx, dy, accurate }: Direction): void {
    this.failedAt = accurate ? Infinity : measures.rowError;
    const residual = Math.max(measures.rowError, RESIDUAL_FLOOR * primalSize);
    if (this.delta * largestMagnitude(dy) > MOST_ABSORBED * residual) {
      this.deltaFactor = Math.max(LEAST_DELTA_FACTOR * this.strength, DELTA_CUT * this.deltaFactor);
    }
    const columnResidual = Math.max(measures.columnError, RESIDUAL_FLOOR * dualSize);
    if (accurate && this.rho * largestMagnitude(dx) > MOST_ABSORBED * columnResidual) {
      this.rhoFactor = Math.max(this.strength, RHO_CUT * this.rhoFactor);
    }
  }
}
