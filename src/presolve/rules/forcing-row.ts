import { LEAST, MOST } from "../activities.js";
import { NONE } from "../linked-matrix.js";
import type { Solution, Tape } from "../tape.js";
import type { Workspace } from "../workspace.js";
import { fixColumn } from "./fixed-column.js";

/** Removes a row that only one corner of the columns' bounds satisfies, and fixes its columns there. */
export function removeIfForcing(work: Workspace, row: number): boolean {
  const lower = work.rowLower[row];
  const upper = work.rowUpper[row];
  if (upper !== Infinity && work.activities.beyond(row, LEAST, upper) >= -work.rowNoise(row, upper))
    force(work, row, -1);
  else if (lower !== -Infinity && work.activities.beyond(row, MOST, lower) <= work.rowNoise(row, lower))
    force(work, row, 1);
  else return false;
  return true;
}

/** `side` is 1 if the activity must be its most, which makes the dual positive, and -1 if its least. */
function force(work: Workspace, row: number, side: number): void {
  const { rows, columnOf, value } = work.matrix;
  work.tape.begin(undoForcing).write(row).write(side).writeLine(rows, row, value).writeLine(rows, row, value);
  for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) {
    const column = columnOf[p];
    fixColumn(work, column, side * value[p] > 0 ? work.upper[column] : work.lower[column]);
  }
  work.removeRow(row);
}

/** The smallest dual that gives every column's reduced cost the sign of the bound that it is at. */
function undoForcing(tape: Tape, { y, z }: Solution): void {
  const row = tape.readIndex();
  const side = tape.read();
  let size = 0;
  for (let count = tape.readIndex(); count > 0; count--) {
    size = Math.max(size, (side * z[tape.readIndex()]) / tape.read());
  }
  y[row] = side * size;
  tape.readAdding(-y[row], z);
}
