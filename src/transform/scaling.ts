import { objectiveAt } from "../check/residuals.js";
import type { Problem } from "../model/problem.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { Units } from "../model/units.js";
import { hasOverflowed } from "../presolve/extract.js";
import { type Reduced, unreduced } from "../presolve/presolved.js";
import type { Transformation } from "./transformation.js";

/** `a_ij · column_j / row_i` */
function scaledMatrix(matrix: SparseMatrix, row: Float64Array, column: Float64Array): SparseMatrix {
  const { rows, columns, start, index, value } = matrix;
  const scaled = new Float64Array(value.length);
  for (let j = 0; j < columns; j++) {
    const unit = column[j];
    for (let p = start[j], end = start[j + 1]; p < end; p++) scaled[p] = value[p] * (unit / row[index[p]]);
  }
  return { rows, columns, start, index, value: scaled };
}

/** `(values − origin) / unit` */
function quotients(values: Float64Array, unit: Float64Array, origin?: Float64Array): Float64Array {
  const result = origin ? origin.slice() : new Float64Array(values.length);
  for (let k = 0; k < result.length; k++) result[k] = (values[k] - result[k]) / unit[k];
  return result;
}

/** `origin + factor · values · unit` */
function products(values: Float64Array, unit: Float64Array, factor: number, origin?: Float64Array): Float64Array {
  const result = origin ? origin.slice() : new Float64Array(values.length);
  for (let k = 0; k < result.length; k++) result[k] += factor * values[k] * unit[k];
  return result;
}

/** The problem in its own units, from its own origin, and with no constant in the objective. */
function inOwnUnits(given: Problem, units: Units): Reduced | undefined {
  const { origin, column, row, objective } = units;
  const prices = (unit: Float64Array): Float64Array => quotients(new Float64Array(unit.length).fill(objective), unit);
  const dual = prices(row);
  const problem: Problem = {
    offset: 0,
    cost: products(units.gradient, column, 1 / objective),
    lower: quotients(given.lower, column, origin),
    upper: quotients(given.upper, column, origin),
    rowLower: quotients(units.rowLower, row),
    rowUpper: quotients(units.rowUpper, row),
    matrix: scaledMatrix(given.matrix, row, column),
    hessian: given.hessian && scaledMatrix(given.hessian, prices(column), column),
    integer: null,
  };
  if (hasOverflowed(problem) || problem.matrix.value.includes(0)) return undefined;
  return {
    ...unreduced(problem),
    objective: { offset: objectiveAt(given, origin), unit: objective },
    reduce: ({ x, y }) => ({ x: quotients(x, column, origin), y: quotients(y, dual) }),
    restore({ x, y }) {
      const values = products(x, column, 1, origin);
      // Adding the origin rounds, and a value on its bound is to stay exactly there.
      for (let j = 0; j < x.length; j++) {
        if (x[j] === problem.upper[j]) values[j] = given.upper[j];
        else if (x[j] === problem.lower[j]) values[j] = given.lower[j];
      }
      return { x: values, y: products(y, dual, 1) };
    },
  };
}

export const scaling: Transformation = (problem, { units }) => units && inOwnUnits(problem, units);
