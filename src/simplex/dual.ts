import { type Control, LONGEST_STALL, pivotsAgree, type SimplexStatus, ZERO_STEP } from "./control.js";
import { DualRatio } from "./dual-ratio.js";
import { LeavingChoice } from "./leaving-choice.js";
import { DOWN, EITHER, type Tableau, UP } from "./tableau.js";

/** A weight that has drifted below this share of its true value made a bad choice, which is made again. */
const WEIGHT_DRIFT = 0.25;

/** In the first phase a free variable has a wide box, which makes it basic early. */
const FREE_BOX = 1000;

/** Whether `sign · rho`, over the scaled rows, proves that there is no feasible point. */
export type InfeasibilityTest = (sign: number) => boolean;

/** The bounded dual simplex method. It shifts the tableau's costs where that keeps the basis dual feasible. */
export class DualSimplex {
  readonly leaving: LeavingChoice;
  /** Whether costs have moved by more than the tolerance, since the caller last cleared this. */
  shifted = false;
  /** Of the shifted costs, scaled. It only rises. */
  objective = 0;
  private readonly ratio: DualRatio;
  private stall = 0;

  constructor(
    private readonly tableau: Tableau,
    private readonly control: Control,
  ) {
    this.leaving = new LeavingChoice(tableau);
    this.ratio = new DualRatio(tableau);
  }

  /** When a row has no entering variable: its violation with every variable at the bound that helps most. */
  get shortfall(): number {
    return this.ratio.slope;
  }

  /** Moves the nonbasic costs away from the wrong sign, so that ties in the ratio test become rare. */
  perturb(count = this.tableau.size): void {
    const { move, trueCost } = this.tableau;
    for (let j = 0; j < count; j++) {
      if (move[j] === UP || move[j] === DOWN) this.shiftCost(j, move[j] * this.control.perturbation(trueCost[j]));
    }
    this.shifted = true;
    this.stall = 0;
  }

  /**
   * Seeks a dual feasible basis, if flips do not make this one so. With the bounds replaced by small boxes around zero,
   * every basis is dual feasible, and the objective is minus the sum of the true dual violations.
   */
  findDualFeasible(): void {
    const { tableau } = this;
    const { size, lower, upper, position } = tableau;
    let needed = false;
    for (let j = 0; j < size && !needed; j++) {
      needed = tableau.dualViolation(j) > this.control.tolerance && upper[j] - lower[j] === Infinity;
    }
    if (!needed) return;
    for (let j = 0; j < size; j++) {
      const free = lower[j] === -Infinity && upper[j] === Infinity;
      // A row without bounds must stay basic: out of the basis it would bind the point.
      if (free && j >= tableau.n && position[j] >= 0) continue;
      const box = free ? FREE_BOX : 1;
      lower[j] = lower[j] === -Infinity ? -box : 0;
      upper[j] = upper[j] === Infinity ? box : 0;
      if (position[j] < 0) tableau.restByCost(j);
    }
    try {
      this.run(() => false);
    } finally {
      for (let j = 0; j < size; j++) {
        tableau.restoreBound(j);
        if (position[j] < 0) tableau.restByCost(j);
      }
    }
  }

  /**
   * Iterates from the tableau's basis and reduced costs until the basic values are feasible.
   * @param cutoff a scaled objective at which to give up
   * @param lastIteration a count of the control's at which to give up
   */
  run(provesInfeasible: InfeasibilityTest, cutoff = Infinity, lastIteration = Infinity): SimplexStatus {
    const { tableau, control, leaving } = this;
    let skipped = false;
    this.stall = 0;
    this.restart();
    for (;;) {
      if (this.objective > cutoff && !this.shifted) return "cut-off";
      const position = this.choosePosition();
      if (position < 0) return skipped && !tableau.isPrimalFeasible(control.tolerance) ? "stuck" : "optimal";
      if (control.iterations >= lastIteration) return "cut-off";
      control.count();
      const j = tableau.basic[position];
      const excess = tableau.x[j] - (tableau.x[j] > tableau.upper[j] ? tableau.upper[j] : tableau.lower[j]);
      tableau.factor.price(tableau.rho, tableau.row);
      const entering = this.ratio.choose(excess, control.tolerance, control.smallestPivot);
      if (entering < 0 && provesInfeasible(Math.sign(excess))) return "infeasible";
      if (entering >= 0 && this.pivot(position, entering, excess)) {
        if (this.stall > LONGEST_STALL) this.perturb();
        if (tableau.factor.stale) this.refresh();
      } else if (tableau.updates > 0) {
        this.refresh();
      } else {
        leaving.skip(position);
        skipped = true;
      }
    }
  }

  private shiftCost(j: number, amount: number): void {
    this.tableau.cost[j] += amount;
    this.tableau.d[j] += amount;
  }

  /** Makes the basis dual feasible by flips or else by shifts, and computes its values. */
  private restart(): void {
    const { tableau, control } = this;
    const { size, lower, upper, move, d } = tableau;
    for (let j = 0; j < size; j++) {
      if (!(tableau.dualViolation(j) > control.tolerance)) continue;
      if (upper[j] - lower[j] < Infinity) {
        tableau.restByCost(j);
      } else {
        this.shiftCost(j, (move[j] === EITHER ? 0 : move[j] * control.perturbation(0)) - d[j]);
        this.shifted = true;
      }
    }
    tableau.computePrimal();
    this.objective = tableau.scaledObjective();
    this.leaving.reset(control.tolerance);
  }

  private refresh(): void {
    if (this.tableau.refactorAtVertex() > 0) this.leaving.weights.fill(1);
    this.tableau.computeDual();
    this.restart();
  }

  /** The position to leave, with its `rho` computed, or -1. */
  private choosePosition(): number {
    const { leaving } = this;
    const { factor, rho } = this.tableau;
    for (;;) {
      const position = leaving.choose();
      if (position < 0) return position;
      factor.solveRow(position, rho);
      const { values, index, count } = rho;
      let weight = 0;
      for (let k = 0; k < count; k++) weight += values[index[k]] * values[index[k]];
      const drifted = leaving.weights[position] < WEIGHT_DRIFT * weight;
      leaving.weights[position] = weight;
      if (!drifted) return position;
      leaving.review(position);
    }
  }

  /** Returns false, with nothing changed, if the pivot cannot be trusted. */
  private pivot(position: number, entering: number, excess: number): boolean {
    const { tableau, leaving } = this;
    const { factor, column, scratch: tau, d } = tableau;
    const leaver = tableau.basic[position];
    const entry = tableau.row.values[entering];
    factor.solveColumn(entering, column);
    if (tableau.updates > 0 && !pivotsAgree(entry, column.values[position])) return false;
    tau.copy(tableau.rho);
    factor.solve(tau);
    if (!tableau.exchange(position, entering, excess / column.values[position])) return false;

    // Harris's test lets a reduced cost be slightly wrong, which would step backwards.
    if (d[entering] * entry * excess < 0) this.shiftCost(entering, -d[entering]);
    const step = d[entering] / entry;
    this.stall = Math.abs(d[entering]) > ZERO_STEP ? 0 : this.stall + 1;
    this.objective += step * excess;
    tableau.stepDual(leaver, step);
    d[entering] = 0;
    tableau.rest(leaver, excess > 0);
    leaving.updateWeights(position, column, tau.values);
    if (this.ratio.flips > 0) this.flip();
    for (let k = 0; k < column.count; k++) leaving.review(column.index[k]);
    return true;
  }

  /** Sends the variables that the ratio test passed to their other bounds. */
  private flip(): void {
    const { tableau, leaving } = this;
    const { n, x, d, move, basic, scratch: change } = tableau;
    const { start, index, value } = tableau.matrix;
    const { variables, flips } = this.ratio;
    change.clear();
    for (let k = 0; k < flips; k++) {
      const j = variables[k];
      const before = x[j];
      tableau.rest(j, move[j] === UP);
      const distance = x[j] - before;
      this.objective += d[j] * distance;
      if (j >= n) change.add(j - n, distance);
      else for (let p = start[j]; p < start[j + 1]; p++) change.add(index[p], distance * value[p]);
    }
    tableau.factor.solve(change);
    for (let k = 0; k < change.count; k++) {
      const position = change.index[k];
      x[basic[position]] -= change.values[position];
      leaving.review(position);
    }
  }
}
