import type { Check } from "../check/check.js";
import type { Run } from "../context/run.js";
import type { Basis, Outcome } from "../run/outcome.js";
import { simplexOutcome } from "./outcome.js";
import type { Simplex, Start } from "./simplex.js";
import { loadBasis } from "./translate.js";

/**
 * Solves a linear problem by the dual simplex method, ignoring integrality. A stop returns the point that it reached.
 * @param start the basis to start from, which may be singular or that of a problem with fewer rows and columns
 */
export function solveSimplex(check: Check, run: Run, start?: Basis, scaled = true): Outcome {
  run.report({ kind: "stage", stage: "simplex" });
  const prepare = ({ tableau }: Simplex): Start => {
    if (start) loadBasis(tableau, start);
    else tableau.refactor();
    return start ? "warm" : "cold";
  };
  return simplexOutcome(check, { iterationLimit: run.settings.iterationLimit, scaled, prepare }, run);
}
