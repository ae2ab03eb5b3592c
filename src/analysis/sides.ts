// A side is one bound, numbered 2k for the lower and 2k + 1 for the upper, where k counts the columns and then the rows.
import type { Problem } from "../model/problem.js";
import { restricted } from "../model/selection.js";

export function boundOf({ lower, upper, rowLower, rowUpper }: Problem, side: number): number {
  const k = side >> 1;
  if (k < lower.length) return side & 1 ? upper[k] : lower[k];
  return (side & 1 ? rowUpper : rowLower)[k - lower.length];
}

export function isOfRow({ matrix }: Problem, side: number): boolean {
  return side >= 2 * matrix.columns;
}

export function finiteSides(problem: Problem): number[] {
  const count = 2 * (problem.matrix.columns + problem.matrix.rows);
  const sides: number[] = [];
  for (let side = 0; side < count; side++) if (Number.isFinite(boundOf(problem, side))) sides.push(side);
  return sides;
}

/** The question whether some sides can hold together, in the rows and columns that they involve. */
export interface Subsystem {
  readonly problem: Problem;
  /** Their positions in the whole problem. */
  readonly rows: readonly number[];
  readonly columns: readonly number[];
}

export function subsystem(whole: Problem, sides: readonly number[]): Subsystem {
  const { rows: m, columns: n, start, index } = whole.matrix;
  const lower = new Float64Array(n + m).fill(-Infinity);
  const upper = new Float64Array(n + m).fill(Infinity);
  const used = new Uint8Array(n + m);
  for (const side of sides) {
    (side & 1 ? upper : lower)[side >> 1] = boundOf(whole, side);
    used[side >> 1] = 1;
  }
  const rows: number[] = [];
  const columns: number[] = [];
  for (let i = 0; i < m; i++) if (used[n + i]) rows.push(i);
  for (let j = 0; j < n; j++) {
    for (let p = start[j]; p < start[j + 1] && !used[j]; p++) used[j] = used[n + index[p]];
    if (used[j]) columns.push(j);
  }
  const bounds = { lower, upper, rowLower: lower.subarray(n), rowUpper: upper.subarray(n) };
  const costless = { ...whole, ...bounds, offset: 0, cost: new Float64Array(n), hessian: null };
  return { problem: restricted(costless, rows, columns), rows, columns };
}
