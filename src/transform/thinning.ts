import { removeDependentRows } from "../presolve/dependent-rows.js";
import { presolve } from "../presolve/presolve.js";
import type { Presolved, Reduced } from "../presolve/presolved.js";
import { Stopped } from "../run/limits.js";
import type { Transformation } from "./transformation.js";

/** With fewer equations than this, the factor is too cheap to pay for the search. */
const FEWEST_EQUATIONS = 900;
/** The work that the search may take, for each entry of the matrix. */
const WORK_PER_ENTRY = 300;
/** Presolve runs again if the dependent rows held this share of the entries. */
const NOTABLE_SHARE = 0.015;

/**
 * Removes the dependent rows, the densest first, where that is cheap. The full factor can do with them, but is smaller
 * without. And a dual that is held at zero bounds its neighbours, which gives presolve new work.
 */
export const thinning: Transformation = (problem, wishes, run) => {
  if (!wishes.presolve || wishes.method !== "interior-point") return undefined;
  const { rowLower, rowUpper, matrix } = problem;
  let equations = 0;
  for (let i = 0; i < matrix.rows; i++) if (rowLower[i] === rowUpper[i]) equations++;
  if (equations < FEWEST_EQUATIONS) return undefined;
  let thinned: Presolved;
  try {
    thinned = removeDependentRows(problem, run, WORK_PER_ENTRY * matrix.index.length);
  } catch (error) {
    if (error instanceof Stopped && error.status === "inaccurate") return undefined;
    throw error;
  }
  if (thinned.status !== "reduced") return thinned;
  if (thinned.problem.matrix.index.length > (1 - NOTABLE_SHARE) * matrix.index.length) return thinned;
  const again = presolve(thinned.problem, run);
  return again.status === "reduced" ? chained(thinned, again) : again;
};

function chained(first: Reduced, second: Reduced): Reduced {
  return {
    ...second,
    rows: second.rows.map((i) => first.rows[i]),
    columns: second.columns.map((j) => first.columns[j]),
    restore: (point) => first.restore(second.restore(point)),
  };
}
