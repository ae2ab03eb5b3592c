import type { Run } from "../context/run.js";
import { stated } from "../model/units.js";
import { Stopped } from "../run/limits.js";
import type { Tableau } from "./tableau.js";

/** The violation of a bound, or of a reduced cost's sign, that passes in the scaled problem. */
const LOOSEST_TOLERANCE = 1e-7;
/** Below this, violations are rounding errors. */
const TIGHTEST_TOLERANCE = 1e-11;

/** The row and the column compute a pivot separately. Beyond this relative difference the factors have worn out. */
const PIVOT_AGREEMENT = 1e-7;

/** Against degeneracy, costs or bounds move by about this share: enough to stand out from the tolerance. */
const PERTURBATION = 5e-7;

/** After this many steps of length zero in a row, the problem is perturbed. */
export const LONGEST_STALL = 40;
export const ZERO_STEP = 1e-12;

/** Solves take a few iterations a variable. This many mean that rounding errors are leading the method in circles. */
const HOPELESS_ITERATIONS_PER_VARIABLE = 200;

const ITERATIONS_BETWEEN_POLLS = 8;
const ITERATIONS_BETWEEN_REPORTS = 2000;

/** How a simplex method ended. `stuck`: what is left to do has no usable pivot. `cut-off`: it met a caller's limit. */
export type SimplexStatus = "optimal" | "infeasible" | "unbounded" | "stuck" | "cut-off";

export function pivotsAgree(fromRow: number, fromColumn: number): boolean {
  return Math.abs(fromRow - fromColumn) <= PIVOT_AGREEMENT * Math.abs(fromColumn);
}

/** What the methods of one solve share besides the tableau: tolerances, limits and the count of iterations. */
export class Control {
  tolerance: number;
  /** Smaller entries of the tableau are taken for zeros. */
  smallestPivot = 1e-9;
  iterations = 0;
  reports = true;
  private hopeless = 0;
  private seed = 1;

  constructor(
    private readonly tableau: Tableau,
    private readonly run: Run,
    private readonly iterationLimit: number,
  ) {
    this.tolerance = Math.max(TIGHTEST_TOLERANCE, Math.min(LOOSEST_TOLERANCE, 10 * run.settings.tolerance));
    this.renewPatience();
  }

  /** Returns false if the tolerance is as tight as it can be. */
  tighten(): boolean {
    if (this.tolerance <= TIGHTEST_TOLERANCE) return false;
    this.tolerance = Math.max(TIGHTEST_TOLERANCE, this.tolerance / 100);
    this.smallestPivot /= 10;
    return true;
  }

  /** For another solve on the same tableau. */
  renewPatience(): void {
    this.hopeless = this.iterations + HOPELESS_ITERATIONS_PER_VARIABLE * (this.tableau.size + 50);
  }

  /** To be called before each iteration. Throws `Stopped` at a limit. */
  count(): void {
    const { run } = this;
    if (run.tally.simplexIterations >= this.iterationLimit) throw new Stopped("iteration-limit");
    if (this.iterations % ITERATIONS_BETWEEN_POLLS === 0) run.limits.poll();
    if (this.iterations > this.hopeless) throw new Stopped("inaccurate", "the simplex method makes no progress");
    run.tally.simplexIterations++;
    if (++this.iterations % ITERATIONS_BETWEEN_REPORTS === 0 && this.reports) {
      run.report({
        kind: "simplex",
        iterations: run.tally.simplexIterations,
        objective: stated(run.objective, this.tableau.objective()),
      });
    }
  }

  /** A small positive amount to move `value` by: irregular, but the same in every solve. */
  perturbation(value: number): number {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0;
    const scale = (PERTURBATION * this.tolerance) / LOOSEST_TOLERANCE;
    return scale * (1 + Math.abs(value)) * (1.5 + this.seed / 2 ** 32);
  }
}
