import { LEAST, MOST } from "../activities.js";
import { impliedLower, impliedUpper, roundingSlack } from "../implied-bounds.js";
import { NONE } from "../linked-matrix.js";
import { HUGE_BOUND, INTEGER_CONTRADICTION, isSharp } from "../tolerances.js";
import { INTEGER, type Workspace } from "../workspace.js";
import { requireSatisfiable } from "./redundant-row.js";

/** One bound implies the next along a path of a network, but around a cycle they can shrink without end. */
const MOST_ROUNDS = 5;
const WORTHWHILE_SHARE = 0.1;

/**
 * Tightens the bounds and coefficients of integer columns. That cuts off no integer point, and an integer problem has
 * no duals, so there is nothing to undo.
 */
export function tightenIntegerRows(work: Workspace): void {
  if (!work.original.integer) return;
  for (let round = 0; round < MOST_ROUNDS && tightenSwitchedColumns(work); round++);
  const { rows, columnOf } = work.matrix;
  for (let row = 0; row < rows.count; row++) {
    if (rows.size[row] === 0) continue;
    work.spend(rows.size[row]);
    requireSatisfiable(work, row);
    for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) {
      if (work.kind[columnOf[p]] & INTEGER) tightenBounds(work, p);
    }
    if (work.rowLower[row] === -Infinity) tightenCoefficients(work, row, 1);
    else if (work.rowUpper[row] === Infinity) tightenCoefficients(work, row, -1);
  }
}

/** Whether a continuous column shares a row with an integer column alone, as in `x ≤ M·y`. */
function isSwitched(work: Workspace, column: number): boolean {
  const { rows, columns, rowOf, columnOf } = work.matrix;
  for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) {
    const first = rows.first[rowOf[p]];
    if (rows.size[rowOf[p]] === 2 && work.kind[columnOf[first + rows.next[first] - p]] & INTEGER) return true;
  }
  return false;
}

/** Gives switched columns the upper bounds that their rows imply, to which `M` then shrinks. Returns whether any fell. */
function tightenSwitchedColumns(work: Workspace): boolean {
  const { columns } = work.matrix;
  let tightened = false;
  for (let column = 0; column < columns.count; column++) {
    work.spend(columns.size[column]);
    if (work.kind[column] & INTEGER || !isSwitched(work, column)) continue;
    const lower = work.lower[column];
    let upper = Infinity;
    for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) upper = Math.min(upper, impliedUpper(work, p));
    const range = upper - lower;
    if (!(
      range > INTEGER_CONTRADICTION &&
      range < Math.min(HUGE_BOUND, (1 - WORTHWHILE_SHARE) * (work.upper[column] - lower))
    ))
      continue;
    work.setBounds(column, lower, upper);
    tightened = true;
  }
  return tightened;
}

function tightenBounds(work: Workspace, entry: number): void {
  const column = work.matrix.columnOf[entry];
  const least = impliedLower(work, entry);
  const most = impliedUpper(work, entry);
  const lower = Math.abs(least) < HUGE_BOUND ? least - roundingSlack(work, entry, least) : -Infinity;
  const upper = Math.abs(most) < HUGE_BOUND ? most + roundingSlack(work, entry, most) : Infinity;
  const within = (bound: number): number => Math.max(work.lower[column], Math.min(bound, work.upper[column]));
  work.setBounds(column, within(lower), within(upper));
}

/**
 * In `side · aᵀx ≤ b`, whose activity can pass `b` by `excess`, an integer column with a larger coefficient than that
 * makes the row redundant one step from its bound. The coefficient `excess` does the same, with a tighter relaxation.
 */
function tightenCoefficients(work: Workspace, row: number, side: number): void {
  const { rows, columnOf, value } = work.matrix;
  const limits = side > 0 ? work.rowUpper : work.rowLower;
  const excess = side * work.activities.beyond(row, side > 0 ? MOST : LEAST, limits[row]);
  if (!(excess > INTEGER_CONTRADICTION) || !isSharp(excess)) return;
  for (let p = rows.first[row], next; p !== NONE; p = next) {
    next = rows.next[p];
    const column = columnOf[p];
    const a = value[p];
    if (!(work.kind[column] & INTEGER) || Math.abs(a) - INTEGER_CONTRADICTION <= excess) continue;
    const bound = side * a > 0 ? work.upper[column] : work.lower[column];
    const tightened = Math.sign(a) * excess;
    // The old term leaves the bound before the new one joins it, so that a big M does not round the new one away.
    if (
      !work.isPreciseUpdate(limits[row], -a, bound) ||
      !work.isPreciseUpdate(limits[row] - a * bound, tightened, bound)
    )
      continue;
    work.removeEntry(p);
    work.addToEntry(row, column, tightened, 1);
    work.shiftRow(row, -a, bound);
    work.shiftRow(row, tightened, bound);
  }
}
