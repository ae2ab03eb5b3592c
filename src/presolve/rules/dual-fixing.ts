import { NONE } from "../linked-matrix.js";
import { NoOptimum } from "../presolved.js";
import type { Solution, Tape } from "../tape.js";
import { CONTRADICTION, HUGE_BOUND, INTEGER_CONTRADICTION } from "../tolerances.js";
import { INTEGER, QUADRATIC, type Workspace } from "../workspace.js";
import { fixColumn } from "./fixed-column.js";

/** For a value that is free to lie anywhere in an interval: the smaller end, as at a vertex, unless that is huge. */
export function restingValue(lower: number, upper: number): number {
  const end = Math.abs(lower) <= Math.abs(upper) ? lower : upper;
  return Math.abs(end) < HUGE_BOUND ? end : Math.min(Math.max(0, lower), upper);
}

/** Whether some row limits the column's move in `direction`, 1 or -1. */
function isLocked(work: Workspace, column: number, direction: number): boolean {
  const { columns, rowOf, value } = work.matrix;
  for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) {
    const row = rowOf[p];
    if (direction * value[p] > 0 ? work.rowUpper[row] !== Infinity : work.rowLower[row] !== -Infinity) return true;
  }
  return false;
}

/** Removes a column that can move one way at no cost and against no row, an empty column among them. */
export function fixUnlockedColumn(work: Workspace, column: number): boolean {
  if (work.kind[column] & QUADRATIC) return false;
  const cost = work.cost[column];
  if (work.matrix.columns.size[column] === 0) {
    const bound = cost > 0 ? work.lower[column] : work.upper[column];
    if (cost === 0 || (Math.abs(cost) <= CONTRADICTION && !Number.isFinite(bound))) {
      fixColumn(work, column, restingValue(work.lower[column], work.upper[column]));
      return true;
    }
  }
  if (cost >= 0 && !isLocked(work, column, -1) && moveToBound(work, column, -1)) return true;
  return cost <= 0 && !isLocked(work, column, 1) && moveToBound(work, column, 1);
}

function moveToBound(work: Workspace, column: number, direction: number): boolean {
  const bound = direction > 0 ? work.upper[column] : work.lower[column];
  const gain = Math.abs(work.cost[column]);
  if (Number.isFinite(bound)) {
    if (gain === 0 && Math.abs(bound) >= HUGE_BOUND) return false;
    fixColumn(work, column, bound);
  } else if (gain > CONTRADICTION) {
    throw new NoOptimum("infeasible-or-unbounded");
  } else {
    if (gain > 0) return false;
    removeWithRows(work, column, direction);
  }
  return true;
}

/** With no cost and no bound in its way, the column can satisfy all of its rows whatever the others do. */
function removeWithRows(work: Workspace, column: number, direction: number): void {
  const { rows, columns, rowOf, value } = work.matrix;
  const { tape } = work;
  const start = direction > 0 ? work.lower[column] : work.upper[column];
  tape
    .begin(undoRemoval)
    .write(column)
    .write(direction)
    .write(work.kind[column] & INTEGER);
  tape.write(direction * start).write(columns.size[column]);
  for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) {
    const row = rowOf[p];
    tape.write(direction * value[p] > 0 ? work.rowLower[row] : work.rowUpper[row]);
    tape.writeLine(rows, row, value, p).write(direction * value[p]);
    work.removeRow(row);
  }
  work.removeColumn(column);
}

/** Goes just as far as the rows need. Their duals and the reduced cost are zero. */
function undoRemoval(tape: Tape, { x }: Solution): void {
  const column = tape.readIndex();
  const direction = tape.read();
  const integer = tape.read();
  let distance = tape.read();
  for (let count = tape.readIndex(); count > 0; count--) {
    const shortfall = tape.read() - tape.readProduct(x) - (integer ? INTEGER_CONTRADICTION : 0);
    distance = Math.max(distance, shortfall / tape.read());
  }
  distance = restingValue(distance, Infinity);
  x[column] = direction * (integer ? Math.ceil(distance) : distance);
}
