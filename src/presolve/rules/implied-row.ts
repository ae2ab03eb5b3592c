import { impliedLower, impliedUpper } from "../implied-bounds.js";
import { NONE } from "../linked-matrix.js";
import type { Workspace } from "../workspace.js";

/** The rows of a column that are asked for a bound on it, which keeps the pass linear. */
const ROWS_ASKED = 48;

/** The bounds that rows put on their columns. Removing a row changes no other's, so the tightest is remembered. */
class ColumnLimits {
  /** At `2j` for the upper bound and `2j + 1` for the lower: the row that gives it plus 2, 1 for none, 0 if unknown. */
  private readonly source: Int32Array;
  private readonly limit: Float64Array;

  constructor(private readonly work: Workspace) {
    this.source = new Int32Array(2 * work.matrix.columns.count);
    this.limit = new Float64Array(2 * work.matrix.columns.count);
  }

  /** The tightest bound from above on `direction · x_j` that holds without this row. */
  without(row: number, column: number, direction: number): number {
    const { source, limit, work } = this;
    const slot = 2 * column + (direction > 0 ? 0 : 1);
    if (source[slot] === 0 || (source[slot] > 1 && work.rowGone[source[slot] - 2])) this.ask(slot, NONE);
    if (source[slot] - 2 !== row) return limit[slot];
    const tightest = limit[slot];
    const others = this.ask(slot, row);
    source[slot] = row + 2;
    limit[slot] = tightest;
    return others;
  }

  private ask(slot: number, skippedRow: number): number {
    const { work } = this;
    const { columns, rowOf } = work.matrix;
    const column = slot >> 1;
    let bound = slot & 1 ? -work.lower[column] : work.upper[column];
    let tightest = NONE;
    let asked = 0;
    for (let p = columns.first[column]; p !== NONE && asked < ROWS_ASKED; p = columns.next[p], asked++) {
      const implied = slot & 1 ? -impliedLower(work, p) : impliedUpper(work, p);
      if (!(implied < bound) || rowOf[p] === skippedRow) continue;
      bound = implied;
      tightest = rowOf[p];
    }
    work.spend(asked);
    this.source[slot] = tightest + 2;
    return (this.limit[slot] = bound);
  }
}

/** Whether `side · aᵀx ≤ limit` follows from the bounds that the other rows imply. */
function isImplied(work: Workspace, limits: ColumnLimits, row: number, side: number, limit: number): boolean {
  if (limit === Infinity) return true;
  const { rows, columnOf, value } = work.matrix;
  const enough = limit + work.rowNoise(row, limit);
  // Each term only adds to the least activity, so most rows are ruled out after a few.
  let reached = side > 0 ? work.least.of(row) : -work.most.of(row);
  let sum = 0;
  for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) {
    const a = side * value[p];
    const term = Math.abs(a) * limits.without(row, columnOf[p], a > 0 ? 1 : -1);
    sum += term;
    reached += term - a * (a > 0 ? work.lower : work.upper)[columnOf[p]];
    if (term === Infinity || reached > enough) return false;
  }
  return sum <= enough;
}

/** Removes the inequalities that are redundant, given the bounds that the other rows put on their columns. */
export function removeImpliedRows(work: Workspace): void {
  const limits = new ColumnLimits(work);
  for (let row = 0; row < work.matrix.rows.count; row++) {
    if (work.rowGone[row] || work.isEquation(row)) continue;
    if (isImplied(work, limits, row, 1, work.rowUpper[row]) && isImplied(work, limits, row, -1, -work.rowLower[row])) {
      work.removeRow(row);
    }
  }
}
