/** A side that gains nothing still lets the other side count. */
const LEAST_GAIN = 1e-5;
/** What failures and deductions count for, beside the objective. They decide where that says nothing. */
const FAILURE_WEIGHT = 1e-3;
const DEDUCTION_WEIGHT = 1e-3;

/** The average effect of moving each column by one, down or up. */
class Averages {
  /** Down at `2j`, up at `2j + 1`. The last two are over all columns. */
  private readonly sums: Float64Array;
  private readonly counts: Int32Array;

  constructor(private readonly columns: number) {
    this.sums = new Float64Array(2 * columns + 2);
    this.counts = new Int32Array(2 * columns + 2);
  }

  /** @param distance negative is down */
  record(column: number, distance: number, gain: number): void {
    const rate = Math.max(0, gain) / Math.abs(distance);
    if (!Number.isFinite(rate)) return;
    const up = Number(distance > 0);
    this.sums[2 * column + up] += rate;
    this.counts[2 * column + up]++;
    this.sums[2 * this.columns + up] += rate;
    this.counts[2 * this.columns + up]++;
  }

  /** The expected effect. A column without a record is taken for an average one. */
  gain(column: number, distance: number): number {
    const { sums, counts } = this;
    const up = Number(distance > 0);
    const k = 2 * (counts[2 * column + up] > 0 ? column : this.columns) + up;
    return Math.abs(distance) * (counts[k] > 0 ? sums[k] / counts[k] : 1);
  }

  /** The product of the two sides' expected effects, from 0 to 1, where a half is that of an average column. */
  score(column: number, down: number, up: number): number {
    const typical = this.gain(this.columns, -0.5) + this.gain(this.columns, 0.5);
    if (typical === 0) return 0;
    const product = (this.gain(column, down) / typical + LEAST_GAIN) * (this.gain(column, up) / typical + LEAST_GAIN);
    return product / (product + 0.25);
  }

  /** Takes over the records of some of another's columns. */
  copy(from: Averages, columns: Int32Array): void {
    for (let k = 0; k < this.sums.length; k++) {
      const source = 2 * (k >> 1 < columns.length ? columns[k >> 1] : from.columns) + (k & 1);
      this.sums[k] = from.sums[source];
      this.counts[k] = from.counts[source];
    }
  }

  observations(column: number): number {
    return Math.min(this.counts[2 * column], this.counts[2 * column + 1]);
  }
}

/** What branching on each column has achieved so far. */
export class Pseudocosts {
  /** The rise of the objective, per unit of distance. */
  readonly objective: Averages;
  /** How often the node was infeasible. */
  readonly failures: Averages;
  /** How many bounds propagation tightened. */
  readonly deductions: Averages;

  constructor(columns: number) {
    this.objective = new Averages(columns);
    this.failures = new Averages(columns);
    this.deductions = new Averages(columns);
  }

  /** A copy for a problem that has only these columns. */
  of(columns: Int32Array): Pseudocosts {
    const kept = new Pseudocosts(columns.length);
    for (const kind of ["objective", "failures", "deductions"] as const) kept[kind].copy(this[kind], columns);
    return kept;
  }

  /** How good it looks to branch on a column at a fractional value. */
  score(column: number, value: number): number {
    return (
      this.objective.score(column, Math.floor(value) - value, Math.ceil(value) - value) +
      FAILURE_WEIGHT * this.failures.score(column, -1, 1) +
      DEDUCTION_WEIGHT * this.deductions.score(column, -1, 1)
    );
  }
}
