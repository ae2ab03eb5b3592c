import type { KrylovRun } from "../engine/krylov.js";

/** Bisection stops at this relative width. */
const WIDTH = 1e-10;
const MOST_BISECTIONS = 120;

type Tridiagonal = Pick<KrylovRun, "diagonal" | "offDiagonal">;

/**
 * The extreme Ritz values: the least and the greatest eigenvalue of a Lanczos matrix with at least one row, by
 * bisection. They lie within the operator's spectrum, and their ratio estimates its condition number (Bartmeyer, 2016).
 */
export function ritzRange(lanczos: Tridiagonal): { min: number; max: number } {
  const { diagonal, offDiagonal } = lanczos;
  let radius = 0;
  for (let k = 0; k < diagonal.length; k++) {
    radius = Math.max(radius, Math.abs(diagonal[k]) + offDiagonal[k] + (k > 0 ? offDiagonal[k - 1] : 0));
  }
  const eigenvalue = (rank: number): number => {
    let [low, high] = [-radius, radius];
    for (let step = 0; step < MOST_BISECTIONS && high - low > WIDTH * Math.abs(high); step++) {
      const middle = (low + high) / 2;
      if (countBelow(lanczos, middle) > rank) high = middle;
      else low = middle;
    }
    return (low + high) / 2;
  };
  return { min: eigenvalue(0), max: eigenvalue(diagonal.length - 1) };
}

/** By Sylvester's law, as many eigenvalues lie below the shift as the shifted matrix has negative pivots. */
function countBelow({ diagonal, offDiagonal }: Tridiagonal, shift: number): number {
  let count = 0;
  for (let k = 0, carried = 0; k < diagonal.length; k++) {
    const pivot = diagonal[k] - shift - carried || -Number.MIN_VALUE;
    if (pivot < 0) count++;
    carried = (offDiagonal[k] * offDiagonal[k]) / pivot;
  }
  return count;
}
