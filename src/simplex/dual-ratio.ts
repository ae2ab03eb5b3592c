import { EITHER, type Tableau } from "./tableau.js";

/** A step is shortened rather than pivot on less than this share of the largest entry that it passes. */
const PIVOT_SHARE = 0.1;
const STEP_GROWTH = 8;

/**
 * The dual ratio test with bound flipping and Harris's tolerance. As the dual step grows, reduced costs reach zero one
 * after the other. A variable with two bounds can flip to the other and let the step go on, for as long as the leaving
 * variable stays violated.
 */
export class DualRatio {
  /** After `choose`, the first `flips` are the variables that flip. */
  readonly variables: Int32Array;
  flips = 0;
  /** The candidates' entries in the row, made positive, and how far their reduced costs are from the wrong sign. */
  private readonly sizes: Float64Array;
  private readonly slacks: Float64Array;
  private readonly groupEnds: Int32Array;
  /** The longest step that keeps the candidates that are not yet passed within the tolerance. */
  private bound = 0;
  /** What is left of the leaving variable's violation once the passed ones have flipped. */
  slope = 0;

  constructor(private readonly tableau: Tableau) {
    this.variables = new Int32Array(tableau.size);
    this.sizes = new Float64Array(tableau.size);
    this.slacks = new Float64Array(tableau.size);
    this.groupEnds = new Int32Array(tableau.size + 1);
  }

  /**
   * The entering variable for the tableau's `row`, or -1 if the dual step has no end.
   * @param excess by how much the leaving variable is above its upper bound; negative if it is below its lower
   */
  choose(excess: number, tolerance: number, smallestPivot: number): number {
    let count = this.collect(Math.sign(excess), tolerance, smallestPivot);
    this.slope = Math.abs(excess);
    if (count === 0) return -1;
    const firstBound = this.bound;
    if (count > STEP_GROWTH) count = this.narrow(count, Math.abs(excess), tolerance);
    this.bound = firstBound;
    this.slope = Math.abs(excess);
    let groups = 0;
    for (let passed = 0; passed < count && this.slope > 0;) {
      passed = this.groupEnds[++groups] = this.pass(passed, count, this.bound, tolerance);
    }
    return this.slope > tolerance ? -1 : this.pick(groups);
  }

  /** Finds the variables that block the step, but none beyond one that cannot flip. */
  private collect(sign: number, tolerance: number, smallestPivot: number): number {
    const { variables, sizes, slacks } = this;
    const { move, d, lower, upper } = this.tableau;
    const { values, index, count } = this.tableau.row;
    let blocking = 0;
    for (let k = 0; k < count; k++) {
      const j = index[k];
      const way = move[j];
      variables[blocking] = j;
      // A branch here would be mispredicted half of the time.
      blocking = (blocking + (+(way * values[j] * sign > smallestPivot) | +(way === EITHER))) | 0;
    }
    let found = 0;
    let bound = Infinity;
    let wall = Infinity;
    for (let k = 0; k < blocking; k++) {
      const j = variables[k];
      const size = Math.abs(values[j]);
      const slack = move[j] === EITHER ? Math.sign(sign * values[j]) * d[j] : move[j] * d[j];
      if (slack > wall * size || size <= smallestPivot) continue;
      const reach = (slack + tolerance) / size;
      if (reach < bound) bound = reach;
      if (reach < wall && upper[j] - lower[j] === Infinity) wall = reach;
      variables[found] = j;
      sizes[found] = size;
      slacks[found++] = slack;
    }
    this.bound = bound;
    return found;
  }

  /** Brings the candidates that the step can reach to the front, in a few passes, and returns their count. */
  private narrow(count: number, slope: number, tolerance: number): number {
    this.slope = slope;
    let passed = 0;
    for (let step = this.bound; passed < count && this.slope > 0; step = STEP_GROWTH * Math.max(step, this.bound)) {
      passed = this.pass(passed, count, step, tolerance);
    }
    return passed;
  }

  /** Moves the candidates that `step` reaches to `first` and on, and returns where they end. */
  private pass(first: number, count: number, step: number, tolerance: number): number {
    const { variables, sizes, slacks } = this;
    const { lower, upper } = this.tableau;
    let { slope } = this;
    let bound = Infinity;
    let end = first;
    // Widened so that rounding cannot keep out the candidate that defines the step.
    const reach = step + Math.abs(step) * 4 * Number.EPSILON;
    for (let k = first; k < count; k++) {
      const size = sizes[k];
      const slack = slacks[k];
      if (slack > reach * size) {
        if (slack + tolerance < bound * size) bound = (slack + tolerance) / size;
        continue;
      }
      const j = variables[k];
      slope -= size * (upper[j] - lower[j]);
      variables[k] = variables[end];
      sizes[k] = sizes[end];
      slacks[k] = slacks[end];
      variables[end] = j;
      sizes[end] = size;
      slacks[end++] = slack;
    }
    this.slope = slope;
    this.bound = bound;
    return end;
  }

  /** The largest entry of the last group that has a good one. */
  private pick(groups: number): number {
    const { sizes, groupEnds } = this;
    let largest = 0;
    for (let k = 0; k < groupEnds[groups]; k++) if (sizes[k] > largest) largest = sizes[k];
    const enough = Math.min(1, PIVOT_SHARE * largest);
    for (let group = groups; group > 0; group--) {
      let best = (this.flips = groupEnds[group - 1]);
      for (let k = best + 1; k < groupEnds[group]; k++) if (sizes[k] > sizes[best]) best = k;
      if (sizes[best] >= enough) return this.variables[best];
    }
    return -1;
  }
}
