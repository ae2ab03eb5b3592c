import type { Engine } from "../engine/engine.js";
import { diagonalOf, emptyMatrix, type SparseMatrix } from "../model/sparse-matrix.js";

/** How far each entry of a column may pull an eigenvalue of the unit-diagonal Hessian below zero. */
const ARITHMETIC = 1e-12;
/** The same where a file has rounded the entries of a semidefinite one to six digits, and the most in all. */
const SIX_DIGITS = 1e-6;
const MOST_ALLOWANCE = 1e-4;

/** `rounded` is not semidefinite, but may be a semidefinite matrix with its entries rounded. */
export type Convexity = "convex" | "rounded" | "nonconvex";

/** Whether a symmetric matrix is positive semidefinite, by Cholesky factorizations. */
export function convexityOf(hessian: SparseMatrix, engine: Engine): Convexity {
  const { columns, start } = hessian;
  const diagonal = diagonalOf(hessian);
  let coupled = false;
  for (let j = 0; j < columns; j++) {
    const length = start[j + 1] - start[j];
    if (length > 0 && !(diagonal[j] > 0)) return "nonconvex";
    coupled ||= length > 1;
  }
  if (!coupled) return "convex";
  const pattern = engine.newtonPattern(emptyMatrix(0, columns), hessian, new Uint8Array(columns));
  const cholesky = pattern.analyse(pattern.order("minimum-degree"));
  const holdsWithin = (error: number): boolean => {
    const shifted = diagonal.map((q, j) => q * (1 + Math.min(MOST_ALLOWANCE, error * (start[j + 1] - start[j]))) || 1);
    return cholesky.factor(shifted, 0, 0, "double") === 0;
  };
  const convexity = holdsWithin(ARITHMETIC) ? "convex" : holdsWithin(SIX_DIGITS) ? "rounded" : "nonconvex";
  pattern.release();
  cholesky.release();
  return convexity;
}
