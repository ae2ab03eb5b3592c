import type { Point, Problem } from "../model/problem.js";
import { gather, indicesLeft, positionsOf, scatter, submatrix } from "../model/selection.js";
import { addTransposedProduct, type SparseMatrix, transpose } from "../model/sparse-matrix.js";
import { gradientAt } from "../check/residuals.js";
import { type LinkedMatrix, NONE } from "./linked-matrix.js";
import type { Reduced } from "./presolved.js";
import type { Tape } from "./tape.js";
import type { Workspace } from "./workspace.js";

/** Sorting by insertion is given up after this many moves for each entry. */
const MOVES_PER_ENTRY = 3;

/**
 * Fills each column of `copy` from its end, since a list has the entries that it was given by falling rows, after any
 * new ones. Returns whether the columns are sorted.
 */
function copyColumns(matrix: LinkedMatrix, columns: Int32Array, position: Int32Array, copy: SparseMatrix): boolean {
  const { rowOf, value: values } = matrix;
  const { first, next, size } = matrix.columns;
  const { start, index, value } = copy;
  let moves = MOVES_PER_ENTRY * index.length;
  for (let j = 0; j < columns.length; j++) {
    const end = (start[j + 1] = start[j] + size[columns[j]]);
    for (let p = first[columns[j]], free = end - 1; p !== NONE; p = next[p], free--) {
      const row = position[rowOf[p]];
      let q = free;
      for (; q + 1 < end && index[q + 1] < row && moves > 0; q++, moves--) {
        index[q] = index[q + 1];
        value[q] = value[q + 1];
      }
      index[q] = row;
      value[q] = values[p];
    }
  }
  return moves > 0;
}

function compress(matrix: LinkedMatrix, rows: Int32Array, columns: Int32Array): SparseMatrix {
  const copy = {
    rows: rows.length,
    columns: columns.length,
    start: new Int32Array(columns.length + 1),
    index: new Int32Array(matrix.nonzeros),
    value: new Float64Array(matrix.nonzeros),
  };
  return copyColumns(matrix, columns, positionsOf(rows, matrix.rows.count), copy) ? copy : transpose(transpose(copy));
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
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (value !== allowed && value * 0 !== 0) return false;
  }
  return true;
}

/** Products of extreme coefficients can leave the range of doubles. */
export function hasOverflowed({ offset, cost, matrix, lower, upper, rowLower, rowUpper }: Problem): boolean {
  const finite = Number.isFinite(offset) && isSound(cost, 0) && isSound(matrix.value, 0);
  const below = isSound(lower, -Infinity) && isSound(rowLower, -Infinity);
  return !(finite && below && isSound(upper, Infinity) && isSound(rowUpper, Infinity));
}
