import type { Problem } from "../model/problem.js";
import { type SparseMatrix, transpose } from "../model/sparse-matrix.js";
import { FEASIBILITY, INTEGRALITY, roundingError } from "./tolerances.js";

/** A continuous bound is tightened only by this share of its range or more, or propagation would never end. */
const WORTHWHILE_SHARE = 0.1;
/** A derived bound is of no use if it is this far both from zero and from the column's other bound. */
const LARGEST_DERIVED = 1e7;
/** One propagation reads the matrix at most this often. */
const MOST_PASSES = 4;
/** The share of a row's terms by which its running sums may have drifted. */
const DRIFT = 1e-9;

function finite(bound: number): number {
  return bound > -Infinity && bound < Infinity ? bound : 0;
}

/** The bounds of the columns at the present node, with a trail to undo them by, and what the rows imply for them. */
export class Domain {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rows: SparseMatrix;
  /** A column and its bounds before a change, for each change. */
  private readonly trail: number[] = [];
  private readonly changed: number[] = [];
  private readonly listed: Uint8Array;
  private readonly queue: number[] = [];
  private readonly queued: Uint8Array;
  /** 1 for a row of whole numbers over integer columns, whose sums are exact up to 2⁵³. */
  readonly whole: Uint8Array;
  /** The entries read so far. */
  work = 0;
  /**
   * The slack of each row's upper bound (at `2i`) and lower bound (at `2i + 1`), less its widest term. Only a side where
   * that is negative can imply anything. These are running sums, which choose the rows to read and prove nothing.
   */
  private readonly room: Float64Array;

  constructor(
    private readonly problem: Problem,
    readonly integer: Uint8Array,
  ) {
    this.lower = problem.lower.map((bound, j) => (integer[j] ? Math.ceil(bound - FEASIBILITY) + 0 : bound));
    this.upper = problem.upper.map((bound, j) => (integer[j] ? Math.floor(bound + FEASIBILITY) : bound));
    this.rows = transpose(problem.matrix);
    const { start, index, value } = this.rows;
    this.whole = new Uint8Array(problem.matrix.rows).fill(1);
    this.room = new Float64Array(2 * problem.matrix.rows);
    for (let i = 0; i < this.whole.length; i++) {
      let [least, most, widest, size] = [0, 0, 0, 0];
      for (let p = start[i]; p < start[i + 1]; p++) {
        const j = index[p];
        const a = value[p];
        if (!integer[j] || !Number.isInteger(a)) this.whole[i] = 0;
        least += a * finite(a > 0 ? this.lower[j] : this.upper[j]);
        most += a * finite(a > 0 ? this.upper[j] : this.lower[j]);
        widest = Math.max(widest, Math.abs(a) * (this.upper[j] - this.lower[j]));
        size += Math.abs(a) * Math.max(-this.lower[j], this.upper[j]);
      }
      if (!this.whole[i] || size > Number.MAX_SAFE_INTEGER / 4) widest += DRIFT * size;
      this.room[2 * i] = problem.rowUpper[i] === Infinity ? Infinity : problem.rowUpper[i] - least - widest;
      this.room[2 * i + 1] = problem.rowLower[i] === -Infinity ? Infinity : most - problem.rowLower[i] - widest;
    }
    this.listed = new Uint8Array(integer.length);
    this.queued = new Uint8Array(problem.matrix.rows).fill(1);
    for (let i = 0; i < problem.matrix.rows; i++) this.queue.push(i);
  }

  /** What `undo` returns to. */
  get mark(): number {
    return this.trail.length;
  }

  /** Whether every integer column has one value left. */
  isFixed(): boolean {
    return this.integer.every((integer, j) => !integer || this.lower[j] === this.upper[j]);
  }

  isBinary(j: number): boolean {
    return this.integer[j] === 1 && this.lower[j] === 0 && this.upper[j] === 1;
  }

  /** The columns whose bounds have changed since a mark, in order. Some appear twice. */
  changedSince(mark: number): number[] {
    const columns: number[] = [];
    for (let k = mark; k < this.trail.length; k += 3) columns.push(this.trail[k]);
    return columns;
  }

  /** A problem with these bounds on its integer columns. */
  bounded(problem: Problem): Problem {
    return {
      ...problem,
      lower: problem.lower.map((bound, j) => (this.integer[j] ? this.lower[j] : bound)),
      upper: problem.upper.map((bound, j) => (this.integer[j] ? this.upper[j] : bound)),
    };
  }

  /** Restricts and propagates. Returns false, changing nothing, if no point would be left. */
  tryWithin(j: number, lower: number, upper: number): boolean {
    const { mark } = this;
    if (this.restrict(j, lower, upper) && this.propagate()) return true;
    this.undo(mark);
    return false;
  }

  undo(mark: number): void {
    const { trail, queue } = this;
    for (let k = trail.length - 3; k >= mark; k -= 3) this.assign(trail[k], trail[k + 1], trail[k + 2], false);
    trail.length = mark;
    for (const i of queue) this.queued[i] = 0;
    queue.length = 0;
  }

  /** Intersects a column's bounds with these. Returns false, changing nothing, if no value would be left. */
  restrict(j: number, lower: number, upper: number): boolean {
    lower = Math.max(lower, this.lower[j]);
    upper = Math.min(upper, this.upper[j]);
    if (lower > upper) return false;
    if (lower === this.lower[j] && upper === this.upper[j]) return true;
    this.trail.push(j, this.lower[j], this.upper[j]);
    this.assign(j, lower, upper, true);
    return true;
  }

  /** Tightens bounds by the rows that changes have touched. Returns false if a row cannot hold. */
  propagate(): boolean {
    const { queue, queued } = this;
    const { start, index } = this.rows;
    let feasible = true;
    for (let k = 0, budget = MOST_PASSES * index.length + 1000; k < queue.length; k++) {
      const i = queue[k];
      if (feasible && budget > 0) {
        feasible = this.propagateRow(i);
        budget -= start[i + 1] - start[i];
        this.work += start[i + 1] - start[i];
      }
      queued[i] = 0;
    }
    queue.length = 0;
    return feasible;
  }

  private assign(j: number, lower: number, upper: number, queues: boolean): void {
    if (lower !== this.lower[j]) this.shiftRooms(j, 1, finite(lower) - finite(this.lower[j]), queues);
    if (upper !== this.upper[j]) this.shiftRooms(j, -1, finite(this.upper[j]) - finite(upper), queues);
    this.lower[j] = lower;
    this.upper[j] = upper;
    if (this.integer[j] && this.listed[j] === 0) {
      this.listed[j] = 1;
      this.changed.push(j);
    }
  }

  /** For a column whose lower bound (`sign` 1) or upper bound (−1) moves inwards by `distance`. */
  private shiftRooms(j: number, sign: number, distance: number, queues: boolean): void {
    const { room, queued } = this;
    const { start, index, value } = this.problem.matrix;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const i = index[p];
      const side = sign * value[p] > 0 ? 2 * i : 2 * i + 1;
      room[side] -= Math.abs(value[p]) * distance;
      if (!queues || room[side] >= 0 || queued[i] === 1) continue;
      queued[i] = 1;
      this.queue.push(i);
    }
    this.work += start[j + 1] - start[j];
  }

  /** Hands over the integer columns whose bounds have changed since the last call. */
  takeChanged(take: (j: number) => void): void {
    for (const j of this.changed) {
      this.listed[j] = 0;
      take(j);
    }
    this.changed.length = 0;
  }

  private propagateRow(i: number): boolean {
    const { rowLower, rowUpper } = this.problem;
    return (
      (this.room[2 * i] >= 0 || this.propagateSide(i, 1, rowUpper[i])) &&
      (this.room[2 * i + 1] >= 0 || this.propagateSide(i, -1, -rowLower[i]))
    );
  }

  /** For `sign · row ≤ limit`. */
  private propagateSide(i: number, sign: number, limit: number): boolean {
    const { lower, upper } = this;
    const { start, index, value } = this.rows;
    let least = 0;
    let size = Math.abs(limit);
    let widest = 0;
    let unlimited = -1;
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const j = index[p];
      const a = sign * value[p];
      const term = a * (a > 0 ? lower[j] : upper[j]);
      if (term === -Infinity) {
        if (unlimited >= 0) return true;
        unlimited = p;
        continue;
      }
      least += term;
      size += Math.abs(term);
      const width = Math.abs(a) * (upper[j] - lower[j]);
      if (width > widest) widest = width;
    }
    const exact = this.whole[i] === 1 && Number.isInteger(limit) && size <= Number.MAX_SAFE_INTEGER;
    const slack = limit - least + (exact ? 0 : roundingError(start[i + 1] - start[i], size));
    if (unlimited >= 0) return this.limitTerm(index[unlimited], sign * value[unlimited], slack);
    if (slack < -FEASIBILITY) return false;
    if (slack >= widest) return true;
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const j = index[p];
      const a = sign * value[p];
      if (Math.abs(a) * (upper[j] - lower[j]) > slack && lower[j] < upper[j])
        this.limitTerm(j, a, slack + a * (a > 0 ? lower[j] : upper[j]));
    }
    return true;
  }

  /** For `a · x_j ≤ limit`. */
  private limitTerm(j: number, a: number, limit: number): boolean {
    const bound = (this.integer[j] ? limit + FEASIBILITY : limit) / a;
    const range = a > 0 ? bound - this.lower[j] : this.upper[j] - bound;
    if (!(Math.min(Math.abs(bound), range) < LARGEST_DERIVED)) return true;
    if (this.integer[j]) {
      return a > 0 ? this.restrict(j, -Infinity, Math.floor(bound)) : this.restrict(j, Math.ceil(bound) + 0, Infinity);
    }
    const gain = a > 0 ? this.upper[j] - bound : bound - this.lower[j];
    if (gain < Math.max(INTEGRALITY, WORTHWHILE_SHARE * Math.min(this.upper[j] - this.lower[j], LARGEST_DERIVED)))
      return true;
    // Crossing by a rounding error proves nothing: the relaxation decides.
    if (a > 0) this.restrict(j, -Infinity, bound);
    else this.restrict(j, bound, Infinity);
    return true;
  }
}
