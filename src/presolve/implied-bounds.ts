import { LEAST, MOST } from "./activities.js";
import { NONE } from "./linked-matrix.js";
import { CANCELLATION, INTEGER_CONTRADICTION } from "./tolerances.js";
import { INTEGER, type Workspace } from "./workspace.js";

/** The bound from above that an entry's row puts on `direction · x_j`, by the bounds of the row's other columns. */
export function impliedLimit(work: Workspace, entry: number, direction: number): number {
  const { lower, upper, rowLower, rowUpper } = work;
  const { rowOf, columnOf, value } = work.matrix;
  const row = rowOf[entry];
  const a = value[entry];
  const rises = direction * a > 0;
  const level = (direction > 0 ? lower : upper)[columnOf[entry]];
  const excess = work.activities.beyond(row, rises ? LEAST : MOST, (rises ? rowUpper : rowLower)[row], a, level);
  return (direction * (0 - excess)) / a;
}

/** The lower bound that an entry's row puts on the entry's column. */
export function impliedLower(work: Workspace, entry: number): number {
  return 0 - impliedLimit(work, entry, -1);
}

/** The upper bound that an entry's row puts on the entry's column. */
export function impliedUpper(work: Workspace, entry: number): number {
  return impliedLimit(work, entry, 1);
}

/**
 * An entry whose row seems to bound `direction · x_j` from above as tightly as the column's own bound does, or `NONE`.
 * With `tightest`, it is the one with the tightest bound, if that beats the column's. This only searches, in plain
 * arithmetic: `impliedLimit` has the bound to rely on.
 */
export function limitingEntry(work: Workspace, column: number, direction: number, tightest: boolean): number {
  const { lower, upper, rowLower, rowUpper } = work;
  const { sums, infiniteTerms } = work.activities;
  const { rowOf, value } = work.matrix;
  const { first, next } = work.matrix.columns;
  const own = direction * (direction > 0 ? upper : lower)[column];
  const opposite = direction * (direction > 0 ? lower : upper)[column];
  const ownInfinite = opposite === -Infinity ? 1 : 0;
  const base = ownInfinite === 1 ? 0 : opposite;
  const margin = CANCELLATION * (1 + Math.abs(own));
  let room = own - base + (tightest ? 0 : margin);
  let found = NONE;
  for (let p = first[column]; p !== NONE; p = next[p]) {
    const row = rowOf[p];
    const a = direction * value[p];
    const slot = 2 * row + (a > 0 ? LEAST : MOST);
    if (infiniteTerms[slot] > ownInfinite) continue;
    const reach = ((a > 0 ? rowUpper : rowLower)[row] - sums[2 * slot] - sums[2 * slot + 1]) / a;
    if (!(reach < room)) continue;
    room = reach;
    found = p;
    if (!tightest) break;
  }
  return found;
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

/** Whether the column's bound on `direction · x_j` from above is infinite or follows from one of its rows. */
export function isBoundImplied(work: Workspace, column: number, direction: number): boolean {
  const { lower, upper } = work;
  const bound = direction * (direction > 0 ? upper : lower)[column];
  if (bound === Infinity) return true;
  const entry = limitingEntry(work, column, direction, false);
  return entry !== NONE && impliedLimit(work, entry, direction) <= bound + work.noise(1 + Math.abs(bound));
}
