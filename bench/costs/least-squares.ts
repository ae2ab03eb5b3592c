import { dot } from "../../src/model/dense.js";

/** Descent ends once a sweep over the unknowns moves no entry of `Ax` by more than this. */
const SETTLED = 1e-12;
const MOST_SWEEPS = 100_000;

/**
 * Minimizes `‖Ax − b‖` over `x ≥ 0` by coordinate descent, which dependent columns do not upset. An unknown whose
 * column is zero stays 0.
 */
export function nonnegativeLeastSquares(columns: readonly Float64Array[], b: Float64Array): Float64Array {
  const x = new Float64Array(columns.length);
  const residual = b.slice();
  for (let sweep = 0, moved = Infinity; sweep < MOST_SWEEPS && moved > SETTLED; sweep++) {
    moved = 0;
    columns.forEach((column, j) => {
      const squares = dot(column, column);
      if (squares === 0) return;
      const change = Math.max(-x[j], dot(column, residual) / squares);
      x[j] += change;
      column.forEach((entry, i) => (residual[i] -= change * entry));
      moved = Math.max(moved, Math.abs(change) * Math.sqrt(squares));
    });
  }
  return x;
}
