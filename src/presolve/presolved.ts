import type { Point, Problem } from "../model/problem.js";
import type { ObjectiveUnits } from "../model/units.js";

export interface Reduced {
  readonly status: "reduced";
  /** It may be empty. */
  readonly problem: Problem;
  /** Whether it is the dual: `restore` then exchanges values and multipliers, and `columns` and `rows` are empty. */
  readonly isDual?: true;
  /** The original index of each column that is left. */
  readonly columns: Int32Array;
  /** The original index of each row that is left. */
  readonly rows: Int32Array;
  /** The original problem's point: as feasible, with the same objective, and with a dual objective no lower. */
  restore(point: Point): Point;
  /** The inverse of `restore`. Only a transformation that keeps every row and column, and so every basis, has one. */
  readonly reduce?: (point: Point) => Point;
  /** The original's objective as a function of that of `problem`, if the two differ. */
  readonly objective?: ObjectiveUnits;
}

export interface Unsolvable {
  readonly status: "infeasible" | "infeasible-or-unbounded";
}

export type Presolved = Reduced | Unsolvable;

/** Unwinds from the reduction that finds that the problem has no optimum. */
export class NoOptimum extends Error {
  constructor(readonly status: Unsolvable["status"]) {
    super(status);
  }
}

function identity(length: number): Int32Array {
  const indices = new Int32Array(length);
  for (let k = 0; k < length; k++) indices[k] = k;
  return indices;
}

export function unreduced(problem: Problem): Reduced {
  const { rows, columns } = problem.matrix;
  return { status: "reduced", problem, columns: identity(columns), rows: identity(rows), restore: (point) => point };
}
