// Most rows and columns on the work lists allow no reduction. These loops pass over them without calling any rule.
import { NONE } from "./linked-matrix.js";
import { CANCELLATION } from "./tolerances.js";
import type { Workspace } from "./workspace.js";

/**
 * Takes rows off their list up to one that a rule may apply to, or else returns `NONE`. None applies if the row is
 * neither a singleton nor a doubleton equation, and has bounds that lie well within the extremes of its activity.
 */
export function nextRow(work: Workspace): number {
  const { rowsToVisit, rowGone, rowLower, rowUpper, rowShift } = work;
  const { sums, infiniteTerms } = work.activities;
  const { size } = work.matrix.rows;
  while (rowsToVisit.length > 0) {
    const row = rowsToVisit.take();
    if (rowGone[row] === 1) continue;
    const lower = rowLower[row];
    const upper = rowUpper[row];
    const low = lower > -Infinity ? lower : upper;
    const high = upper < Infinity ? upper : lower;
    const margin = 2 * CANCELLATION * (rowShift[row] + Math.abs(low) + Math.abs(high));
    const below = sums[4 * row] + sums[4 * row + 1] < low - margin;
    const above = sums[4 * row + 2] + sums[4 * row + 3] > high + margin;
    const reachesBelow = infiniteTerms[2 * row] > 0 || below;
    const reachesAbove = infiniteTerms[2 * row + 1] > 0 || above;
    if (size[row] <= (lower === upper ? 2 : 1) || low > high || !reachesBelow || !reachesAbove) return row;
  }
  return NONE;
}

const UP = 1;
const DOWN = 2;

/**
 * Likewise for the columns. No rule applies to one that is not fixed, has two entries or more, and is kept from moving
 * either way by its cost or by a row.
 */
export function nextColumn(work: Workspace): number {
  const { columnsToVisit, columnGone, cost, lower, upper, rowLower, rowUpper } = work;
  const { rowOf, value } = work.matrix;
  const { first, next, size } = work.matrix.columns;
  while (columnsToVisit.length > 0) {
    const column = columnsToVisit.take();
    if (columnGone[column] === 1) continue;
    let locks = (cost[column] > 0 ? UP : 0) | (cost[column] < 0 ? DOWN : 0);
    for (let p = first[column]; p !== NONE && locks !== UP + DOWN; p = next[p]) {
      const rising = value[p] > 0 ? UP : DOWN;
      const falling = UP + DOWN - rising;
      locks |= (rowUpper[rowOf[p]] < Infinity ? rising : 0) | (rowLower[rowOf[p]] > -Infinity ? falling : 0);
    }
    if (upper[column] - lower[column] <= CANCELLATION || size[column] < 2 || locks !== UP + DOWN) return column;
  }
  return NONE;
}
