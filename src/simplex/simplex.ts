import type { Run } from "../context/run.js";
import { type Check, plainCheck } from "../check/check.js";
import { cleanedRay } from "../check/residuals.js";
import { Control, type SimplexStatus } from "./control.js";
import { DualSimplex } from "./dual.js";
import { PrimalSimplex } from "./primal.js";
import { DOWN, type Tableau } from "./tableau.js";
import { columnValues, rowMultipliers } from "./translate.js";

/** Each method can undo a little of the other's work. They are given up after this many turns. */
const MOST_TURNS = 16;

/** Smaller problems are perturbed only once they stall, which saves them the clean-up. */
const PERTURBED_FROM_ROWS = 30;

/** Shares of a ray's largest entry below which the others are tried as zeros: they may be rounding errors. */
const RAY_NOISE = [0, 1e-13, 1e-9];

/**
 * A warm basis is the optimum of a problem like this one. It gets no first phase, which would lead far away from it: its
 * wrong costs are shifted instead.
 */
export type Start = "cold" | "warm";

/**
 * The two methods in turn, on a tableau whose basis is factored. The dual one reaches a feasible point with shifted
 * costs, and the primal one reaches optimal costs with shifted bounds, until one of them has nothing to shift.
 */
export class Simplex {
  readonly control: Control;
  readonly dual: DualSimplex;
  /** The proof of the last `infeasible` or `unbounded`, in the problem's own units. */
  ray?: Float64Array;
  private primal?: PrimalSimplex;

  constructor(
    readonly tableau: Tableau,
    run: Run,
    iterationLimit: number,
    private readonly check: Check = plainCheck(tableau.problem),
  ) {
    this.control = new Control(tableau, run, iterationLimit);
    this.dual = new DualSimplex(tableau, this.control);
  }

  /**
   * Leaves the tableau with its true costs and bounds, and the point of its last basis.
   * @param lastIteration a count of the control's at which the dual method gives up
   */
  optimize(
    start: Start,
    testInfeasible = (sign: number) => this.testInfeasible(sign),
    lastIteration = Infinity,
  ): SimplexStatus {
    const { tableau, control, dual } = this;
    let verdict: SimplexStatus = "optimal";
    let dualStuck = false;
    for (let turn = 0; turn < MOST_TURNS; turn++) {
      this.restore();
      if (verdict === "infeasible") return verdict;
      const fresh = turn === 0 && start === "cold";
      const feasible = tableau.isPrimalFeasible(control.tolerance);
      if (verdict === "unbounded" && this.ray && (feasible || dualStuck)) return verdict;
      if ((feasible || dualStuck) && tableau.isDualFeasible(control.tolerance)) {
        if (!this.passesHugeBound(tableau.x, 1)) return feasible ? "optimal" : "stuck";
        dualStuck = false;
      } else if (dualStuck || (feasible && !fresh)) {
        verdict = (this.primal ??= new PrimalSimplex(tableau, control)).run((ray) => this.testUnbounded(ray));
        if (verdict === "stuck") break;
      } else {
        if (fresh && tableau.m >= PERTURBED_FROM_ROWS) dual.perturb(tableau.n);
        if (fresh) dual.findDualFeasible();
        verdict = dual.run(testInfeasible, Infinity, lastIteration);
        if (verdict === "cut-off") break;
        dualStuck = verdict === "stuck";
      }
    }
    this.restore();
    return verdict === "infeasible" || verdict === "cut-off" ? verdict : "stuck";
  }

  /** Undoes every shift, and computes the basis's point to full accuracy. */
  restore(): void {
    const { tableau } = this;
    const { size, position, move } = tableau;
    tableau.cost.set(tableau.trueCost);
    this.dual.shifted = false;
    for (let j = 0; j < size; j++) {
      tableau.restoreBound(j);
      if (position[j] < 0) tableau.rest(j, move[j] === DOWN);
    }
    tableau.computePrimal();
    tableau.refinePrimal();
    tableau.computeDual(2);
  }

  private passesHugeBound(values: Float64Array, factor: number): boolean {
    let passes = false;
    for (let j = 0; j < values.length; j++) passes = this.tableau.meetsHugeBound(j, factor * values[j]) || passes;
    return passes;
  }

  private testInfeasible(sign: number): boolean {
    const { tableau } = this;
    const ray = rowMultipliers(tableau, tableau.rho.values, sign);
    this.ray = cleanedRay(ray, RAY_NOISE, (candidate) => this.check.provesInfeasible(candidate));
    return this.ray !== undefined;
  }

  /** A direction that only an ignored bound blocks ends the method's turn too, but leaves no ray. */
  private testUnbounded(direction: Float64Array): boolean {
    const { tableau } = this;
    this.ray = cleanedRay(columnValues(tableau, direction), RAY_NOISE, (ray) => this.check.isImprovingRay(ray));
    return this.ray !== undefined || this.passesHugeBound(direction, Infinity);
  }
}
