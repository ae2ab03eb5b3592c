import type { Problem } from "../model/problem.js";

/** The violation of a row or a bound that an integer point may have, in the model's own units. */
export const INTEGER_POINT_VIOLATION = 1e-6;

/** The share of a row's `Σ|a_ij x_j|` that is allowed on top of that, for the rounding of its data and its sum. */
const ROUNDING_SHARE = 1e-14;

/** By how much `level` passes a bound, if that is more than is allowed, or else 0. A whole level keeps whole bounds. */
function violation(level: number, size: number, lower: number, upper: number, whole: boolean): number {
  const bound = level < lower ? lower : upper;
  const excess = level < lower ? lower - level : level - upper;
  const allowed = whole && Number.isSafeInteger(bound) ? 0 : INTEGER_POINT_VIOLATION + ROUNDING_SHARE * size;
  return excess <= allowed ? 0 : excess;
}

/** Sums the rows of whole numbers again where doubles were too short for their terms. */
function sumExactly({ matrix }: Problem, x: Float64Array, rows: number[], activity: Float64Array): void {
  const { columns, start, index, value } = matrix;
  const sums = new Map(rows.map((i) => [i, 0n]));
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const sum = sums.get(index[p]);
      if (sum !== undefined) sums.set(index[p], sum + BigInt(value[p]) * BigInt(x[j]));
    }
  }
  for (const [i, sum] of sums) activity[i] = Number(sum);
}

/**
 * What keeps `x` from being an integer point of the problem, or null. Its integer columns are exactly integral, and no
 * row or bound is violated by more than `1e-6 + 1e-14·Σ|a_ij x_j|`. A row of whole numbers below 2⁵³ over integer
 * columns holds exactly.
 */
export function integerPointFault(problem: Problem, x: Float64Array): string | null {
  const { matrix, integer, lower, upper, rowLower, rowUpper } = problem;
  const { rows, columns, start, index, value } = matrix;
  const activity = new Float64Array(rows);
  const size = new Float64Array(rows);
  const whole = new Uint8Array(rows).fill(1);
  for (let j = 0; j < columns; j++) {
    const isInteger = Boolean(integer?.[j]);
    if (!Number.isFinite(x[j])) return "a variable has no finite value";
    if (isInteger && !Number.isInteger(x[j])) return "an integer variable has a fractional value";
    const excess = violation(x[j], Math.abs(x[j]), lower[j], upper[j], isInteger);
    if (excess !== 0) return `a bound is violated by ${excess.toExponential(1)}`;
    for (let p = start[j]; p < start[j + 1]; p++) {
      activity[index[p]] += value[p] * x[j];
      size[index[p]] += Math.abs(value[p] * x[j]);
      if (!isInteger || !Number.isSafeInteger(value[p])) whole[index[p]] = 0;
    }
  }
  const long: number[] = [];
  for (let i = 0; i < rows; i++) if (whole[i] && size[i] > Number.MAX_SAFE_INTEGER) long.push(i);
  if (long.length > 0) sumExactly(problem, x, long, activity);
  for (let i = 0; i < rows; i++) {
    const excess = violation(activity[i], size[i], rowLower[i], rowUpper[i], whole[i] === 1);
    if (excess !== 0) return `a constraint is violated by ${excess.toExponential(1)}`;
  }
  return null;
}
