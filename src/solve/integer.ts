import { integerPointFault } from "../check/integer-point.js";
import { objectiveAt } from "../check/residuals.js";
import type { Run } from "../context/run.js";
import { type Scaled, scaleIntegerProblem } from "../integer/scaling.js";
import { INFEASIBLE, type SearchOutcome, solveInteger } from "../integer/solve-integer.js";
import type { Problem } from "../model/problem.js";
import { type Presolved, type Reduced, unreduced } from "../presolve/presolved.js";
import { PrecisionLost } from "../presolve/tolerances.js";
import type { Outcome } from "../run/outcome.js";
import { reduceUnlessTiny } from "./reduce.js";

function restored(reduced: Reduced, x: Float64Array): Float64Array {
  return reduced.restore({ x, y: new Float64Array(reduced.rows.length) }).x;
}

function presolveIfPrecise(problem: Problem, run: Run): Presolved {
  try {
    return reduceUnlessTiny(problem, run);
  } catch (error) {
    if (!(error instanceof PrecisionLost)) throw error;
    run.report({ kind: "note", text: "presolve would round the model's large numbers, and is left out" });
    return unreduced(problem);
  }
}

/** Presolve, then branch and bound. A ray, or a point that postsolve spoils, takes a search without presolve. */
function search({ problem, objective }: Scaled, run: Run): SearchOutcome {
  const reduced = presolveIfPrecise(problem, run);
  if (reduced.status === "infeasible") return INFEASIBLE;
  run.report({ kind: "stage", stage: "branch-and-bound" });
  if (reduced.status !== "reduced" || reduced.problem === problem) return solveInteger(problem, run, objective);
  const found = solveInteger(reduced.problem, run, objective);
  const x = found.x && restored(reduced, found.x).map((v, j) => (problem.integer?.[j] ? Math.round(v) + 0 : v));
  const holds = !x || integerPointFault(problem, x) === null;
  if (holds && found.status !== "unbounded") return { ...found, x };
  if (found.status !== "optimal" && found.status !== "unbounded" && found.status !== "inaccurate") {
    return { ...found, x: undefined };
  }
  run.report({
    kind: "note",
    text: "the answer does not carry over from the presolved model; searching without presolve",
  });
  return solveInteger(problem, run, objective);
}

/** Solves a linear problem with integer columns, whatever its units. */
export function solveByBranching(problem: Problem, run: Run): Outcome {
  const scaled = scaleIntegerProblem(problem);
  const found = search(scaled, run);
  const x = found.x && restored(scaled, found.x);
  // Where large terms cancel, two sums of one objective differ. The bound keeps its distance from the user's sum.
  const bound = x && found.distance !== undefined ? objectiveAt(problem, x) - found.distance : found.bound;
  return { status: found.status, message: found.message, x, ray: found.ray && restored(scaled, found.ray), bound };
}
