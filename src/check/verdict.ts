import type { Problem } from "../model/problem.js";
import type { Settings } from "../run/options.js";
import type { Outcome, Status } from "../run/outcome.js";
import { type Check, ModelCheck } from "./check.js";
import { integerPointFault } from "./integer-point.js";
import { acceptedResidual, objectiveAt, primalResidual, PROMISED_ACCURACY, unitRay } from "./residuals.js";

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

function usualMessage({ integer }: Problem, status: Status): string {
  if (status === "infeasible") return `no ${integer ? "integer " : ""}point satisfies the constraints`;
  return status === "unbounded" ? "the objective improves without limit" : status;
}

/** Measures an outcome on the user's own problem. A claim that does not hold there becomes `inaccurate`. */
export function verdictOn(
  problem: Problem,
  outcome: Outcome,
  settings: Settings,
  check = new ModelCheck(problem),
): Verdict {
  const { status } = outcome;
  const x = status === "infeasible" ? null : usable(outcome.x, problem.matrix.columns);
  const y = x && !problem.integer && status !== "unbounded" ? usable(outcome.y, problem.matrix.rows) : null;
  const objective = x && objectiveAt(problem, x);
  // Where large terms cancel, two sums of one objective differ. The bound keeps its distance from the user's sum.
  const proven = objective !== null && outcome.distance !== undefined ? objective - outcome.distance : outcome.bound;
  const bound = proven !== undefined && Number.isFinite(proven) ? proven : null;
  const gap = objective === null || bound === null ? null : Math.max(0, objective - bound) / (1 + Math.abs(objective));
  const residuals =
    x && (y ? check.measure({ x, y }).asGiven : { primal: primalResidual(problem, x), dual: null, gap });
  const message = status === "optimal" ? null : (outcome.message ?? usualMessage(problem, status));
  const verdict = { status, message, x, y, ray: provenRay(check, outcome, x), objective, residuals, bound };
  const fault = faultOf(problem, verdict, settings) ?? faultInOwnUnits(check, verdict, settings);
  if (fault === null) return verdict;
  return { ...verdict, status: "inaccurate", message: `the answer "${status}" failed its check: ${fault}`, ray: null };
}

function usable(values: Float64Array | undefined, length: number): Float64Array | null {
  if (values?.length !== length) return null;
  for (let k = 0; k < length; k++) if (!Number.isFinite(values[k])) return null;
  return values;
}

function provenRay(check: Check, { status, ray }: Outcome, x: Float64Array | null): Float64Array | null {
  if (!ray) return null;
  const { rows, columns } = check.problem.matrix;
  if (status === "infeasible" && usable(ray, rows) && check.provesInfeasible(ray)) return unitRay(ray);
  if (status !== "unbounded" || !x || !usable(ray, columns)) return null;
  return check.isImprovingRay(ray) && check.primalError(x) <= PROMISED_ACCURACY ? unitRay(ray) : null;
}

function faultOf(problem: Problem, { status, x, ray, residuals }: Verdict, settings: Settings): string | null {
  if (status === "infeasible") {
    return ray || problem.integer || crossedBounds(problem) ? null : "it has no ray that proves it";
  }
  if (status !== "optimal" && status !== "unbounded") return null;
  if (!x || !residuals) return "it has no point";
  const pointFault = problem.integer && integerPointFault(problem, x);
  if (pointFault) return pointFault;
  if (status === "unbounded") return ray ? null : "it has no ray that proves it";
  const accepted = acceptedResidual(settings.tolerance);
  const { primal, dual, gap } = residuals;
  if (!(primal <= accepted)) return `the primal residual is ${primal.toExponential(1)}`;
  if (gap === null) return problem.integer ? "it has no bound" : "it has no duals";
  if (dual !== null && !(dual <= accepted)) return `the dual residual is ${dual.toExponential(1)}`;
  return gap <= Math.max(accepted, problem.integer ? settings.gap : 0) ? null : `the gap is ${gap.toExponential(1)}`;
}

function faultInOwnUnits(check: ModelCheck, { status, x, y }: Verdict, settings: Settings): string | null {
  if (status !== "optimal" || !x || !y) return null;
  const { primal, dual, gap } = check.measure({ x, y }).inOwnUnits;
  const measures = { "primal residual": primal, "dual residual": dual, gap };
  const failed = Object.entries(measures).find(([, size]) => !(size <= acceptedResidual(settings.tolerance)));
  return failed ? `the ${failed[0]} is ${failed[1].toExponential(1)} in the model's own units` : null;
}

/** The first column or row whose lower bound is above its upper bound. */
export function crossedBounds(problem: Problem): { column: number } | { row: number } | null {
  const { lower, upper, rowLower, rowUpper } = problem;
  for (let column = 0; column < lower.length; column++) if (lower[column] > upper[column]) return { column };
  for (let row = 0; row < rowLower.length; row++) if (rowLower[row] > rowUpper[row]) return { row };
  return null;
}
