/** The distance from the point to a cut that is worth a row. */
export const LEAST_DEPTH = 1e-4;

/** `Σ value · x[index] ≤ limit` */
export interface Cut {
  readonly index: number[];
  readonly value: number[];
  readonly limit: number;
  /** Of `value`. */
  readonly norm: number;
  /** How far the point is from it. */
  readonly depth: number;
}

/** The inequality as a cut, if the point is far enough beyond it. */
export function cutOf(index: number[], value: number[], limit: number, point: Float64Array): Cut | undefined {
  let [activity, squares] = [0, 0];
  for (let k = 0; k < index.length; k++) {
    activity += value[k] * point[index[k]];
    squares += value[k] * value[k];
  }
  const norm = Math.sqrt(squares);
  const depth = (activity - limit) / norm;
  return depth > LEAST_DEPTH && norm > 0 ? { index, value, limit, norm, depth } : undefined;
}

/** A literal says of a binary column `j` that it is 1 (`2j + 1`) or 0 (`2j`). This is how true it is at a point. */
export function levelOf(literal: number, point: Float64Array): number {
  return literal & 1 ? point[literal >> 1] : 1 - point[literal >> 1];
}

/** `Σ weight · literal ≤ limit`, over literals of distinct columns. */
export function cutOfLiterals(
  literals: number[],
  weights: number[],
  limit: number,
  point: Float64Array,
): Cut | undefined {
  return cutOf(
    literals.map((literal) => literal >> 1),
    literals.map((literal, k) => (literal & 1 ? weights[k] : -weights[k])),
    literals.reduce((left, literal, k) => (literal & 1 ? left : left - weights[k]), limit),
    point,
  );
}
