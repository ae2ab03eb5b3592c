import { nearestPowerOfTwo } from "../../model/power-of-two.js";
import type { Problem } from "../../model/problem.js";
import { gather, indicesLeft, submatrix } from "../../model/selection.js";
import { addProduct, largestInRows, type SparseMatrix } from "../../model/sparse-matrix.js";
import { Peeling } from "./triangular-basis.js";

/** The equations `Ax = b` that may be dependent, scaled so that each row and column has a largest entry near 1. */
export interface Core {
  readonly matrix: SparseMatrix;
  readonly side: Float64Array;
  /** For each row, the size of what went into its side, plus 1 in the problem's own units. */
  readonly sideScale: Float64Array;
  /** The problem's index of each row. */
  readonly rows: Int32Array;
}

/** Scales in place, and returns the rows' factors. */
function equilibrate(matrix: SparseMatrix): Float64Array {
  const { columns, start, index, value } = matrix;
  const rowScale = largestInRows(matrix).map((largest) => 1 / nearestPowerOfTwo(largest));
  for (let j = 0; j < columns; j++) {
    let largest = 0;
    for (let p = start[j]; p < start[j + 1]; p++)
      largest = Math.max(largest, Math.abs((value[p] *= rowScale[index[p]])));
    const scale = 1 / nearestPowerOfTwo(largest);
    if (scale !== 1) for (let p = start[j]; p < start[j + 1]; p++) value[p] *= scale;
  }
  return rowScale;
}

function differing(a: Float64Array, b: Float64Array, flag: number): Uint8Array {
  const flags = new Uint8Array(a.length);
  for (let k = 0; k < a.length; k++) flags[k] = a[k] !== b[k] ? flag : 1 - flag;
  return flags;
}

/**
 * Leaves out the inequalities, which their slacks make independent, and the equations that column singletons take.
 * Fixed columns count as constants.
 */
export function coreOf(problem: Problem): Core | null {
  const equations = indicesLeft(differing(problem.rowLower, problem.rowUpper, 1));
  if (equations.length === 0) return null;
  const fixed = differing(problem.lower, problem.upper, 0);
  const variables = indicesLeft(fixed);
  const whole = submatrix(problem.matrix, equations, variables);
  const peeling = new Peeling(whole, 0);
  peeling.takeSingletons();
  const left = indicesLeft(peeling.gone);
  if (left.length === 0) return null;

  const rows = left.map((k) => equations[k]);
  const matrix = left.length === equations.length ? whole : submatrix(problem.matrix, rows, variables);
  const rowScale = equilibrate(matrix);
  const constants = new Float64Array(problem.matrix.rows);
  if (variables.length < fixed.length) {
    addProduct(
      problem.matrix,
      problem.lower.map((level, j) => (fixed[j] ? level : 0)),
      1,
      constants,
    );
  }
  const side = gather(problem.rowLower, rows);
  const sideScale = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    sideScale[i] = rowScale[i] * (1 + Math.abs(side[i]) + Math.abs(constants[rows[i]]));
    side[i] = rowScale[i] * (side[i] - constants[rows[i]]);
  }
  return { matrix, side, sideScale, rows };
}
