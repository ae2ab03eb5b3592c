import type { Problem } from "../../model/problem.js";
import { gather } from "../../model/selection.js";
import { type SparseMatrix, transpose } from "../../model/sparse-matrix.js";
import { hasOverflowed } from "../../presolve/extract.js";
import type { Reduced } from "../../presolve/presolved.js";
import { classSums } from "./class-sums.js";
import type { Classes, Symmetry } from "./classes.js";

/**
 * The problem with a variable for each class of columns and one row of each class of rows, or nothing if the classes
 * are not those of a symmetry. The way back is `x_j = x̂_C` for `j` in `C`, and `y_i = ŷ_R / |R|` for `i` in `R`.
 */
export function quotient(given: Problem, transposed: SparseMatrix, { rows, columns }: Symmetry): Reduced | undefined {
  const uniform =
    [given.cost, given.lower, given.upper].every((values) => isUniform(values, columns)) &&
    [given.rowLower, given.rowUpper].every((values) => isUniform(values, rows));
  // Equal sums along the rows carry the values back, and equal sums down the columns the duals.
  const rowSums = uniform && classSums(given.matrix, rows, columns) && classSums(transposed, columns, rows);
  const curvature = given.hessian && classSums(given.hessian, columns, columns);
  if (!rowSums || curvature === undefined) return undefined;
  const problem: Problem = {
    offset: given.offset,
    cost: gather(given.cost, columns.first).map((cost, c) => cost * columns.size[c]),
    lower: gather(given.lower, columns.first),
    upper: gather(given.upper, columns.first),
    rowLower: gather(given.rowLower, rows.first),
    rowUpper: gather(given.rowUpper, rows.first),
    matrix: transpose(rowSums),
    hessian: curvature && foldedHessian(curvature, columns.size),
    integer: null,
  };
  if (hasOverflowed(problem) || problem.hessian?.value.every(Number.isFinite) === false) return undefined;
  return {
    status: "reduced",
    problem,
    columns: columns.first,
    rows: rows.first,
    restore: ({ x, y }) => ({ x: gather(x, columns.of), y: gather(shares(y, rows.size), rows.of) }),
  };
}

function isUniform(values: Float64Array, { of, first }: Classes): boolean {
  for (let k = 0; k < values.length; k++) if (values[k] !== values[first[of[k]]]) return false;
  return true;
}

function shares(totals: Float64Array, size: Int32Array): Float64Array {
  const result = new Float64Array(totals.length);
  for (let c = 0; c < result.length; c++) result[c] = totals[c] / size[c];
  return result;
}

/** The sums of `Q` over pairs of classes. One triangle is mirrored, since the other may round differently. */
function foldedHessian({ columns, start, index, value }: SparseMatrix, size: Int32Array): SparseMatrix | null {
  const starts = new Int32Array(columns + 1);
  const eachEntry = (visit: (row: number, column: number, entry: number) => void): void => {
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        if (index[p] >= j) visit(index[p], j, value[p] * size[j]);
        if (index[p] > j) visit(j, index[p], value[p] * size[j]);
      }
    }
  };
  eachEntry((_, column) => starts[column + 1]++);
  for (let j = 0; j < columns; j++) starts[j + 1] += starts[j];
  const count = starts[columns];
  if (count === 0) return null;
  const whole = { rows: columns, columns, start: starts, index: new Int32Array(count), value: new Float64Array(count) };
  const next = starts.slice();
  eachEntry((row, column, entry) => {
    whole.index[next[column]] = row;
    whole.value[next[column]++] = entry;
  });
  // Transposing sorts the columns.
  return transpose(whole);
}
