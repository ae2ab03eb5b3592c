import { NONE } from "../linked-matrix.js";
import type { Solution, Tape } from "../tape.js";
import { PIVOT_THRESHOLD } from "../tolerances.js";
import type { Workspace } from "../workspace.js";

/** The search may read the matrix this many times. */
const READINGS = 2;
/** An equation with fewer entries is substituted, or saves too little. */
const SHORTEST = 3;

/** The entries of an equation's two shortest columns. A row that has all of its columns but one has one of these. */
function shortestColumns({ matrix: { rows, columns, columnOf } }: Workspace, row: number, found: Int32Array): void {
  let least = Infinity;
  let second = Infinity;
  for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) {
    const size = columns.size[columnOf[p]];
    if (size >= second) continue;
    found[1] = size < least ? found[0] : p;
    second = Math.max(size, least);
    if (size < least) found[0] = p;
    least = Math.min(size, least);
  }
}

/** How many of an equation's entries cancel if `factor` times it is added to `target`; at most one may not. */
function cancelled(work: Workspace, equation: number, target: number, factor: number): number {
  const { matrix } = work;
  const { rows, columnOf, value } = matrix;
  let misses = 0;
  let count = 0;
  for (let p = rows.first[equation]; p !== NONE && misses < 2; p = rows.next[p]) {
    const entry = matrix.find(target, columnOf[p]);
    if (entry !== NONE && work.cancellingSum(value[entry], factor * value[p]) === 0) count++;
    else misses++;
  }
  return count;
}

function addEquation(work: Workspace, equation: number, target: number, factor: number): void {
  const { rows, columnOf, value } = work.matrix;
  work.tape.begin(undoAddition).write(equation).write(target).write(factor);
  work.shiftRow(target, factor, work.rowLower[equation]);
  for (let p = rows.first[equation]; p !== NONE; p = rows.next[p])
    work.addToEntry(target, columnOf[p], factor, value[p]);
}

function undoAddition(tape: Tape, { y }: Solution): void {
  const equation = tape.readIndex();
  y[equation] += y[tape.readIndex()] * tape.read();
}

/** Adds a multiple of an equation to each row in which that cancels all of the equation's entries, or all but one. */
export function cancelEntries(work: Workspace): void {
  if (work.absolute) return;
  const { matrix } = work;
  const { rows, columns, rowOf, columnOf, value } = matrix;
  const pivots = new Int32Array(2);
  let budget = READINGS * matrix.nonzeros;
  for (let row = 0; row < rows.count && budget > 0; row++) {
    const size = rows.size[row];
    if (size < SHORTEST || !work.isEquation(row)) continue;
    shortestColumns(work, row, pivots);
    for (let k = 0; k < pivots.length; k++) {
      const pivot = pivots[k];
      const column = columnOf[pivot];
      work.spend(columns.size[column]);
      for (let p = columns.first[column], next; p !== NONE; p = next) {
        next = columns.next[p];
        const target = rowOf[p];
        const factor = -value[p] / value[pivot];
        budget--;
        if (target === row || rows.size[target] < size - 1) continue;
        const count = cancelled(work, row, target, factor);
        if (count < size - 1) budget -= count;
        else if (isSafe(work, row, target, factor) && matrix.room > 0) addEquation(work, row, target, factor);
      }
    }
  }
}

/** The one entry that may not cancel must not swamp the target's own. */
function isSafe(work: Workspace, equation: number, target: number, factor: number): boolean {
  const { matrix } = work;
  return PIVOT_THRESHOLD * Math.abs(factor) * matrix.largestIn(matrix.rows, equation) <= work.rowScale[target];
}
