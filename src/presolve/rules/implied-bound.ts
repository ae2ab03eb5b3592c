import { impliedLower, impliedUpper, roundingSlack } from "../implied-bounds.js";
import { NONE } from "../linked-matrix.js";
import type { Solution, Tape } from "../tape.js";
import type { Workspace } from "../workspace.js";

/** A new bound costs a reading of its column, so one longer than this takes its tightest bounds at once. */
const LONG_COLUMN = 32;

/** Tightens the bounds of an entry's column to those that its row implies. The row is satisfiable. */
export function adoptImpliedBounds(work: Workspace, entry: number): void {
  const column = work.matrix.columnOf[entry];
  if (impliedLower(work, entry) <= work.lower[column] && impliedUpper(work, entry) >= work.upper[column]) return;
  if (work.matrix.columns.size[column] > LONG_COLUMN) adoptTightest(work, column, entry);
  adopt(work, entry);
}

/** From the rows that are bound to hand theirs over: the singletons and the doubleton equations. */
function adoptTightest(work: Workspace, column: number, entry: number): void {
  const { rows, columns, rowOf } = work.matrix;
  let forLower = entry;
  let forUpper = entry;
  for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) {
    if (rows.size[rowOf[p]] > (work.isEquation(rowOf[p]) ? 2 : 1)) continue;
    if (impliedLower(work, p) > impliedLower(work, forLower)) forLower = p;
    if (impliedUpper(work, p) < impliedUpper(work, forUpper)) forUpper = p;
  }
  adopt(work, forLower);
  adopt(work, forUpper);
}

function adopt(work: Workspace, entry: number): void {
  const { rows, rowOf, columnOf, value } = work.matrix;
  const row = rowOf[entry];
  const column = columnOf[entry];
  const least = impliedLower(work, entry);
  const most = impliedUpper(work, entry);
  const fromRowLower = least - roundingSlack(work, entry, least);
  const fromRowUpper = most + roundingSlack(work, entry, most);
  const raises = fromRowLower > work.lower[column];
  const lowers = fromRowUpper < work.upper[column];
  if (!raises && !lowers) return;
  work.tape.begin(undoImpliedBounds).write(row).write(column).write(value[entry]);
  work.tape.write(Number(raises)).write(Number(lowers)).writeLine(rows, row, value, entry);
  // Within the tolerance the row's bounds may lie outside the column's, which then prevail.
  const lower = raises ? Math.min(fromRowLower, work.upper[column]) : work.lower[column];
  const upper = lowers ? Math.max(fromRowUpper, lower) : work.upper[column];
  work.setBounds(column, lower, upper);
}

/** A reduced cost that presses on a bound that came from the row is the row's dual. */
function undoImpliedBounds(tape: Tape, { y, z }: Solution): void {
  const row = tape.readIndex();
  const column = tape.readIndex();
  const step = z[column] / tape.read();
  const raised = tape.read();
  const lowered = tape.read();
  if (!(z[column] > 0 ? raised : lowered)) return;
  y[row] += step;
  z[column] = 0;
  tape.readAdding(-step, z);
}
