import { NONE } from "../linked-matrix.js";
import type { Solution, Tape } from "../tape.js";
import { QUADRATIC, type Workspace } from "../workspace.js";

/** Removes a column at a value. The caller vouches that its reduced cost will have the sign that goes with it. */
export function fixColumn(work: Workspace, column: number, level: number): void {
  const { columns, rowOf, value } = work.matrix;
  work.tape.begin(undoFix).write(column).write(level).write(work.cost[column]).writeLine(columns, column, value);
  work.offset += work.cost[column] * level;
  if (work.kind[column] & QUADRATIC) fixInHessian(work, column, level);
  for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) work.shiftRow(rowOf[p], -value[p], level);
  work.removeColumn(column);
}

function undoFix(tape: Tape, { x, y, z }: Solution): void {
  const column = tape.readIndex();
  x[column] = tape.read();
  z[column] += tape.read() - tape.readProduct(y);
}

/** Moves the column's terms of `½xᵀQx` into the other columns' costs and the offset. */
function fixInHessian(work: Workspace, column: number, level: number): void {
  const { hessian } = work.original;
  if (!hessian) return;
  for (let p = hessian.start[column]; p < hessian.start[column + 1]; p++) {
    const other = hessian.index[p];
    const curvature = hessian.value[p];
    if (work.columnGone[other]) continue;
    work.tape.begin(undoHessianTerm).write(column).write(other).write(curvature).write(level);
    if (other === column) work.offset += 0.5 * curvature * level * level;
    else work.addToCost(other, curvature * level);
  }
}

function undoHessianTerm(tape: Tape, { x, z }: Solution): void {
  const column = tape.readIndex();
  const other = tape.readIndex();
  z[column] += tape.read() * (other === column ? tape.read() : x[other]);
}

/** Removes a column whose bounds meet. */
export function removeIfFixed(work: Workspace, column: number): boolean {
  const lower = work.lower[column];
  if (lower === -Infinity || work.upper[column] - lower > work.noise(Math.min(1, Math.abs(lower)))) return false;
  fixColumn(work, column, lower);
  return true;
}
