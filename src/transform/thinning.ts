import type { Problem } from "../model/problem.js";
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
 * Removes the dependent rows, the densest first: for an iterative method always, and for the full factor, which can do
 * with them but is smaller without, where that is cheap. And a dual that is held at zero bounds its neighbours, which
 * gives presolve new work.
 */
export const thinning: Transformation = (problem, wishes, run) => {
  const { fullRowRank } = wishes;
  const { matrix } = problem;
  if (wishes.method !== "interior-point") return undefined;
  if (!fullRowRank && !(wishes.presolve && equationsOf(problem) >= FEWEST_EQUATIONS)) return undefined;
  let thinned: Presolved;
  try {
    thinned = removeDependentRows(problem, run, fullRowRank ? Infinity : WORK_PER_ENTRY * matrix.index.length);
  } catch (error) {
    if (error instanceof Stopped && error.status === "inaccurate") return undefined;
    throw error;
  }
  if (thinned.status !== "reduced" || !wishes.presolve) return thinned;
  if (thinned.problem.matrix.index.length > (1 - NOTABLE_SHARE) * matrix.index.length) return thinned;
  const again = presolve(thinned.problem, run);
  return again.status === "reduced" ? chained(thinned, again) : again;
};

function equationsOf({ rowLower, rowUpper }: Problem): number {
  let equations = 0;
  for (let i = 0; i < rowLower.length; i++) if (rowLower[i] === rowUpper[i]) equations++;
  return equations;
}

function chained(first: Reduced, second: Reduced): Reduced {
  return {
    ...second,
    rows: second.rows.map((i) => first.rows[i]),
    columns: second.columns.map((j) => first.columns[j]),
    restore: (point) => first.restore(second.restore(point)),
  };
}
