// model → transformations → method → back through the transformations → check
import type { Check } from "../check/check.js";
import { integerPointFault } from "../check/integer-point.js";
import { acceptedResidual, PROMISED_ACCURACY } from "../check/residuals.js";
import type { Run } from "../context/run.js";
import type { Units } from "../model/units.js";
import type { Unsolvable } from "../presolve/presolved.js";
import type { Outcome } from "../run/outcome.js";
import { stopOf } from "../run/stop.js";
import { dualForm } from "../transform/dual-form.js";
import { folding, presolvingFolded } from "../transform/folding.js";
import { integerScaling } from "../transform/integer-scaling.js";
import { presolving } from "../transform/reductions.js";
import { scaling } from "../transform/scaling.js";
import { thinning } from "../transform/thinning.js";
import type { Transformation, Wishes } from "../transform/transformation.js";
import { firstStage, type Stage, stageAfter } from "./stage.js";

/** In the order in which they apply. */
const TRANSFORMATIONS: readonly Transformation[] = [
  scaling,
  integerScaling,
  presolving,
  folding,
  presolvingFolded,
  thinning,
  dualForm,
];

/** A problem to solve, as its check, and with its own units unless it is in them already. */
export interface Subject extends Check {
  readonly units?: Units;
}

/** One pass through the pipeline. A proven status holds on the subject; a limit is a status too. */
export function attempt(subject: Subject, wishes: Wishes, method: (stage: Stage) => Outcome, run: Run): Outcome {
  try {
    const stage = transformed(subject, wishes, run);
    if (!("status" in stage)) return checked(stage.carryBack(method(stage)), subject, run);
    // Only a continuous model's status needs a ray.
    if (stage.status === "infeasible" && subject.problem.integer) return { status: "infeasible" };
    return { status: "inaccurate", message: "presolve finds no optimum" };
  } catch (error) {
    const { status, message } = stopOf(error);
    return { status, message };
  }
}

/** The last stage, or the finding of a transformation that there is no optimum. Tallies the time and the sizes. */
export function transformed(subject: Subject, wishes: Wishes, run: Run): Stage | Unsolvable {
  const began = performance.now();
  // The other methods go on from a solve, whose sizes stand.
  const solves = wishes.method !== "crossover" && wishes.method !== "certificate";
  if (solves) Object.assign(run.tally, { folding: undefined, dualForm: false });
  if (solves) run.tally.presolve.dependentRows = 0;
  try {
    let stage = firstStage(subject, run);
    let primal = subject.problem;
    for (const transformation of TRANSFORMATIONS) {
      const next = transformation(stage.check.problem, wishes, run);
      if (next && next.status !== "reduced") return next;
      if (next) stage = stageAfter(stage, next);
      if (stage.run.objective.unit > 0) primal = stage.check.problem;
    }
    const { rows, columns, index } = primal.matrix;
    if (solves) Object.assign(run.tally.presolve, { rows, columns, nonzeros: index.length });
    return stage;
  } finally {
    run.tally.presolveSeconds += (performance.now() - began) / 1000;
  }
}

/** The outcome, less whatever does not hold on the subject. */
function checked(outcome: Outcome, check: Check, run: Run): Outcome {
  const { problem } = check;
  const spoiled = problem.integer && outcome.x && integerPointFault(problem, outcome.x) !== null;
  const kept = spoiled ? { ...outcome, x: undefined } : outcome;
  if (holds(kept, check, acceptedResidual(run.settings.tolerance))) return kept;
  const { status, x, y } = kept;
  const message = `the answer "${status}" does not carry over to the model as given`;
  return { ...kept, status: "inaccurate", message, ray: undefined, error: x && y && check.error({ x, y }) };
}

function holds({ status, x, y, ray }: Outcome, check: Check, accepted: number): boolean {
  const { integer } = check.problem;
  if (status === "optimal") return !!x && (!!integer || (!!y && check.error({ x, y }) <= accepted));
  if (status === "infeasible") return !!integer || (!!ray && check.provesInfeasible(ray));
  if (status !== "unbounded") return true;
  return !!x && !!ray && check.isImprovingRay(ray) && check.primalError(x) <= PROMISED_ACCURACY;
}
