import type { NewtonScaling, Tolerances } from "../newton/newton-solver.js";
import { type Iterate, RESIDUAL_FLOOR } from "./iterate.js";
import type { Regularization } from "./regularization.js";

/** A column with no bound within this many times its size weighs as much as one whose bound is just that far. */
const REACH = 10;
/** A solve may leave this share of the residual that its step removes. */
const RESIDUAL_SHARE = 1e-2;
/** It may also leave this share of the first residual, shrunk as μ has been. */
const GAP_SHARE = 1e-3;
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
    const allowed = (error: number, first: number, size: number): number =>
      Math.max(
        RESIDUAL_SHARE * error,
        GAP_SHARE * Math.min(first, size) * Math.min(1, gapReduction),
        RESIDUAL_FLOOR * size,
      );
    return {
      row: allowed(point.measures.rowError, this.firstPrimalError, point.primalSize),
      column: allowed(point.dualError, this.firstDualError, point.dualSize),
      shift: SHIFT_SHARE * Math.sqrt(point.mu || RESIDUAL_FLOOR ** 2),
    };
  }
}
