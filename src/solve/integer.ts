import type { Run } from "../context/run.js";
import { INFEASIBLE, solveInteger } from "../integer/solve-integer.js";
import type { Problem } from "../model/problem.js";
import type { Reduced } from "../presolve/presolved.js";
import { verdictOn } from "../check/verdict.js";
import type { Outcome } from "../run/outcome.js";
import { reduceUnlessTiny } from "./reduce.js";

function restored({ integer }: Problem, reduced: Reduced, x: Float64Array): Float64Array {
  const point = reduced.restore({ x, y: new Float64Array(reduced.rows.length) });
  return point.x.map((value, j) => (integer?.[j] ? Math.round(value) + 0 : value));
}

/** Presolve, then branch and bound. A ray, or a point that postsolve spoils, takes a search on the problem as given. */
export function solveByBranching(problem: Problem, run: Run): Outcome {
  const reduced = reduceUnlessTiny(problem, run);
  if (reduced.status === "infeasible") return INFEASIBLE;
  run.report({ kind: "stage", stage: "branch-and-bound" });
  if (reduced.status !== "reduced" || reduced.problem === problem) return solveInteger(problem, run);
  const found = solveInteger(reduced.problem, run);
  const outcome = { ...found, x: found.x && restored(problem, reduced, found.x), ray: undefined };
  if (verdictOn(problem, outcome, run.settings).status === found.status) return outcome;
  run.report({
    kind: "note",
    text: "the answer does not carry over from the presolved model; searching without presolve",
  });
  return solveInteger(problem, run);
}
