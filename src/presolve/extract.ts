import type { Point, Problem } from "../model/problem.js";
import { addTransposedProduct, type SparseMatrix } from "../model/sparse-matrix.js";
import { gradientAt } from "../check/residuals.js";
import { type LinkedMatrix, NONE } from "./linked-matrix.js";
import type { Reduced } from "./presolved.js";
import { gather, indicesLeft, scatter, submatrix } from "./selection.js";
import type { Tape } from "./tape.js";
import type { Workspace } from "./workspace.js";

/** Filled row by row, so that each column's rows come out in order. */
function compress(matrix: LinkedMatrix, rows: Int32Array, columns: Int32Array): SparseMatrix {
  const { first, next } = matrix.rows;
  const start = new Int32Array(columns.length + 1);
  const free = new Int32Array(matrix.columns.count);
  for (let j = 0; j < columns.length; j++) {
    free[columns[j]] = start[j];
    start[j + 1] = start[j] + matrix.columns.size[columns[j]];
  }
  const index = new Int32Array(matrix.nonzeros);
  const value = new Float64Array(matrix.nonzeros);
  for (let i = 0; i < rows.length; i++) {
    for (let p = first[rows[i]]; p !== NONE; p = next[p]) {
      const q = free[matrix.columnOf[p]]++;
      index[q] = i;
      value[q] = matrix.value[p];
    }
  }
  return { rows: rows.length, columns: columns.length, start, index, value };
}

function problemLeft(work: Workspace, rows: Int32Array, columns: Int32Array): Problem {
  const { hessian, integer } = work.original;
  const hessianLeft = hessian && submatrix(hessian, columns, columns);
  const integerLeft = integer && Uint8Array.from(columns, (j) => integer[j]);
  return {
    offset: work.offset,
    cost: gather(work.cost, columns),
    lower: gather(work.lower, columns),
    upper: gather(work.upper, columns),
    rowLower: gather(work.rowLower, rows),
    rowUpper: gather(work.rowUpper, rows),
    matrix: compress(work.matrix, rows, columns),
    hessian: hessianLeft?.index.length ? hessianLeft : null,
    integer: integerLeft?.includes(1) ? integerLeft : null,
  };
}

/** Holds the tape and not the workspace, whose memory is then free for the solve. */
class Reduction implements Reduced {
  readonly status = "reduced";

  constructor(
    readonly problem: Problem,
    readonly rows: Int32Array,
    readonly columns: Int32Array,
    private readonly original: SparseMatrix,
    private readonly integer: Uint8Array | null,
    private readonly tape: Tape,
  ) {}

  readonly restore = (point: Point): Point => {
    const { problem, rows, columns, original } = this;
    const reducedCosts = gradientAt(problem, point.x).slice();
    addTransposedProduct(problem.matrix, point.y, -1, reducedCosts);
    const x = scatter(point.x, columns, original.columns);
    const y = scatter(point.y, rows, original.rows);
    this.tape.undoAll({ x, y, z: scatter(reducedCosts, columns, original.columns) });
    this.integer?.forEach((isInteger, j) => isInteger && (x[j] = Math.round(x[j]) + 0));
    return { x, y };
  };
}

/** What is left in the workspace as a problem of its own, with the way back. */
export function extract(work: Workspace): Reduced {
  const rows = indicesLeft(work.rowGone);
  const columns = indicesLeft(work.columnGone);
  return new Reduction(
    problemLeft(work, rows, columns),
    rows,
    columns,
    work.original.matrix,
    work.original.integer,
    work.tape,
  );
}

/** Whether all values are numbers, and none is infinite but those that equal `allowed`. */
function isSound(values: Float64Array, allowed: number): boolean {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k]) && values[k] !== allowed) return false;
  return true;
}

/** Products of extreme coefficients can leave the range of doubles. */
export function hasOverflowed({ offset, cost, matrix, lower, upper, rowLower, rowUpper }: Problem): boolean {
  const finite = Number.isFinite(offset) && isSound(cost, 0) && isSound(matrix.value, 0);
  const below = isSound(lower, -Infinity) && isSound(rowLower, -Infinity);
  return !(finite && below && isSound(upper, Infinity) && isSound(rowUpper, Infinity));
}
