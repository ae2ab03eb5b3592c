import { LEAST, MOST } from "../activities.js";
import { impliedLimit, limitingEntry } from "../implied-bounds.js";
import { NONE } from "../linked-matrix.js";
import type { Workspace } from "../workspace.js";

/** The bounds that rows put on their columns, where they are tighter than the columns' own. */
interface Limits {
  /** On `x_j` from above at `2j`, and on `−x_j` from above at `2j + 1`. */
  readonly limit: Float64Array;
  /** The row that gives each, plus 1, or 0 for none. */
  readonly source: Int32Array;
  /** For each row, bit `LEAST` or `MOST` is set if another row's bound narrows that extreme of its activity. */
  readonly narrowed: Uint8Array;
}

function findLimits(work: Workspace, { limit, source, narrowed }: Limits): void {
  const { rowOf, value } = work.matrix;
  const { first, next, size } = work.matrix.columns;
  for (let slot = 0; slot < source.length; slot++) {
    const column = slot >> 1;
    if (size[column] < 2) continue;
    const direction = 1 - 2 * (slot & 1);
    const entry = limitingEntry(work, column, direction, true);
    if (entry === NONE) continue;
    limit[slot] = impliedLimit(work, entry, direction);
    source[slot] = rowOf[entry] + 1;
    for (let p = first[column]; p !== NONE; p = next[p]) {
      if (p !== entry) narrowed[rowOf[p]] |= 1 << (direction * value[p] > 0 ? MOST : LEAST);
    }
  }
}

/** Whether `side · aᵀx ≤ bound` follows from the limits that come from the other rows that are left. */
function isImplied(work: Workspace, { limit, source }: Limits, row: number, side: number): boolean {
  const { lower, upper, rowGone } = work;
  const { rows, columnOf, value } = work.matrix;
  const bound = side * (side > 0 ? work.rowUpper : work.rowLower)[row];
  if (bound === Infinity) return true;
  let sum = 0;
  for (let p = rows.first[row]; p !== NONE && sum < Infinity; p = rows.next[p]) {
    const a = side * value[p];
    const slot = 2 * columnOf[p] + (a > 0 ? 0 : 1);
    const from = source[slot] - 1;
    const own = a * (a > 0 ? upper : lower)[columnOf[p]];
    sum += from === NONE || from === row || rowGone[from] === 1 ? own : Math.abs(a) * limit[slot];
  }
  return sum <= bound + work.rowNoise(row, bound);
}

function removeNarrowedRows(work: Workspace, limits: Limits): void {
  const { rowLower, rowUpper } = work;
  const { narrowed } = limits;
  for (let row = 0; row < narrowed.length; row++) {
    if (narrowed[row] === 0 || rowLower[row] === rowUpper[row]) continue;
    const needed = ((rowLower[row] > -Infinity ? 1 : 0) << LEAST) | ((rowUpper[row] < Infinity ? 1 : 0) << MOST);
    if ((narrowed[row] & needed) !== needed) continue;
    if (isImplied(work, limits, row, 1) && isImplied(work, limits, row, -1)) work.removeRow(row);
  }
}

/** Removes the inequalities that are redundant, given the bounds that the other rows put on their columns. */
export function removeImpliedRows(work: Workspace): void {
  const { arena, matrix } = work;
  const slots = 2 * matrix.columns.count;
  const limits = { limit: arena.float64(slots), source: arena.int32(slots), narrowed: arena.uint8(matrix.rows.count) };
  work.spend(matrix.nonzeros);
  findLimits(work, limits);
  work.spend(matrix.nonzeros);
  removeNarrowedRows(work, limits);
}
