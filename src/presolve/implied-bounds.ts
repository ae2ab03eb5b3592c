import { NONE } from "./linked-matrix.js";
import { INTEGER_CONTRADICTION } from "./tolerances.js";
import { INTEGER, type Workspace } from "./workspace.js";

/** The least that a term `a · x_j` can be, by its row's bounds and those of the row's other columns. */
function leastTerm(work: Workspace, row: number, a: number, boundOfMost: number): number {
  return 0 - work.most.beyond(row, work.rowLower[row], work.term(a, boundOfMost, Infinity));
}

function mostTerm(work: Workspace, row: number, a: number, boundOfLeast: number): number {
  return 0 - work.least.beyond(row, work.rowUpper[row], work.term(a, boundOfLeast, -Infinity));
}

/** The lower bound that an entry's row puts on the entry's column. */
export function impliedLower(work: Workspace, entry: number): number {
  const { rowOf, columnOf, value } = work.matrix;
  const a = value[entry];
  const bound = work.upper[columnOf[entry]];
  return (a > 0 ? leastTerm(work, rowOf[entry], a, bound) : mostTerm(work, rowOf[entry], a, bound)) / a;
}

/** The upper bound that an entry's row puts on the entry's column. */
export function impliedUpper(work: Workspace, entry: number): number {
  const { rowOf, columnOf, value } = work.matrix;
  const a = value[entry];
  const bound = work.lower[columnOf[entry]];
  return (a > 0 ? mostTerm(work, rowOf[entry], a, bound) : leastTerm(work, rowOf[entry], a, bound)) / a;
}

/**
 * How far a bound that an entry's row implies must be moved out before it is rounded to an integer: by the violation
 * that the row may have, and by the error of the quotient. It is 0 for a continuous column.
 */
export function roundingSlack(work: Workspace, entry: number, implied: number): number {
  const { columnOf, value } = work.matrix;
  if (!(work.kind[columnOf[entry]] & INTEGER) || !Number.isFinite(implied)) return 0;
  return INTEGER_CONTRADICTION / Math.abs(value[entry]) + 2 * Number.EPSILON * Math.abs(implied);
}

/** Whether the column's lower bound is infinite or follows from one of its rows. */
export function isLowerImplied(work: Workspace, column: number): boolean {
  const bound = work.lower[column];
  if (bound === -Infinity) return true;
  const { first, next } = work.matrix.columns;
  const enough = bound - work.noise(1 + Math.abs(bound));
  for (let p = first[column]; p !== NONE; p = next[p]) if (impliedLower(work, p) >= enough) return true;
  return false;
}

/** Whether the column's upper bound is infinite or follows from one of its rows. */
export function isUpperImplied(work: Workspace, column: number): boolean {
  const bound = work.upper[column];
  if (bound === Infinity) return true;
  const { first, next } = work.matrix.columns;
  const enough = bound + work.noise(1 + Math.abs(bound));
  for (let p = first[column]; p !== NONE; p = next[p]) if (impliedUpper(work, p) <= enough) return true;
  return false;
}
