import { NONE } from "../linked-matrix.js";
import type { Solution, Tape } from "../tape.js";
import { INTEGER, QUADRATIC, type Workspace } from "../workspace.js";

/** Whether the pivot's column is linear and, if integer, is so whenever the equation's other columns are. */
export function isSubstitutable(work: Workspace, pivot: number): boolean {
  const { rows, rowOf, columnOf, value } = work.matrix;
  const kind = work.kind[columnOf[pivot]];
  if (kind === 0) return true;
  const row = rowOf[pivot];
  if (kind & QUADRATIC || !work.isEquation(row) || !Number.isInteger(work.rowLower[row] / value[pivot])) return false;
  work.spend(rows.size[row]);
  for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) {
    if (!(work.kind[columnOf[p]] & INTEGER) || !Number.isInteger(value[p] / value[pivot])) return false;
  }
  return true;
}

/**
 * Solves the pivot's equation for the pivot's column, puts that into the other rows and the objective, and removes
 * both. The column's bounds are implied, and the matrix has room for the fill.
 */
export function substitute(work: Workspace, pivot: number): void {
  const { rows, columns, rowOf, columnOf, value } = work.matrix;
  const row = rowOf[pivot];
  const column = columnOf[pivot];
  const a = value[pivot];
  const side = work.rowLower[row];
  work.tape.begin(undoSubstitution).write(row).write(column).write(a);
  work.tape.write(side).writeLine(rows, row, value, pivot);
  work.tape.write(work.cost[column]).writeLine(columns, column, value, pivot);

  work.addEquationToCost(row, -work.cost[column] / a);
  work.removeEntry(pivot);
  while (columns.size[column] > 0) {
    const entry = columns.first[column];
    const target = rowOf[entry];
    const factor = -value[entry];
    work.removeEntry(entry);
    work.shiftRow(target, factor, side / a);
    for (let p = rows.first[row]; p !== NONE; p = rows.next[p])
      work.addToEntry(target, columnOf[p], factor, value[p] / a);
  }
  work.removeRow(row);
  work.removeColumn(column);
}

/** The equation gives the value, and a reduced cost of zero gives the equation's dual. */
function undoSubstitution(tape: Tape, { x, y }: Solution): void {
  const row = tape.readIndex();
  const column = tape.readIndex();
  const a = tape.read();
  x[column] = (tape.read() - tape.readProduct(x)) / a;
  y[row] = (tape.read() - tape.readProduct(y)) / a;
}
