import type { PathProblem } from "../engine/path.js";
import type { Point, Problem } from "../model/problem.js";
import { addProduct, type SparseMatrix, transpose } from "../model/sparse-matrix.js";
import { gradientAt, objectiveAt } from "../check/residuals.js";
import { scaleFactors, type Scaling } from "./scaling.js";

/** Columns of this length or more are not told apart. */
const LONG_COLUMN = 31;
/** Columns come in this order, by their number of finite bounds. The last are left out. */
const [BOXED, ONE_SIDED, FREE, FIXED] = [0, 1, 2, 3].map((kind) => kind * (LONG_COLUMN + 1));

/**
 * A problem scaled and rewritten for the interior point method. Fixed columns and free rows are left out, each
 * inequality gains a slack column, and a column with only an upper bound is negated. Nothing is shifted to a bound, so a
 * huge finite bound costs no digits.
 */
export class StandardForm implements PathProblem {
  readonly matrix: SparseMatrix;
  readonly hessian: SparseMatrix | null;
  readonly offset: number;
  readonly b: Float64Array;
  readonly c: Float64Array;
  readonly lowerBounds: number;
  readonly upperBounds: number;
  readonly bound: Float64Array;
  /** The column of the problem's `[A I]` behind each column, and what its values are multiplied by there. */
  private readonly source: Int32Array;
  private readonly scale: Float64Array;
  /** The problem's row behind each row. */
  private readonly rows: Int32Array;
  private readonly rowScale: Float64Array;
  private readonly fixed: Float64Array;

  constructor(
    private readonly problem: Problem,
    scaling: Scaling,
  ) {
    const { matrix } = problem;
    const factors = scaleFactors(matrix, scaling);
    this.rowScale = factors.rows;
    this.fixed = new Float64Array(matrix.columns);
    const order = columnOrder(problem, this.fixed);
    this.source = order.source;
    this.lowerBounds = order.lowerBounds;
    this.upperBounds = order.upperBounds;
    const shifted = this.fixed.some(Boolean);
    this.offset = shifted ? objectiveAt(problem, this.fixed) : problem.offset;

    const position = new Int32Array(matrix.rows);
    this.rows = boundedRows(problem, position);
    this.b = new Float64Array(this.rows.length);
    this.copyRows(shifted);
    this.scale = new Float64Array(this.source.length);
    this.c = new Float64Array(this.source.length);
    this.bound = new Float64Array(this.lowerBounds + this.upperBounds);
    this.copyColumns(factors.columns, shifted ? gradientAt(problem, this.fixed) : problem.cost);
    this.matrix = this.extract(matrix, this.rows.length, position, this.rowScale, true);
    this.hessian = problem.hessian && this.extractHessian(problem.hessian);
  }

  /** A row becomes `aᵀx − slack = side`. */
  private side(row: number): number {
    return Math.min(Math.max(0, this.problem.rowLower[row]), this.problem.rowUpper[row]);
  }

  private copyRows(shifted: boolean): void {
    const { problem, rows, rowScale, b } = this;
    const activity = new Float64Array(problem.matrix.rows);
    if (shifted) addProduct(problem.matrix, this.fixed, 1, activity);
    for (let k = 0; k < rows.length; k++) b[k] = (this.side(rows[k]) - activity[rows[k]]) * rowScale[rows[k]];
  }

  private copyColumns(columnScale: Float64Array, gradient: Float64Array): void {
    const { source, scale, c, bound, lowerBounds, upperBounds, rowScale } = this;
    const { lower, upper, rowLower, rowUpper } = this.problem;
    for (let k = 0; k < source.length; k++) {
      const j = source[k];
      const row = j - lower.length;
      const low = row < 0 ? lower[j] : rowLower[row] - this.side(row);
      const high = row < 0 ? upper[j] : rowUpper[row] - this.side(row);
      const negated = low === -Infinity && high < Infinity;
      scale[k] = (negated ? -1 : 1) * (row < 0 ? columnScale[j] : 1 / rowScale[row]);
      if (row < 0) c[k] = gradient[j] * scale[k];
      if (k < lowerBounds) bound[k] = (negated ? high : low) / scale[k];
      if (k < upperBounds) bound[lowerBounds + k] = high / scale[k];
    }
  }

  /** This form's columns of a matrix, scaled, with row `i` at `position[i]` or left out. */
  private extract(
    whole: SparseMatrix,
    rows: number,
    position: Int32Array,
    rowScale: Float64Array,
    slacks: boolean,
  ): SparseMatrix {
    const { source, scale } = this;
    const { columns, start: from, index: indices, value: values } = whole;
    const start = new Int32Array(source.length + 1);
    const index = new Int32Array(indices.length + (slacks ? rows : 0));
    const value = new Float64Array(index.length);
    let count = 0;
    for (let k = 0; k < source.length; k++) {
      const j = source[k];
      const factor = scale[k];
      if (j < columns) {
        for (let p = from[j], end = from[j + 1]; p < end; p++) {
          const i = indices[p];
          if (position[i] < 0) continue;
          index[count] = position[i];
          value[count++] = rowScale[i] * values[p] * factor;
        }
      } else if (slacks) {
        index[count] = position[j - columns];
        value[count++] = factor > 0 ? -1 : 1;
      }
      start[k + 1] = count;
    }
    return { rows, columns: source.length, start, index: index.subarray(0, count), value: value.subarray(0, count) };
  }

  private extractHessian(whole: SparseMatrix): SparseMatrix | null {
    const { source, scale } = this;
    const position = new Int32Array(whole.rows).fill(-1);
    const rowScale = new Float64Array(whole.rows);
    for (let k = 0; k < source.length; k++) {
      if (source[k] >= whole.rows) continue;
      position[source[k]] = k;
      rowScale[source[k]] = scale[k];
    }
    const hessian = this.extract(whole, source.length, position, rowScale, false);
    // Its rows are renumbered like the columns, and transposing sorts them again.
    return hessian.index.length > 0 ? transpose(hessian) : null;
  }

  /** The same point in the problem's own rows, columns and units. */
  restore(x: Float64Array, y: Float64Array): Point {
    return this.unscale(x, y, this.fixed.slice());
  }

  /** The same for a change of the point, which leaves the fixed columns as they are. */
  restoreDirection(dx: Float64Array, dy: Float64Array): Point {
    return this.unscale(dx, dy, new Float64Array(this.fixed.length));
  }

  private unscale(x: Float64Array, y: Float64Array, values: Float64Array): Point {
    const { source, scale, rows, rowScale } = this;
    const duals = new Float64Array(rowScale.length);
    for (let k = 0; k < source.length; k++) if (source[k] < values.length) values[source[k]] = x[k] * scale[k];
    for (let k = 0; k < rows.length; k++) duals[rows[k]] = y[k] * rowScale[rows[k]];
    return { x: values, y: duals };
  }

  /** Columns of this form's `[A I]` as columns of the problem's. */
  restoreBasis(basic: Int32Array): Int32Array {
    const { source, rows, fixed } = this;
    return basic.map((j) => (j < source.length ? source[j] : fixed.length + rows[j - source.length]));
  }
}

/** Lists the rows that have a bound, and sets each row's position among them, or -1. */
function boundedRows({ rowLower, rowUpper }: Problem, position: Int32Array): Int32Array {
  const rows = new Int32Array(position.length);
  let count = 0;
  for (let i = 0; i < position.length; i++) {
    position[i] = rowLower[i] > -Infinity || rowUpper[i] < Infinity ? count : -1;
    if (position[i] >= 0) rows[count++] = i;
  }
  return rows.subarray(0, count);
}

function kindOf(lower: number, upper: number, free: number): number {
  if (lower === upper) return FIXED;
  if (lower > -Infinity) return upper < Infinity ? BOXED : ONE_SIDED;
  return upper < Infinity ? ONE_SIDED : free;
}

/**
 * The columns of `[A I]` that vary, by kind and then by length: products run twice as fast when neighbouring columns
 * are equally long, since their loops are then predicted. Sets the values of the others in `fixed`.
 */
function columnOrder(
  { matrix: { rows, columns, start }, lower, upper, rowLower, rowUpper }: Problem,
  fixed: Float64Array,
): { source: Int32Array; lowerBounds: number; upperBounds: number } {
  const keys = new Uint8Array(columns + rows);
  const next = new Int32Array(FIXED + LONG_COLUMN + 2);
  for (let j = 0; j < keys.length; j++) {
    const key =
      j < columns
        ? kindOf(lower[j], upper[j], FREE) + Math.min(start[j + 1] - start[j], LONG_COLUMN)
        : kindOf(rowLower[j - columns], rowUpper[j - columns], FIXED) + 1;
    if (j < columns && key >= FIXED) fixed[j] = lower[j];
    keys[j] = key;
    next[key + 1]++;
  }
  for (let key = 0; key < FIXED; key++) next[key + 1] += next[key];
  const order = { source: new Int32Array(next[FIXED]), lowerBounds: next[FREE], upperBounds: next[ONE_SIDED] };
  for (let j = 0; j < keys.length; j++) if (keys[j] < FIXED) order.source[next[keys[j]]++] = j;
  return order;
}
