import { objectiveAt } from "../check/residuals.js";
import type { Problem } from "../model/problem.js";
import { addProduct, type SparseMatrix, transpose } from "../model/sparse-matrix.js";
import type { Reduced } from "../presolve/presolved.js";
import type { Transformation } from "./transformation.js";

/** The dual's normal matrix has a row for each column, so it pays once the rows are this many times as many. */
const ROWS_PER_COLUMN = 1.5;
/** With fewer rows, either form is solved at once. */
const LEAST_ROWS = 200;
/** Bounds become the dual's costs, and one this far out, in the model's own units, would swamp the others. */
const FARTHEST_BOUND = 1e7;

export const dualForm: Transformation = (problem, { method, presolve }, run) => {
  const { rows, columns } = problem.matrix;
  if (method !== "interior-point" || !presolve || problem.hessian || columns === 0) return undefined;
  if (rows < LEAST_ROWS || rows < ROWS_PER_COLUMN * columns) return undefined;
  if ([problem.lower, problem.upper, problem.rowLower, problem.rowUpper].some(hasFarBound)) return undefined;
  run.tally.dualForm = true;
  run.report({ kind: "note", text: `solving the dual, which has ${columns} rows in place of ${rows}` });
  return dualOf(problem);
};

function hasFarBound(bounds: Float64Array): boolean {
  for (let k = 0; k < bounds.length; k++) {
    if (Math.abs(bounds[k]) > FARTHEST_BOUND && Number.isFinite(bounds[k])) return true;
  }
  return false;
}

/**
 * With `x` measured from `anchor`, one of its bounds, the dual of a linear problem is
 *
 *     minimize  −bᵀy + (upper − lower)ᵀw   subject to   Aᵀy − w ≤ c,  w ≥ 0
 *
 * where `b` is a row's bound and `y` has the sign that goes with it. A row with two bounds has a `y` for each. Only a
 * column with two bounds has a `w`; one with no lower bound has `≥` for `≤`, and a free one `=`. The multipliers of
 * these constraints are `anchor − x`.
 */
export function dualOf(primal: Problem): Reduced {
  const { rows: m, columns: n } = primal.matrix;
  const anchor = new Float64Array(n);
  const rowLower = new Float64Array(n);
  const rowUpper = new Float64Array(n);
  const boxed: number[] = [];
  for (let j = 0; j < n; j++) {
    const lower = primal.lower[j];
    const upper = primal.upper[j];
    anchor[j] = lower > -Infinity ? lower : upper < Infinity ? upper : 0;
    rowLower[j] = lower > -Infinity ? -Infinity : primal.cost[j];
    rowUpper[j] = lower === -Infinity && upper < Infinity ? Infinity : primal.cost[j];
    if (upper - lower < Infinity) boxed.push(j);
  }
  const ranged = rangedRows(primal);
  const matrix = dualMatrix(transpose(primal.matrix), ranged, boxed);
  const problem = {
    ...dualColumns(primal, anchor, ranged, boxed),
    offset: 0,
    rowLower,
    rowUpper,
    matrix,
    hessian: null,
    integer: null,
  };
  return {
    status: "reduced",
    problem,
    isDual: true,
    rows: new Int32Array(0),
    columns: new Int32Array(0),
    objective: { offset: objectiveAt(primal, anchor), unit: -1 },
    restore(point) {
      const x = new Float64Array(n);
      for (let j = 0; j < n; j++) x[j] = anchor[j] - point.y[j];
      const y = point.x.slice(0, m);
      ranged.forEach((i, k) => (y[i] += point.x[m + k]));
      return { x, y };
    },
  };
}

function rangedRows({ rowLower, rowUpper }: Problem): number[] {
  const ranged: number[] = [];
  for (let i = 0; i < rowLower.length; i++) {
    if (rowLower[i] < rowUpper[i] && rowUpper[i] - rowLower[i] < Infinity) ranged.push(i);
  }
  return ranged;
}

/** A `y` for each row, another for the upper bound of each ranged row, and a `w` for each boxed column. */
function dualColumns(
  primal: Problem,
  anchor: Float64Array,
  ranged: number[],
  boxed: number[],
): Pick<Problem, "cost" | "lower" | "upper"> {
  const { rowLower, rowUpper } = primal;
  const m = rowLower.length;
  const cost = new Float64Array(m + ranged.length + boxed.length);
  const lower = new Float64Array(cost.length);
  const upper = new Float64Array(cost.length);
  addProduct(primal.matrix, anchor, 1, cost);
  ranged.forEach((i, k) => {
    cost[m + k] = cost[i] - rowUpper[i];
    lower[m + k] = -Infinity;
  });
  for (let i = 0; i < m; i++) {
    const hasLower = rowLower[i] > -Infinity;
    if (hasLower) upper[i] = Infinity;
    if (hasLower ? rowLower[i] === rowUpper[i] : rowUpper[i] < Infinity) lower[i] = -Infinity;
    cost[i] = lower[i] === upper[i] ? 0 : cost[i] - (hasLower ? rowLower[i] : rowUpper[i]);
  }
  boxed.forEach((j, k) => (cost[m + ranged.length + k] = primal.upper[j] - primal.lower[j]));
  upper.fill(Infinity, m + ranged.length);
  return { cost, lower, upper };
}

/** `[Aᵀ, its ranged columns again, −I]` */
function dualMatrix(byRows: SparseMatrix, ranged: number[], boxed: number[]): SparseMatrix {
  const repeated = ranged.reduce((sum, i) => sum + byRows.start[i + 1] - byRows.start[i], 0);
  const start = new Int32Array(byRows.columns + ranged.length + boxed.length + 1);
  const index = new Int32Array(byRows.index.length + repeated + boxed.length);
  const value = new Float64Array(index.length);
  start.set(byRows.start);
  index.set(byRows.index);
  value.set(byRows.value);
  let columns = byRows.columns;
  let count = byRows.index.length;
  for (const i of ranged) {
    for (let p = byRows.start[i]; p < byRows.start[i + 1]; p++, count++) {
      index[count] = byRows.index[p];
      value[count] = byRows.value[p];
    }
    start[++columns] = count;
  }
  for (const j of boxed) {
    index[count] = j;
    value[count++] = -1;
    start[++columns] = count;
  }
  return { rows: byRows.rows, columns, start, index, value };
}
