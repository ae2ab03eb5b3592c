import type { Problem } from "../model/problem.js";
import type { ObjectiveUnits } from "../model/units.js";
import type { Domain } from "./domain.js";

/**
 * What a gap is relative to: `min|c_j| + |cᵀ(x − origin)|`, which no constant, fixed column or choice of units changes.
 * A column's origin is its bound nearest to zero or, if zero is between its bounds, its value in the root's relaxation.
 */
export class ObjectiveScale {
  private origin?: Float64Array;
  private smallestCost = 0;

  constructor(
    private readonly cost: Problem["cost"],
    private readonly units: ObjectiveUnits,
  ) {}

  /** Sets the origin. Until then the scale is zero, and no gap is allowed. */
  anchor({ lower, upper }: Domain, root: Float64Array): void {
    this.origin = root.map((value, j) => (lower[j] >= 0 ? lower[j] : upper[j] <= 0 ? upper[j] : value));
    const smallest = this.cost.reduce(
      (least, c, j) => (c !== 0 && lower[j] < upper[j] ? Math.min(least, Math.abs(c)) : least),
      Infinity,
    );
    this.smallestCost = smallest < Infinity ? smallest : 1;
  }

  /** An objective of the search, in the user's units. */
  stated(objective: number): number {
    return this.units.offset + this.units.unit * objective;
  }

  /** The scale at a point. It is at most the user's `1 + |objective|`, which the result's `gap` is relative to. */
  at(x: Float64Array, objective: number): number {
    const { cost, origin, units } = this;
    if (!origin) return 0;
    let moved = 0;
    for (let j = 0; j < x.length; j++) moved += cost[j] * (x[j] - origin[j]);
    return Math.min(this.smallestCost + Math.abs(moved), (1 + Math.abs(this.stated(objective))) / units.unit);
  }
}
