import { forParallelLines } from "../parallel-lines.js";
import { NoOptimum } from "../presolved.js";
import type { Solution, Tape } from "../tape.js";
import { isSharp } from "../tolerances.js";
import type { Workspace } from "../workspace.js";

/** Of two rows that are multiples of each other, one stays with the tighter bounds of both. */
export function mergeParallelRows(work: Workspace): void {
  forParallelLines(work, work.matrix.rows, (_, row, base, ratio) => {
    // The larger row stays, since a violation of the smaller one would be magnified in it.
    if (Math.abs(ratio) <= 1) merge(work, row, base, ratio);
    else merge(work, base, row, 1 / ratio);
  });
}

function merge(work: Workspace, row: number, kept: number, ratio: number): void {
  const fromLower = (ratio > 0 ? work.rowLower[row] : work.rowUpper[row]) / ratio;
  const fromUpper = (ratio > 0 ? work.rowUpper[row] : work.rowLower[row]) / ratio;
  if (work.absolute && !(isSharp(fromLower) && isSharp(fromUpper))) return;
  const raises = fromLower > work.rowLower[kept];
  const lowers = fromUpper < work.rowUpper[kept];
  let lower = raises ? fromLower : work.rowLower[kept];
  let upper = lowers ? fromUpper : work.rowUpper[kept];
  if (raises || lowers) work.rowShift[kept] = Math.max(work.rowShift[kept], work.rowShift[row] / Math.abs(ratio));
  if (work.contradicts(kept, upper, lower - upper)) throw new NoOptimum("infeasible");
  if (Number.isFinite(lower) && upper - lower <= work.rowNoise(kept, lower)) lower = upper = raises ? upper : lower;
  if (raises || lowers) {
    work.tape.begin(undoMerge).write(row).write(kept).write(ratio).write(Number(raises)).write(Number(lowers));
    work.setRowBounds(kept, lower, upper);
  }
  work.removeRow(row);
}

/** The dual goes to the row whose bound it presses on. */
function undoMerge(tape: Tape, { y }: Solution): void {
  const row = tape.readIndex();
  const kept = tape.readIndex();
  const ratio = tape.read();
  const raised = tape.read();
  const lowered = tape.read();
  if (!(y[kept] > 0 ? raised : lowered)) return;
  y[row] = y[kept] / ratio;
  y[kept] = 0;
}
