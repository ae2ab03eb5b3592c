import type { NewtonScaling, Tolerances } from "../newton/newton-solver.js";
import { type Iterate, RESIDUAL_FLOOR } from "./iterate.js";
import type { Regularization } from "./regularization.js";

/** A column with no bound within this many times its size weighs as much as one whose bound is just that far. */
const REACH = 10;
/**
 * What a solve may leave: a share of the residual that its step removes, or of the first residual shrunk as μ has been,
 * or a multiple of rounding error.
 */
const BY_FACTOR = { residual: 1e-2, first: 0.3, rounding: 1 };
const BY_KRYLOV = { residual: 0.2, first: 0.02, rounding: 20 };
/** An error of this many √μ in `Θ^-½ dx` changes no product `s · z` by more than this share of μ. */
const SHIFT_SHARE = 0.2;

/** Sets up each iteration's Newton system: its diagonal, and how exactly it must be solved. */
export class NewtonSetup {
  private readonly inverseTheta: Float64Array;
  private readonly firstMu: number;
  private readonly firstPrimalError: number;
  private readonly firstDualError: number;

  /** @param curvature the diagonal of `Q` */
  constructor(
    private readonly point: Iterate,
    private readonly curvature: Float64Array,
  ) {
    this.inverseTheta = new Float64Array(point.x.length);
    this.firstMu = point.mu;
    this.firstPrimalError = point.primalError;
    this.firstDualError = point.dualError;
  }

  private get gapReduction(): number {
    return this.firstMu > 0 ? this.point.mu / this.firstMu : 0;
  }

  scaling(regularization: Regularization): NewtonScaling {
    const { inverseTheta, curvature, point, gapReduction } = this;
    const weights = { rho: regularization.rho, mu: point.effectiveMu, reach: REACH, scale: point.typicalX };
    point.kernel.weigh(point, curvature, weights, inverseTheta);
    return { inverseTheta, regularization, gapReduction };
  }

  tolerances(): Tolerances {
    const { point, gapReduction } = this;
    const allowed = (shares: typeof BY_FACTOR, error: number, first: number, size: number): number =>
      Math.max(
        shares.residual * error,
        shares.first * Math.min(first, size) * Math.min(1, gapReduction),
        shares.rounding * RESIDUAL_FLOOR * size,
      );
    return {
      row: allowed(BY_FACTOR, point.measures.rowError, this.firstPrimalError, point.primalSize),
      krylovRow: allowed(BY_KRYLOV, point.measures.rowError, this.firstPrimalError, point.primalSize),
      column: allowed(BY_FACTOR, point.dualError, this.firstDualError, point.dualSize),
      shift: SHIFT_SHARE * Math.sqrt(point.mu || RESIDUAL_FLOOR ** 2),
    };
  }
}
