import { LEAST, MOST } from "../activities.js";
import { NONE } from "../linked-matrix.js";
import { NoOptimum } from "../presolved.js";
import { CONTRADICTION } from "../tolerances.js";
import type { Workspace } from "../workspace.js";

/** `Σ|a_ij x_j|` where the row's activity is least (`side` -1) or most (1). */
function extremeSize(work: Workspace, row: number, side: number): number {
  const { rows, columnOf, value } = work.matrix;
  let size = 0;
  for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) {
    size += Math.abs(value[p] * (side * value[p] > 0 ? work.upper : work.lower)[columnOf[p]]);
  }
  return size;
}

function requireReach(work: Workspace, row: number, bound: number, shortfall: number, side: number): void {
  if (
    work.contradicts(row, bound, shortfall) &&
    shortfall > (work.absolute ? 2 * Number.EPSILON : CONTRADICTION) * extremeSize(work, row, side)
  ) {
    throw new NoOptimum("infeasible");
  }
}

/** Throws if no point within the columns' bounds comes near the row's. */
export function requireSatisfiable(work: Workspace, row: number): void {
  const over = work.activities.beyond(row, LEAST, work.rowUpper[row]);
  const under = -work.activities.beyond(row, MOST, work.rowLower[row]);
  if (over > 0) requireReach(work, row, work.rowUpper[row], over, -1);
  if (under > 0) requireReach(work, row, work.rowLower[row], under, 1);
}

/**
 * Removes a satisfiable row that is empty or that the columns' bounds imply; its dual stays zero. Of a range with one
 * side implied, that side goes.
 */
export function removeIfRedundant(work: Workspace, row: number): boolean {
  const lower = work.rowLower[row];
  const upper = work.rowUpper[row];
  const lowerImplied = work.activities.beyond(row, LEAST, lower) >= -work.rowNoise(row, lower);
  const upperImplied = work.activities.beyond(row, MOST, upper) <= work.rowNoise(row, upper);
  if ((lowerImplied && upperImplied) || work.matrix.rows.size[row] === 0) {
    work.removeRow(row);
    return true;
  }
  if (lower === upper) return false;
  if (lowerImplied && lower !== -Infinity) work.setRowBounds(row, -Infinity, upper);
  if (upperImplied && upper !== Infinity) work.setRowBounds(row, lower, Infinity);
  return false;
}
