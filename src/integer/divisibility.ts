import type { Problem } from "../model/problem.js";
import type { Domain } from "./domain.js";
import { distanceToInteger, FEASIBILITY, roundingError } from "./tolerances.js";

/** Coefficients are tried as multiples of 1 over each of these. */
const DENOMINATORS = [1, 60, 10_000];

function greatestCommonDivisor(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return Math.abs(a);
}

/** A number of which all these are multiples, or 0 if none is evident. */
export function commonStep(values: Float64Array): number {
  const fits = (value: number): boolean =>
    Math.abs(value) <= Number.MAX_SAFE_INTEGER && distanceToInteger(value) <= 4 * Number.EPSILON * Math.abs(value);
  const denominator = DENOMINATORS.find((factor) => values.every((value) => fits(value * factor)));
  if (denominator === undefined) return 0;
  const divisor = values.reduce((sofar, value) => greatestCommonDivisor(sofar, Math.round(value * denominator)), 0);
  return divisor / denominator;
}

/**
 * Moves the bounds of each row of integer columns inwards to values that it can take. They cross for a row like
 * `2x − 2y = 1`, which no amount of branching would refute.
 */
export function roundedRowBounds(
  problem: Problem,
  { rows, integer, lower, upper }: Domain,
): Pick<Problem, "rowLower" | "rowUpper"> {
  const rowLower = problem.rowLower.slice();
  const rowUpper = problem.rowUpper.slice();
  const { start, index, value } = rows;
  for (let i = 0; i < rowLower.length; i++) {
    let p = start[i];
    while (p < start[i + 1] && integer[index[p]]) p++;
    const step = p === start[i + 1] ? commonStep(value.subarray(start[i], p)) : 0;
    if (step === 0) continue;
    // A coefficient that is a multiple only to its last digit moves the row's activity off the multiples.
    let inexactSize = 0;
    for (p = start[i]; p < start[i + 1]; p++) {
      if (Number.isInteger(step) && Number.isInteger(value[p])) continue;
      const reach = Math.max(...[lower[index[p]], upper[index[p]], 1].filter(Number.isFinite).map(Math.abs));
      inexactSize += Math.abs(value[p]) * reach;
    }
    const doubt = (bound: number): number =>
      inexactSize === 0 && Number.isSafeInteger(bound)
        ? 0
        : FEASIBILITY + 4 * roundingError(0, inexactSize + Math.abs(bound));
    const least = Math.ceil((rowLower[i] - doubt(rowLower[i])) / step);
    const most = Math.floor((rowUpper[i] + doubt(rowUpper[i])) / step);
    const [from, to] = [least * step + 0, most * step];
    if (least > most) {
      [rowLower[i], rowUpper[i]] = [step, 0];
    } else if (doubt(0) < step / 2) {
      if (from - rowLower[i] > doubt(rowLower[i])) rowLower[i] = Math.min(from, rowUpper[i]);
      if (rowUpper[i] - to > doubt(rowUpper[i])) rowUpper[i] = Math.max(to, rowLower[i]);
    }
  }
  return { rowLower, rowUpper };
}
