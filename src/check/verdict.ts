import type { Problem } from "../model/problem.js";
import type { Settings } from "../run/options.js";
import type { Outcome, Status } from "../run/outcome.js";
import {
  acceptedResidual,
  objectiveAt,
  primalResidual,
  PROMISED_ACCURACY,
  provesInfeasible,
  provesUnbounded,
  residualsAt,
  unitRay,
} from "./residuals.js";

/** Relative violations of the optimality conditions. `dual` and `gap` are null where there is nothing to measure. */
export interface ResultResiduals {
  readonly primal: number;
  readonly dual: number | null;
  readonly gap: number | null;
}

/** What the last check leaves of an outcome, for the minimized problem. */
export interface Verdict {
  status: Status;
  message: string | null;
  x: Float64Array | null;
  y: Float64Array | null;
  ray: Float64Array | null;
  objective: number | null;
  residuals: ResultResiduals | null;
  bound: number | null;
}

const MESSAGES: Partial<Record<Status, string>> = {
  infeasible: "no point satisfies the constraints",
  unbounded: "the objective improves without limit",
};

/** Measures an outcome on the user's own problem. A claim that does not hold there becomes `inaccurate`. */
export function verdictOn(problem: Problem, outcome: Outcome, settings: Settings): Verdict {
  const { status } = outcome;
  const x = status === "infeasible" ? null : usable(outcome.x, problem.matrix.columns);
  const y = x && !problem.integer && status !== "unbounded" ? usable(outcome.y, problem.matrix.rows) : null;
  const objective = x && objectiveAt(problem, x);
  const bound = outcome.bound !== undefined && Number.isFinite(outcome.bound) ? outcome.bound : null;
  const gap = objective === null || bound === null ? null : Math.max(0, objective - bound) / (1 + Math.abs(objective));
  const residuals = x && (y ? residualsAt(problem, x, y) : { primal: primalResidual(problem, x), dual: null, gap });
  const message = status === "optimal" ? null : (outcome.message ?? MESSAGES[status] ?? status);
  const verdict = { status, message, x, y, ray: provenRay(problem, outcome, x), objective, residuals, bound };
  const fault = faultOf(problem, verdict, settings);
  if (fault === null) return verdict;
  return { ...verdict, status: "inaccurate", message: `the answer "${status}" failed its check: ${fault}`, ray: null };
}

function usable(values: Float64Array | undefined, length: number): Float64Array | null {
  if (values?.length !== length) return null;
  for (let k = 0; k < length; k++) if (!Number.isFinite(values[k])) return null;
  return values;
}

function provenRay(problem: Problem, { status, ray }: Outcome, x: Float64Array | null): Float64Array | null {
  if (!ray) return null;
  const { rows, columns } = problem.matrix;
  if (status === "infeasible" && usable(ray, rows) && provesInfeasible(problem, ray)) return unitRay(ray);
  if (status === "unbounded" && x && usable(ray, columns) && provesUnbounded(problem, x, ray)) return unitRay(ray);
  return null;
}

function faultOf(problem: Problem, { status, x, ray, residuals }: Verdict, settings: Settings): string | null {
  if (status === "infeasible") {
    return ray || problem.integer || crossedBounds(problem) ? null : "it has no ray that proves it";
  }
  if (status !== "optimal" && status !== "unbounded") return null;
  if (!x || !residuals) return "it has no point";
  if (problem.integer?.some((flag, j) => flag && Math.abs(x[j] - Math.round(x[j])) > PROMISED_ACCURACY)) {
    return "an integer variable has a fractional value";
  }
  if (status === "unbounded") return ray ? null : "it has no ray that proves it";
  const accepted = acceptedResidual(settings.tolerance);
  const { primal, dual, gap } = residuals;
  if (!(primal <= accepted)) return `the primal residual is ${primal.toExponential(1)}`;
  if (gap === null) return problem.integer ? "it has no bound" : "it has no duals";
  if (dual !== null && !(dual <= accepted)) return `the dual residual is ${dual.toExponential(1)}`;
  return gap <= Math.max(accepted, problem.integer ? settings.gap : 0) ? null : `the gap is ${gap.toExponential(1)}`;
}

/** The first column or row whose lower bound is above its upper bound. */
export function crossedBounds(problem: Problem): { column: number } | { row: number } | null {
  const { lower, upper, rowLower, rowUpper } = problem;
  for (let column = 0; column < lower.length; column++) if (lower[column] > upper[column]) return { column };
  for (let row = 0; row < rowLower.length; row++) if (rowLower[row] > rowUpper[row]) return { row };
  return null;
}
