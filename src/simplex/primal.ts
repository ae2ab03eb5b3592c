import { type Control, LONGEST_STALL, pivotsAgree, type SimplexStatus, ZERO_STEP } from "./control.js";
import { blockingPosition, roomAt } from "./primal-ratio.js";
import { STILL, type Tableau } from "./tableau.js";

/** Devex weights only grow; beyond this they say little, and start again. */
const LARGEST_WEIGHT = 1e6;

/** Whether to stop at a direction, over all scaled variables, that no bound blocks. */
export type UnboundednessTest = (direction: Float64Array) => boolean;

/** The primal simplex method with Devex pricing. It shifts the tableau's bounds where that keeps the basis feasible. */
export class PrimalSimplex {
  /** Infinite for a variable that is skipped until the next exchange. */
  private readonly weights: Float64Array;
  private readonly skipped: number[] = [];
  private stall = 0;

  constructor(
    private readonly tableau: Tableau,
    private readonly control: Control,
  ) {
    this.weights = new Float64Array(tableau.size);
  }

  /** Iterates from the tableau's point until its reduced costs have the right signs. */
  run(provesUnbounded: UnboundednessTest): SimplexStatus {
    const { tableau, control, weights, skipped } = this;
    const { x, lower, upper, d, factor } = tableau;
    weights.fill(1);
    skipped.length = this.stall = 0;
    this.widenViolatedBounds();
    for (;;) {
      const entering = this.chooseEntering();
      if (entering < 0) return skipped.length > 0 ? "stuck" : "optimal";
      control.count();
      const direction = d[entering] < 0 ? 1 : -1;
      const range = direction > 0 ? upper[entering] - x[entering] : x[entering] - lower[entering];
      factor.solveColumn(entering, tableau.column);
      const position = blockingPosition(tableau, direction, range, control.tolerance, control.smallestPivot);
      if (position < 0 && range < Infinity) {
        tableau.stepPrimal(entering, direction * range);
        tableau.rest(entering, direction > 0);
      } else if (position < 0 && provesUnbounded(this.ray(entering, direction))) {
        return "unbounded";
      } else if (position >= 0 && this.pivot(position, entering, direction)) {
        for (const j of skipped.splice(0)) weights[j] = 1;
        if (this.stall > LONGEST_STALL) this.perturb();
        if (factor.stale) this.refresh();
      } else if (tableau.updates > 0) {
        this.refresh();
      } else {
        weights[entering] = Infinity;
        skipped.push(entering);
      }
    }
  }

  private chooseEntering(): number {
    const { tableau, weights } = this;
    const { tolerance } = this.control;
    let best = -1;
    let bestMerit = 0;
    for (let j = 0; j < weights.length; j++) {
      const violation = tableau.dualViolation(j);
      if (violation > tolerance && violation * violation > bestMerit * weights[j]) {
        bestMerit = (violation * violation) / weights[j];
        best = j;
      }
    }
    return best;
  }

  private ray(entering: number, direction: number): Float64Array {
    const { size, basic, column } = this.tableau;
    const ray = new Float64Array(size);
    ray[entering] = direction;
    for (let k = 0; k < column.count; k++) ray[basic[column.index[k]]] = -direction * column.values[column.index[k]];
    return ray;
  }

  private widenViolatedBounds(): void {
    const { control } = this;
    const { x, lower, upper, basic } = this.tableau;
    for (const j of basic) {
      if (x[j] < lower[j] - control.tolerance) lower[j] = x[j] - control.perturbation(0);
      if (x[j] > upper[j] + control.tolerance) upper[j] = x[j] + control.perturbation(0);
    }
  }

  /** Widens the bounds of the basic variables, so that ties in the ratio test become rare. */
  private perturb(): void {
    const { lower, upper, basic } = this.tableau;
    for (const j of basic) {
      lower[j] -= this.control.perturbation(lower[j]);
      upper[j] += this.control.perturbation(upper[j]);
    }
    this.stall = 0;
  }

  private refresh(): void {
    this.tableau.refactorAtVertex();
    this.tableau.computePrimal();
    this.tableau.computeDual();
    this.widenViolatedBounds();
  }

  /** Returns false, with nothing changed, if the pivot cannot be trusted. */
  private pivot(position: number, entering: number, direction: number): boolean {
    const { tableau } = this;
    const { x, lower, upper, d, trueLower, trueUpper } = tableau;
    const leaver = tableau.basic[position];
    const entry = tableau.column.values[position];
    const room = roomAt(tableau, position, direction);
    tableau.computeRow(position);
    if (tableau.updates > 0 && !pivotsAgree(tableau.row.values[entering], entry)) return false;
    if (!tableau.exchange(position, entering, direction * Math.max(0, room))) return false;

    const toUpper = direction * entry < 0;
    // Harris's test lets a value be slightly out of bounds, which would step backwards.
    if (room < 0) (toUpper ? upper : lower)[leaver] = x[leaver];
    this.stall = room > ZERO_STEP ? 0 : this.stall + 1;
    tableau.rest(leaver, toUpper);
    if (trueLower[leaver] === trueUpper[leaver]) tableau.move[leaver] = STILL;
    tableau.stepDual(leaver, d[entering] / entry);
    d[entering] = 0;
    this.updateWeights(entering, leaver, entry);
    return true;
  }

  private updateWeights(entering: number, leaver: number, entry: number): void {
    const { weights } = this;
    const { values, index, count } = this.tableau.row;
    const pivotal = weights[entering] / (entry * entry);
    if (pivotal > LARGEST_WEIGHT) {
      weights.fill(1);
      return;
    }
    for (let k = 0; k < count; k++) {
      const j = index[k];
      const weight = pivotal * values[j] * values[j];
      if (weight > weights[j]) weights[j] = weight;
    }
    weights[leaver] = Math.max(1, pivotal);
  }
}
