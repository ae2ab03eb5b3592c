import type { Problem } from "../model/problem.js";

/** Only bounds and terms below this count as whole, so that the sums of a row stay exact. */
const LARGEST_BOUND = 1e9;

function isWhole(bound: number): boolean {
  return !Number.isFinite(bound) || (Number.isInteger(bound) && Math.abs(bound) < LARGEST_BOUND);
}

/**
 * The problem with those continuous columns made integer that some optimum has whole anyway, as a roster's "most nights
 * of anyone". Such a column has entries of ±1 in rows that are otherwise whole, so its range has whole ends whatever
 * the integer columns are. The objective may then have a step, and cuts are stronger.
 */
export function withImpliedIntegers(problem: Problem): Problem {
  const { matrix, integer, lower, upper, rowLower, rowUpper } = problem;
  if (!integer?.includes(0)) return problem;
  const { columns, start, index, value } = matrix;
  const flaws = Int32Array.from(rowLower, (bound, i) => Number(!isWhole(bound) || !isWhole(rowUpper[i])));
  for (let j = 0; j < columns; j++) {
    const reach = Math.max(-lower[j], upper[j]);
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (!integer[j] || !Number.isInteger(value[p]) || Math.abs(value[p]) * reach >= LARGEST_BOUND) flaws[index[p]]++;
    }
  }
  const implied = integer.map((isInteger, j) => {
    if (isInteger) return 1;
    // Nothing would end the branching on a column that has neither a cost nor a finite range.
    if (problem.cost[j] === 0 && upper[j] - lower[j] === Infinity) return 0;
    for (let p = start[j]; p < start[j + 1]; p++) if (Math.abs(value[p]) !== 1 || flaws[index[p]] > 1) return 0;
    return Number(isWhole(lower[j]) && isWhole(upper[j]));
  });
  return { ...problem, integer: implied };
}
