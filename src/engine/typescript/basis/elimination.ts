import type { SparseMatrix } from "../../../model/sparse-matrix.js";
import { CountLists } from "./count-lists.js";
import { type Allowance, Lines } from "./lines.js";
import { NEGLIGIBLE, SMALLEST_PIVOT } from "./tolerances.js";

/** A longer search finds little less fill. */
const SEARCHED_LINES = 4;
const SPARE_ROOM = 2;
const WORK_PER_PIVOT = 40;
const WORK_BETWEEN_POLLS = 1e6;

/** Where an elimination puts `B = L D U`, in the order of the pivots. A pivot's place in that order is its slot. */
export interface Pivots {
  readonly rowOf: Int32Array;
  readonly positionOf: Int32Array;
  readonly diagonal: Float64Array;
  readonly slotOfRow: Int32Array;
  readonly slotOfPosition: Int32Array;
  /** The columns of `L`, indexed by row. */
  readonly lower: Lines;
  /** The rows of `U`, indexed by position. */
  readonly upper: Lines;
}

/** Markowitz's elimination: each pivot is chosen for low fill among the entries that are large in their column. */
export class Elimination {
  /** The least size of a pivot against its column. */
  threshold = 0.1;
  work = 0;
  private readonly columns: Lines;
  private readonly rows: Lines;
  private readonly columnLists: CountLists;
  private readonly rowLists: CountLists;
  /** The largest magnitude in each column, or -1 if unknown. */
  private readonly sizes: Float64Array;
  private readonly multipliers: Float64Array;
  /** The last column in which an update met each row. */
  private readonly seenIn: Int32Array;
  private slots = 0;
  private bestRow = -1;
  private bestColumn = -1;
  private bestFill = Infinity;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly pivots: Pivots,
    private readonly limits: Allowance,
  ) {
    const m = matrix.rows;
    this.columns = new Lines(m, limits);
    this.rows = new Lines(m, limits);
    this.columnLists = new CountLists(m);
    this.rowLists = new CountLists(m);
    this.sizes = new Float64Array(m);
    this.multipliers = new Float64Array(m);
    this.seenIn = new Int32Array(m);
  }

  /** Returns the rank, or -1 at `mostWork`. Dependent columns are overwritten with unit columns, which take the last slots. */
  run(basic: Int32Array, mostWork: number): number {
    const { rows: m, columns: n } = this.matrix;
    const { slotOfRow, slotOfPosition, lower, upper } = this.pivots;
    slotOfRow.fill(-1);
    slotOfPosition.fill(-1);
    this.multipliers.fill(0);
    lower.clear();
    upper.clear();
    this.slots = this.work = 0;
    this.load(basic);
    for (let nextPoll = WORK_BETWEEN_POLLS; this.slots < m && this.search();) {
      this.pivot(this.bestRow, this.bestColumn);
      if (this.work > mostWork) return -1;
      if (this.work < nextPoll) continue;
      this.limits.poll();
      nextPoll = this.work + WORK_BETWEEN_POLLS;
    }
    const rank = this.slots;
    for (let i = 0, j = 0; this.slots < m; i++) {
      if (slotOfRow[i] >= 0) continue;
      while (slotOfPosition[j] >= 0) j++;
      basic[j] = n + i;
      this.record(i, j, 1, 0, 0);
    }
    return rank;
  }

  /** Unit columns go first, so that none is left whose row has a pivot. Their rows of `U` are those of `B`. */
  private load(basic: Int32Array): void {
    const { rows: m, columns: n, start, index, value } = this.matrix;
    const { rows, columns, pivots } = this;
    columns.clear();
    for (let j = 0; j < m; j++) {
      const column = basic[j];
      columns.open(j, column < n ? start[column + 1] - start[column] + SPARE_ROOM : 0);
      if (column < n) for (let p = start[column]; p < start[column + 1]; p++) columns.push(j, index[p], value[p]);
      this.work += WORK_PER_PIVOT / 2 + 6 * columns.length(j);
    }
    rows.transpose(columns, m, SPARE_ROOM);
    for (let j = 0; j < m; j++) {
      const i = basic[j] - n;
      if (i < 0 || pivots.slotOfRow[i] >= 0) continue;
      const k = this.record(i, j, 1, 0, rows.length(i));
      for (let p = rows.start[i]; p < rows.end[i]; p++) pivots.upper.push(k, rows.index[p], rows.value[p]);
    }
    this.columnLists.clear();
    this.rowLists.clear();
    this.sizes.fill(-1);
    for (let j = 0; j < m; j++) {
      for (let p = columns.end[j] - 1; p >= columns.start[j]; p--) {
        if (pivots.slotOfRow[columns.index[p]] >= 0) columns.erase(j, p);
      }
      if (pivots.slotOfPosition[j] < 0) this.columnLists.file(j, columns.length(j));
      if (pivots.slotOfRow[j] < 0) this.rowLists.file(j, rows.length(j));
    }
  }

  private record(i: number, j: number, pivot: number, lowerRoom: number, upperRoom: number): number {
    const { pivots } = this;
    const k = this.slots++;
    pivots.slotOfRow[i] = pivots.slotOfPosition[j] = k;
    pivots.rowOf[k] = i;
    pivots.positionOf[k] = j;
    pivots.diagonal[k] = pivot;
    pivots.lower.open(k, lowerRoom);
    pivots.upper.open(k, upperRoom);
    return k;
  }

  private search(): boolean {
    const m = this.matrix.rows;
    const { columnLists, rowLists } = this;
    this.bestFill = Infinity;
    for (let count = 1, searched = 0; count <= m; count++) {
      const unbeatable = (count - 1) ** 2;
      for (let j = columnLists.first(count); j < m;) {
        const next = columnLists.next[j];
        this.searchColumn(j);
        if (this.bestFill === Infinity) columnLists.remove(j);
        else if (++searched >= SEARCHED_LINES || this.bestFill <= unbeatable) return true;
        j = next;
      }
      for (let i = rowLists.first(count); i < m;) {
        const next = rowLists.next[i];
        this.searchRow(i);
        // A line with no safe pivot is not searched again until it changes.
        if (this.bestFill === Infinity) rowLists.remove(i);
        else if (++searched >= SEARCHED_LINES || this.bestFill <= unbeatable) return true;
        i = next;
      }
    }
    return this.bestFill < Infinity;
  }

  private searchColumn(j: number): void {
    const { columns, rows } = this;
    for (let p = columns.start[j], end = columns.end[j]; p < end; p++) {
      const i = columns.index[p];
      const fill = (columns.length(j) - 1) * (rows.length(i) - 1);
      if (fill < this.bestFill) this.consider(i, j, p, fill);
    }
  }

  private searchRow(i: number): void {
    const { columns, rows } = this;
    for (let p = rows.start[i], end = rows.end[i]; p < end; p++) {
      const j = rows.index[p];
      const fill = (columns.length(j) - 1) * (rows.length(i) - 1);
      if (fill < this.bestFill) this.consider(i, j, columns.find(j, i), fill);
    }
  }

  private consider(i: number, j: number, at: number, fill: number): void {
    const { sizes } = this;
    const { start, end, value } = this.columns;
    if (sizes[j] < 0) for (let p = start[j]; p < end[j]; p++) sizes[j] = Math.max(sizes[j], Math.abs(value[p]));
    if (!(sizes[j] >= SMALLEST_PIVOT && Math.abs(value[at]) >= this.threshold * sizes[j])) return;
    this.bestRow = i;
    this.bestColumn = j;
    this.bestFill = fill;
  }

  private pivot(row: number, column: number): void {
    const { columns, rows, multipliers } = this;
    const { lower, upper } = this.pivots;
    const at = columns.find(column, row);
    const pivot = columns.value[at];
    columns.erase(column, at);
    rows.erase(row, rows.find(row, column));
    const k = this.record(row, column, pivot, columns.length(column), rows.length(row));
    this.columnLists.remove(column);
    this.rowLists.remove(row);
    for (let p = columns.start[column]; p < columns.end[column]; p++) {
      const i = columns.index[p];
      lower.push(k, i, (multipliers[i] = columns.value[p] / pivot));
      rows.erase(i, rows.find(i, column));
      rows.reserve(i, rows.length(row));
      this.seenIn[i] = -1;
    }
    for (let p = rows.start[row]; p < rows.end[row]; p++) {
      const j = rows.index[p];
      const q = columns.find(j, row);
      const entry = columns.value[q];
      columns.erase(j, q);
      upper.push(k, j, entry / pivot);
      if (lower.length(k) > 0) this.subtract(k, entry, j);
      this.sizes[j] = -1;
      this.columnLists.file(j, columns.length(j));
      this.work += 8 + columns.length(j) + lower.length(k);
    }
    for (let p = lower.start[k]; p < lower.end[k]; p++) {
      const i = lower.index[p];
      multipliers[i] = 0;
      this.rowLists.file(i, rows.length(i));
    }
    this.work += WORK_PER_PIVOT;
  }

  /** Subtracts `factor` times column `k` of `L` from the active column `j`. */
  private subtract(k: number, factor: number, j: number): void {
    const { columns, rows, multipliers, seenIn } = this;
    const { lower } = this.pivots;
    columns.reserve(j, lower.length(k));
    const { index, value } = columns;
    for (let p = columns.end[j] - 1, start = columns.start[j]; p >= start; p--) {
      const i = index[p];
      seenIn[i] = j;
      if (Math.abs((value[p] -= multipliers[i] * factor)) < NEGLIGIBLE && multipliers[i] !== 0) {
        columns.erase(j, p);
        rows.erase(i, rows.find(i, j));
      }
    }
    for (let p = lower.start[k], end = lower.end[k]; p < end; p++) {
      const i = lower.index[p];
      if (seenIn[i] === j) continue;
      columns.push(j, i, -multipliers[i] * factor);
      rows.push(i, j, 0);
    }
  }
}
