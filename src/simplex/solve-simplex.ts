import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import type { Basis, Outcome } from "../run/outcome.js";
import { simplexOutcome } from "./outcome.js";
import { loadBasis } from "./translate.js";

/**
 * Solves a linear problem by the dual simplex method, ignoring integrality. A stop returns the point that it reached.
 * @param start the basis to start from, which may be singular or that of a problem with fewer rows and columns
 */
export function solveSimplex(problem: Problem, run: Run, start?: Basis): Outcome {
  return simplexOutcome(problem, run, run.settings.iterationLimit, ({ tableau }) => {
    if (start) loadBasis(tableau, start);
    else tableau.refactor();
    return start ? "warm" : "cold";
  });
}
