import type { Aim, LongestSteps, PathDirection, Steps } from "../engine/path.js";
import type { NewtonSolver, Tolerances } from "../newton/newton-solver.js";
import type { Iterate } from "./iterate.js";

/** The shares of a corrector that are tried. Of those that do equally well, the first is taken. */
const SHARES = Float64Array.of(1, 0.75, 0.5, 0.25);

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
  /** Whether it is a draft, or a blend with one. */
  draft = false;

  constructor(private readonly point: Iterate) {
    this.dx = new Float64Array(point.x.length);
    this.dy = new Float64Array(point.y.length);
    this.ds = new Float64Array(point.s.length);
    this.dz = new Float64Array(point.s.length);
  }

  /** Whatever `dy` holds is the solver's first guess. */
  solve({ target, f }: Aim, solver: NewtonSolver, tolerances: Tolerances): void {
    const { point } = this;
    this.accurate = solver.solve(f, point.rowResidual, tolerances, this);
    this.draft = solver.drafted === true;
    this.measure(point.kernel.expand(point, this, target, solver.shift));
  }

  /** Becomes the blend with the direction that it corrects whose steps are longest (Colombo and Gondzio, 2008). */
  weighAgainst(earlier: Direction): void {
    const { point } = this;
    if (this.full.primal === 1 && this.full.dual === 1) return;
    const steps = point.kernel
      .stepsBetween(point, earlier, this, SHARES)
      .map(({ primal, dual }) => this.permitted(primal, dual));
    let primal = 0;
    let dual = 0;
    for (let k = 1; k < steps.length; k++) {
      if (steps[k].primal > steps[primal].primal) primal = k;
      if (steps[k].dual > steps[dual].dual) dual = k;
    }
    if (primal + dual === 0) return;
    this.draft ||= earlier.draft;
    this.measure(point.kernel.blend(point, earlier, this, { primal: SHARES[primal], dual: SHARES[dual] }));
  }

  private measure(longest: LongestSteps): void {
    this.longest = longest;
    this.full = this.permitted(longest.primal, longest.dual);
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
