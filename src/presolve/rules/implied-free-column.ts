import { isBoundImplied } from "../implied-bounds.js";
import { NONE } from "../linked-matrix.js";
import { PIVOT_THRESHOLD } from "../tolerances.js";
import type { Workspace } from "../workspace.js";
import { isSubstitutable, substitute } from "./substitution.js";

/** The entries that one substitution may add, net of those that it removes. A row less is worth a few. */
const FILL_LIMIT = 10;

/** How far a row's entries may outgrow those it was given. A chain of safe pivots can multiply them without end. */
const GROWTH_LIMIT = 100;

/** The most entries that one substitution may update, which bounds its time. */
const UPDATE_LIMIT = 2000;

/**
 * The bound at which the pivot's row can be held as an equation, or NaN. The column being free, its reduced cost is
 * zero; if the cost and the other rows' duals then settle the sign of this row's dual, they settle its side too.
 */
function heldSide(work: Workspace, pivot: number): number {
  const { columns, rowOf, columnOf, value } = work.matrix;
  const row = rowOf[pivot];
  if (work.isEquation(row)) return work.rowLower[row];
  const column = columnOf[pivot];
  let positive = work.cost[column] * value[pivot] > 0;
  let negative = work.cost[column] * value[pivot] < 0;
  for (let p = columns.first[column]; p !== NONE && !(positive && negative); p = columns.next[p]) {
    if (p === pivot) continue;
    const opposite = value[p] > 0 !== value[pivot] > 0;
    if ((opposite ? work.rowLower : work.rowUpper)[rowOf[p]] !== (opposite ? -Infinity : Infinity)) positive = true;
    if ((opposite ? work.rowUpper : work.rowLower)[rowOf[p]] !== (opposite ? Infinity : -Infinity)) negative = true;
  }
  const lower = work.rowLower[row];
  const upper = work.rowUpper[row];
  if (!negative && lower !== -Infinity && (positive || -lower <= upper)) return lower;
  return !positive && upper !== Infinity ? upper : NaN;
}

/** The entry in the shortest row that can be solved for the column safely, or `NONE`. */
function choosePivot(work: Workspace, column: number): number {
  const { matrix } = work;
  const { rows, columns, rowOf, value } = matrix;
  const others = columns.size[column] - 1;
  const safe = PIVOT_THRESHOLD * matrix.largestIn(columns, column);
  let best = NONE;
  let shortest = UPDATE_LIMIT / others;
  for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) {
    const size = rows.size[rowOf[p]];
    if (size >= shortest || Number.isNaN(heldSide(work, p)) || !isSubstitutable(work, p)) continue;
    if (Math.abs(value[p]) < safe && Math.abs(value[p]) < PIVOT_THRESHOLD * matrix.largestIn(rows, rowOf[p])) continue;
    best = p;
    shortest = size;
  }
  return best;
}

function updatesBy({ matrix }: Workspace, pivot: number): number {
  return (matrix.rows.size[matrix.rowOf[pivot]] - 1) * (matrix.columns.size[matrix.columnOf[pivot]] - 1);
}

function isFillAcceptable(work: Workspace, pivot: number): boolean {
  const { matrix } = work;
  const { rows, columns, rowOf, columnOf } = matrix;
  const row = rowOf[pivot];
  const column = columnOf[pivot];
  const updates = updatesBy(work, pivot);
  let allowed = Math.min(matrix.room, FILL_LIMIT + rows.size[row] + columns.size[column] - 1);
  work.spend(updates);
  if (updates <= allowed) return true;
  for (let q = columns.first[column]; q !== NONE; q = columns.next[q]) {
    if (q === pivot) continue;
    for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) {
      if (p !== pivot && matrix.find(rowOf[q], columnOf[p]) === NONE && --allowed < 0) return false;
    }
  }
  return true;
}

function isGrowthAcceptable(work: Workspace, pivot: number): boolean {
  const { rows, columns, rowOf, columnOf, value } = work.matrix;
  if (columns.size[columnOf[pivot]] === 1) return true;
  const ratio = work.matrix.largestIn(rows, rowOf[pivot]) / Math.abs(value[pivot]);
  const { rowScale } = work;
  for (let q = columns.first[columnOf[pivot]]; q !== NONE; q = columns.next[q]) {
    if (q !== pivot && ratio * Math.abs(value[q]) > GROWTH_LIMIT * rowScale[rowOf[q]]) return false;
  }
  return true;
}

/** Whether the column is in an equation, or only one row keeps it from moving some way that its cost allows. */
function mayHoldRow(work: Workspace, column: number): boolean {
  const { rowLower, rowUpper } = work;
  const { rowOf, value } = work.matrix;
  const { first, next } = work.matrix.columns;
  let upLocks = work.cost[column] > 0 ? 2 : 0;
  let downLocks = work.cost[column] < 0 ? 2 : 0;
  for (let p = first[column]; p !== NONE; p = next[p]) {
    const lower = rowLower[rowOf[p]];
    const upper = rowUpper[rowOf[p]];
    if (lower === upper) return true;
    const below = lower > -Infinity ? 1 : 0;
    const above = upper < Infinity ? 1 : 0;
    const rises = value[p] > 0;
    upLocks += rises ? above : below;
    downLocks += rises ? below : above;
  }
  return Math.min(upLocks, downLocks) < 2;
}

function pivotIfImpliedFree(work: Workspace, column: number): number {
  work.spend(work.matrix.columns.size[column]);
  const free = mayHoldRow(work, column) && isBoundImplied(work, column, -1) && isBoundImplied(work, column, 1);
  return free ? choosePivot(work, column) : NONE;
}

/** A column that its rows keep within its bounds is as good as free, and leaves together with one of those rows. */
export function substituteIfImpliedFree(work: Workspace, column: number): void {
  const pivot = pivotIfImpliedFree(work, column);
  if (pivot === NONE || !isGrowthAcceptable(work, pivot) || !isFillAcceptable(work, pivot)) return;
  const side = heldSide(work, pivot);
  work.setRowBounds(work.matrix.rowOf[pivot], side, side);
  substitute(work, pivot);
}

/** One substitution often rules out the next, so the cheapest go first. */
export function substituteImpliedFreeColumns(work: Workspace): void {
  const { count, size } = work.matrix.columns;
  const keys = work.arena.float64(work.columnsLeft);
  let found = 0;
  for (let column = 0; column < count; column++) {
    const pivot = size[column] > 0 ? pivotIfImpliedFree(work, column) : NONE;
    if (pivot !== NONE) keys[found++] = updatesBy(work, pivot) * count + column;
  }
  keys.subarray(0, found).sort();
  for (let k = 0; k < found; k++) substituteIfImpliedFree(work, (keys[k] % count) | 0);
}
