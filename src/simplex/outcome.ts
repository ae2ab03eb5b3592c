import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { acceptedResidual, provesUnbounded, residualsAt, worstResidual } from "../check/residuals.js";
import { crossedBounds } from "../check/verdict.js";
import type { Outcome } from "../run/outcome.js";
import { stopOf } from "../run/stop.js";
import { Simplex, type Start } from "./simplex.js";
import { Tableau } from "./tableau.js";
import { basisOf, loadBasis, pointOf } from "./translate.js";

/**
 * An optimum is polished until its residuals are this share of what is promised. Postsolve can add to them, and on an
 * ill-conditioned model a bound that is passed by 1e-8 can move the objective by far more.
 */
const MARGIN = 1e-4;

/** Gives a new tableau its first basis, factored. */
export type Preparation = (simplex: Simplex) => Start;

/** Optimizes with ever tighter tolerances, until the answer holds on the problem as given. */
function polish(simplex: Simplex, start: Start, run: Run): Outcome {
  const { tableau, control } = simplex;
  const accepted = acceptedResidual(run.settings.tolerance);
  let best: Outcome | undefined;
  for (let bestResidual = accepted; ; start = "near") {
    const verdict = simplex.optimize(start);
    const { ray } = simplex;
    const { x, y } = pointOf(tableau);
    const basis = basisOf(tableau);
    if (verdict === "infeasible") {
      return best ?? { status: verdict, ray, basis };
    }
    if (verdict === "unbounded" && ray && provesUnbounded(tableau.problem, x, ray)) {
      return { status: verdict, x, ray, basis };
    }
    const residual = worstResidual(residualsAt(tableau.problem, x, y));
    if (residual <= bestResidual) {
      bestResidual = residual;
      best = { status: "optimal", x, y, basis };
    }
    if (residual <= MARGIN * accepted || !control.tighten()) {
      return best ?? { status: "inaccurate", message: "the simplex method ran into rounding errors", x, y, basis };
    }
    tableau.refactorAtVertex();
  }
}

function attempt(problem: Problem, run: Run, iterationLimit: number, scaled: boolean, prepare: Preparation): Outcome {
  let tableau: Tableau | undefined;
  try {
    tableau = new Tableau(problem, run, scaled);
    const simplex = new Simplex(tableau, run, iterationLimit);
    return polish(simplex, prepare(simplex), run);
  } catch (error) {
    const { status, message } = stopOf(error);
    if (!tableau) return { status, message };
    tableau.readDuals();
    return { status, message, ...pointOf(tableau), basis: basisOf(tableau) };
  } finally {
    tableau?.release();
  }
}

/** Runs the simplex methods from the basis that `prepare` sets up. A proven status has passed the check. */
export function simplexOutcome(problem: Problem, run: Run, iterationLimit: number, prepare: Preparation): Outcome {
  if (crossedBounds(problem)) return { status: "infeasible", message: "a lower bound is above its upper bound" };
  const first = attempt(problem, run, iterationLimit, true, prepare);
  const { basis } = first;
  if (first.status !== "inaccurate" || !basis) return first;
  run.report({ kind: "note", text: "the simplex method goes on without scaling" });
  return attempt(problem, run, iterationLimit, false, ({ tableau }) => {
    loadBasis(tableau, basis);
    return "warm";
  });
}
