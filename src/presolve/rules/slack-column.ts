import type { Solution, Tape } from "../tape.js";
import { PIVOT_THRESHOLD } from "../tolerances.js";
import type { Workspace } from "../workspace.js";
import { restingValue } from "./dual-fixing.js";

/**
 * A column with one entry and no cost only widens its row's bounds. In an equation, its cost can first be moved to the
 * row's other columns.
 */
export function removeSlackColumns(work: Workspace): void {
  const { matrix } = work;
  const { rows, columns, rowOf, value } = matrix;
  // A slack costs a reading of its row, so one try a row keeps the pass linear.
  const tried = work.arena.uint8(rows.count);
  for (let column = 0; column < columns.count; column++) {
    if (columns.size[column] !== 1 || work.kind[column] !== 0) continue;
    const entry = columns.first[column];
    const row = rowOf[entry];
    const costless = work.cost[column] === 0;
    if (tried[row] || !(costless || work.isEquation(row))) continue;
    if (!widensPrecisely(work, entry)) continue;
    tried[row] = 1;
    work.spend(rows.size[row]);
    if (costless || Math.abs(value[entry]) >= PIVOT_THRESHOLD * matrix.largestIn(rows, row)) removeSlack(work, entry);
  }
}

function widensPrecisely(work: Workspace, entry: number): boolean {
  const { rowOf, columnOf, value } = work.matrix;
  const a = value[entry];
  const column = columnOf[entry];
  return (
    work.isPreciseUpdate(work.rowLower[rowOf[entry]], -a, (a > 0 ? work.upper : work.lower)[column]) &&
    work.isPreciseUpdate(work.rowUpper[rowOf[entry]], -a, (a > 0 ? work.lower : work.upper)[column])
  );
}

function removeSlack(work: Workspace, entry: number): void {
  const { rows, rowOf, columnOf, value } = work.matrix;
  const row = rowOf[entry];
  const column = columnOf[entry];
  const a = value[entry];
  const price = work.cost[column] / a;
  const lower = work.lower[column];
  const upper = work.upper[column];
  work.tape.begin(undoSlack).write(row).write(column).write(a).write(price).write(lower).write(upper);
  work.tape.write(work.rowLower[row]).write(work.rowUpper[row]).writeLine(rows, row, value, entry);
  work.addEquationToCost(row, -price);
  work.removeColumn(column);
  work.setRowBounds(
    row,
    work.cancellingSum(work.rowLower[row], -a * (a > 0 ? upper : lower)),
    work.cancellingSum(work.rowUpper[row], -a * (a > 0 ? lower : upper)),
  );
}

function undoSlack(tape: Tape, { x, y, z }: Solution): void {
  const row = tape.readIndex();
  const column = tape.readIndex();
  const a = tape.read();
  const price = tape.read();
  const lower = tape.read();
  const upper = tape.read();
  const rowLower = tape.read();
  const rowUpper = tape.read();
  const rest = tape.readProduct(x);
  const least = ((a > 0 ? rowLower : rowUpper) - rest) / a;
  const most = ((a > 0 ? rowUpper : rowLower) - rest) / a;
  const wanted = restingValue(Math.max(lower, least), Math.min(upper, most));
  // What the point violates is left with the row, as in the reduced problem.
  x[column] = Math.min(Math.max(wanted, lower), upper);
  z[column] = -a * y[row];
  y[row] += price;
}
