import type { Arena } from "./arena.js";
import type { LinkedMatrix } from "./linked-matrix.js";
import { isPrecise } from "./tolerances.js";

/** The two extremes of a row's activity. Each has the slot `2 · row + extreme`. */
export const LEAST = 0;
export const MOST = 1;

/**
 * For each row, the extremes of `Σ a_ij x_j` over the columns' bounds, kept up to date as terms come and go. The sums
 * are compensated, so a huge term leaves no trace when it goes.
 */
export class Activities {
  /** The sum of a slot's finite terms at `2 · slot`, and its rounding error at `2 · slot + 1`. */
  readonly sums: Float64Array;
  readonly infiniteTerms: Int32Array;

  /** @param absolute whether a term that is not precise counts as infinite, so that nothing rests on it */
  constructor(
    private readonly matrix: LinkedMatrix,
    private readonly lower: Float64Array,
    private readonly upper: Float64Array,
    private readonly absolute: boolean,
    arena: Arena,
  ) {
    this.sums = arena.float64(4 * matrix.rows.count);
    this.infiniteTerms = arena.int32(2 * matrix.rows.count);
    this.count(0, matrix.nonzeros, 1);
  }

  /** Adds the terms of the entries `from` to `to - 1` if `sign` is 1, and takes them away if -1. */
  count(from: number, to: number, sign: number): void {
    const { sums, infiniteTerms, lower, upper, absolute } = this;
    const { rowOf, columnOf, value } = this.matrix;
    for (let k = 2 * from; k < 2 * to; k++) {
      const entry = k >> 1;
      const bound = (k & 1 ? upper : lower)[columnOf[entry]];
      if (bound === 0) continue;
      const a = value[entry];
      const slot = 2 * rowOf[entry] + ((k & 1) ^ (a > 0 ? 0 : 1));
      const term = a * bound;
      const infinite = !Number.isFinite(term) || (absolute && !isPrecise(a, bound, term));
      // No branch is left out, since one that is first taken late costs the compiled code.
      infiniteTerms[slot] += (infinite ? 1 : 0) * sign;
      const change = sign * (infinite ? 0 : term);
      const before = sums[2 * slot];
      const after = before + change;
      const applied = after - before;
      sums[2 * slot] = after;
      sums[2 * slot + 1] += before - (after - applied) + (change - applied);
    }
  }

  /**
   * The row's extreme, without its term `a · level`, less `bound`. Large parts cancel before anything is rounded.
   */
  beyond(row: number, extreme: number, bound: number, a = 0, level = 0): number {
    const { sums } = this;
    const slot = 2 * row + extreme;
    const term = a * level;
    const infinite = !Number.isFinite(term) || (this.absolute && !isPrecise(a, level, term));
    const sum = sums[2 * slot];
    const change = -(infinite ? 0 : term);
    const rest = sum + change;
    const applied = rest - sum;
    const excess = rest - bound + (sum - (rest - applied) + (change - applied) + sums[2 * slot + 1]);
    const unlimited = this.infiniteTerms[slot] > (infinite ? 1 : 0);
    const infinity = (2 * extreme - 1) * Infinity;
    return Number.isFinite(bound) && unlimited ? infinity : excess;
  }
}
