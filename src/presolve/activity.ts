/**
 * For each row, one extreme of `Σ a_ij x_j` over the columns' bounds, kept up to date as terms come and go. The sums
 * are compensated, so a huge term leaves no trace when it goes.
 */
export class Activity {
  private readonly sums: Float64Array;
  private readonly infiniteTerms: Int32Array;

  /** @param infinity the value of a row with an infinite term */
  constructor(
    rows: number,
    private readonly infinity: number,
  ) {
    this.sums = new Float64Array(2 * rows);
    this.infiniteTerms = new Int32Array(rows);
  }

  /** Adds a term if `sign` is 1, and takes it away if -1. */
  count(row: number, term: number, sign: number): void {
    if (term === 0) return;
    if (term === this.infinity) {
      this.infiniteTerms[row] += sign;
      return;
    }
    const { sums } = this;
    const before = sums[2 * row];
    const change = sign * term;
    const after = before + change;
    const applied = after - before;
    sums[2 * row] = after;
    sums[2 * row + 1] += before - (after - applied) + (change - applied);
  }

  of(row: number): number {
    return this.infiniteTerms[row] > 0 ? this.infinity : this.sums[2 * row] + this.sums[2 * row + 1];
  }

  /** The row's extreme, without one of its terms, less `bound`. Large parts cancel before anything is rounded. */
  beyond(row: number, bound: number, term = 0): number {
    if (!Number.isFinite(bound)) return -bound;
    const infinite = term === this.infinity;
    if (this.infiniteTerms[row] > (infinite ? 1 : 0)) return this.infinity;
    const sum = this.sums[2 * row];
    const change = infinite ? 0 : -term;
    const rest = sum + change;
    const applied = rest - sum;
    return rest - bound + (sum - (rest - applied) + (change - applied) + this.sums[2 * row + 1]);
  }
}
