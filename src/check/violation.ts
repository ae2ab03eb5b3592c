import type { ModelData } from "../model/model-data.js";
import { Names } from "../model/names.js";
import { addProduct } from "../model/sparse-matrix.js";

/** The largest amount by which a point passes a bound, in the model's units. */
export interface Violation {
  readonly amount: number;
  /** Whose bound that is. Both are null if the amount is 0. */
  readonly kind: "constraint" | "variable" | null;
  readonly name: string | null;
}

function worst(values: Float64Array, lower: Float64Array, upper: Float64Array): { amount: number; position: number } {
  let amount = 0;
  let position = -1;
  for (let k = 0; k < values.length; k++) {
    const excess = Math.max(lower[k] - values[k], values[k] - upper[k]);
    if (!(excess > amount)) continue;
    amount = excess;
    position = k;
  }
  return { amount, position };
}

export function violationAt({ problem, columnNames, rowNames }: ModelData, x: Float64Array): Violation {
  const activity = new Float64Array(problem.matrix.rows);
  addProduct(problem.matrix, x, 1, activity);
  const row = worst(activity, problem.rowLower, problem.rowUpper);
  const column = worst(x, problem.lower, problem.upper);
  if (row.amount > column.amount) {
    const name = new Names("constraint", activity.length, rowNames).at(row.position);
    return { amount: row.amount, kind: "constraint", name };
  }
  if (column.amount === 0) return { amount: 0, kind: null, name: null };
  const name = new Names("variable", x.length, columnNames).at(column.position);
  return { amount: column.amount, kind: "variable", name };
}
