import type { Aim, LongestSteps, PathDirection, Steps } from "../engine/path.js";
import { doubles } from "../model/pooled.js";
import type { NewtonSolver, Tolerances } from "../newton/newton-solver.js";
import type { Iterate } from "./iterate.js";

/** A Newton direction that removes every residual and changes each product `s · z` by its aim. */
export class Direction implements PathDirection {
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  readonly ds: Float64Array;
  readonly dz: Float64Array;
  longest!: LongestSteps;
  /** The longest steps, up to 1. */
  full!: Steps;
  accurate = true;

  constructor(private readonly point: Iterate) {
    this.dx = doubles(point.x.length);
    this.dy = doubles(point.y.length);
    this.ds = doubles(point.s.length);
    this.dz = doubles(point.s.length);
  }

  /** Whatever `dy` holds is the solver's first guess. */
  solve({ target, f }: Aim, solver: NewtonSolver, tolerances: Tolerances): void {
    const { point } = this;
    this.accurate = solver.solve(f, point.rowResidual, tolerances, this);
    const { primal, dual } = (this.longest = point.kernel.expand(point, this, target, solver.shift));
    this.full = this.permitted(primal, dual);
  }

  /** With a Hessian the dual equations hold `x` too, so unequal steps would leave a residual in them. */
  permitted(primal: number, dual: number): Steps {
    if (this.point.form.hessian) primal = dual = Math.min(primal, dual);
    return { primal: Math.min(1, primal), dual: Math.min(1, dual) };
  }

  /** The mean product after the full steps. */
  muAfter(): number {
    return this.point.kernel.products(this.point, this, this.full) / Math.max(this.ds.length, 1);
  }
}
