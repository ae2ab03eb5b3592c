import type { Check } from "../check/check.js";
import { acceptedResidual, PROMISED_ACCURACY } from "../check/residuals.js";
import { crossedBounds } from "../check/verdict.js";
import type { Run } from "../context/run.js";
import type { Outcome } from "../run/outcome.js";
import { stopOf } from "../run/stop.js";
import { Simplex, type Start } from "./simplex.js";
import { Tableau } from "./tableau.js";
import { basisOf, cleanPointOf, pointOf } from "./translate.js";

/**
 * An optimum is polished until its residuals are this share of what is promised. Postsolve can add to them, and on an
 * ill-conditioned model a bound that is passed by 1e-8 can move the objective by far more.
 */
const MARGIN = 1e-4;

/** How to run the simplex methods. */
export interface Setup {
  readonly iterationLimit: number;
  /** Whether to scale the matrix. */
  readonly scaled: boolean;
  /** Gives a new tableau its first basis, factored. */
  prepare(simplex: Simplex): Start;
}

/** Optimizes with ever tighter tolerances, until the answer passes the check. */
function polish(simplex: Simplex, start: Start, check: Check, run: Run): Outcome {
  const { tableau, control } = simplex;
  const accepted = acceptedResidual(run.settings.tolerance);
  let best: Outcome | undefined;
  for (let bestResidual = accepted; ; start = "warm") {
    const status = simplex.optimize(start);
    const { ray } = simplex;
    const { x, y } = pointOf(tableau);
    const basis = basisOf(tableau);
    if (status === "infeasible") return best ?? { status, ray, basis };
    if (status === "unbounded" && ray && check.primalError(x) <= PROMISED_ACCURACY) return { status, x, ray, basis };
    for (const point of [() => ({ x, y }), () => cleanPointOf(tableau)]) {
      if (best && bestResidual <= MARGIN * accepted) break;
      const candidate = point();
      const residual = check.error(candidate);
      if (!(residual <= bestResidual)) continue;
      bestResidual = residual;
      best = { status: "optimal", ...candidate, basis, atVertex: true };
    }
    if (bestResidual <= MARGIN * accepted || !control.tighten()) {
      return best ?? { status: "inaccurate", message: "the simplex method ran into rounding errors", x, y, basis };
    }
    tableau.refactorAtVertex();
  }
}

/** Runs the simplex methods on `check.problem`. A proven status has passed the check. */
export function simplexOutcome(check: Check, setup: Setup, run: Run): Outcome {
  const { problem } = check;
  if (crossedBounds(problem)) return { status: "infeasible", message: "a lower bound is above its upper bound" };
  let tableau: Tableau | undefined;
  try {
    tableau = new Tableau(problem, run, setup.scaled);
    const simplex = new Simplex(tableau, run, setup.iterationLimit, check);
    return polish(simplex, setup.prepare(simplex), check, run);
  } catch (error) {
    const { status, message } = stopOf(error);
    if (!tableau) return { status, message };
    tableau.readDuals();
    return { status, message, ...pointOf(tableau), basis: basisOf(tableau) };
  } finally {
    tableau?.release();
  }
}
