import type { Check } from "../check/check.js";
import {
  cleanedRay,
  INTERIOR_TRACES,
  isImprovingRay,
  PROMISED_ACCURACY,
  provesInfeasible,
} from "../check/residuals.js";
import type { PathDirection } from "../engine/path.js";
import type { Outcome } from "../run/outcome.js";
import type { Iterate } from "./iterate.js";
import { FEASIBLE } from "./stagnation.js";

/** Rays are looked for once the objectives have passed each other by this share of the smaller. */
const CROSSED = 1;

/**
 * Reads a certificate from diverging iterates. Without a feasible point `y` grows along a Farkas ray, and without a
 * lower bound `x` grows along an improving one. The last step shows the ray sooner than the iterate does, since the
 * costs and the bounds cancel in it.
 */
export class RayWatch {
  /** The check is relative, so a point that has diverged can pass it. This is the first feasible one, or else the first. */
  private x?: Float64Array;
  private seenFeasible = false;

  constructor(private readonly check: Check) {}

  after(point: Iterate, step: Pick<PathDirection, "dx" | "dy">): Outcome | undefined {
    const { check } = this;
    const { form, primalObjective, dualObjective } = point;
    const dualFeasible = point.dualResidual < FEASIBLE;
    const primalFeasible = point.primalResidual < FEASIBLE;
    if (!this.x || (point.primalError < FEASIBLE && !dualFeasible && !this.seenFeasible)) {
      this.x = point.x.slice();
      this.seenFeasible = point.primalError < FEASIBLE;
    }
    const smaller = Math.min(Math.abs(primalObjective), Math.abs(dualObjective));
    if (!(dualObjective - primalObjective > CROSSED * smaller)) return undefined;

    const x = form.restore(this.x, point.y).x;
    for (const rays of [form.restoreDirection(step.dx, step.dy), form.restoreDirection(point.x, point.y)]) {
      // The test on the problem at hand is far cheaper than the one on the model.
      const conflict = (ray: Float64Array): boolean =>
        provesInfeasible(check.problem, ray) && check.provesInfeasible(ray);
      const farkas = dualObjective > 0 && !primalFeasible && cleanedRay(rays.y, INTERIOR_TRACES, conflict);
      if (farkas) return { status: "infeasible", ray: farkas };
      const improves = (ray: Float64Array): boolean => isImprovingRay(check.problem, ray) && check.isImprovingRay(ray);
      const ray = primalObjective < 0 && !dualFeasible && cleanedRay(rays.x, INTERIOR_TRACES, improves);
      if (ray && check.primalError(x) <= PROMISED_ACCURACY) return { status: "unbounded", x, ray };
    }
    return undefined;
  }
}
