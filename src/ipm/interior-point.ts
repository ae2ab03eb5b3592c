import type { Check } from "../check/check.js";
import { acceptedResidual } from "../check/residuals.js";
import type { Run } from "../context/run.js";
import { diagonalOf } from "../model/sparse-matrix.js";
import { stated } from "../model/units.js";
import { createNewtonSolver, type Method } from "../newton/create.js";
import type { NewtonSolver } from "../newton/newton-solver.js";
import { Stopped } from "../run/limits.js";
import type { Outcome } from "../run/outcome.js";
import { stopOf } from "../run/stop.js";
import { Iterate } from "./iterate.js";
import { NewtonSetup } from "./newton-setup.js";
import { PredictorCorrector } from "./predictor-corrector.js";
import { Regularization } from "./regularization.js";
import type { Scaling } from "./scaling.js";
import { StandardForm } from "./standard-form.js";
import { start } from "./start.js";
import { takeStep } from "./step.js";
import { type Candidate, Termination } from "./termination.js";

/** The choices that a second attempt at a hard model changes. */
export interface InteriorSettings {
  readonly linearSolver: Method;
  readonly scaling: Scaling;
  /** A factor on ρ and δ. */
  readonly regularization: number;
  /** A patient attempt goes on for as long as the dual objective moves. */
  readonly patient: boolean;
}

/** The bytes that the method holds for each column, bound, row and entry of the matrix. */
const BYTES = { column: 8 * 11, bound: 8 * 9, row: 8 * 8, entry: 12 };

/** The primal-dual method of Mehrotra (1992) on `check.problem`. Any status but `optimal` comes with the best point. */
export function interiorPoint(check: Check, settings: InteriorSettings, run: Run): Outcome {
  const form = new StandardForm(check.problem, settings.scaling);
  const { rows, columns, index } = form.matrix;
  const bytes =
    BYTES.column * columns + BYTES.bound * form.bound.length + BYTES.row * rows + BYTES.entry * index.length;
  const termination = new Termination(check, run.settings.tolerance, settings.patient);
  let point: Iterate | undefined;
  let solver: NewtonSolver | undefined;
  run.limits.reserve(bytes);
  try {
    if (check.problem.matrix.columns === 0) return onlyPoint(check, run);
    point = new Iterate(form, run.engine.path(form));
    solver = createNewtonSolver(form, settings.linearSolver, run);
    run.report({ kind: "stage", stage: "interior-point" });
    return iterate(point, solver, termination, settings, run);
  } catch (error) {
    return termination.interrupt(stopOf(error), point && point.mu > 0 ? form.restore(point.x, point.y) : undefined);
  } finally {
    solver?.release();
    point?.kernel.release();
    run.limits.reserve(-bytes);
  }
}

function onlyPoint(check: Check, run: Run): Outcome {
  const point = { x: new Float64Array(0), y: new Float64Array(check.problem.matrix.rows) };
  const error = check.error(point);
  if (error <= acceptedResidual(run.settings.tolerance)) return { status: "optimal", ...point, error };
  return { status: "inaccurate", message: "the only point fails the check", ...point, error };
}

function iterate(
  point: Iterate,
  solver: NewtonSolver,
  termination: Termination,
  settings: InteriorSettings,
  run: Run,
): Outcome {
  const { hessian, c } = point.form;
  const curvature = hessian ? diagonalOf(hessian) : new Float64Array(c.length);
  start(point, solver, curvature);
  const setup = new NewtonSetup(point, curvature);
  const regularization = new Regularization(settings.regularization);
  const directions = new PredictorCorrector(point, solver);

  while (point.sound) {
    if (run.tally.history.length >= run.settings.iterationLimit) throw new Stopped("iteration-limit");
    run.limits.poll();

    regularization.update(point);
    solver.update(setup.scaling(regularization));
    const direction = directions.next(setup.tolerances());
    regularization.review(point, direction);
    takeStep(point, direction);
    if (!point.sound) break;

    record(point, solver, run);
    const outcome = termination.after(point, direction, () => candidateOf(point, solver));
    if (outcome) return outcome;
  }
  throw new Stopped("inaccurate", "the iterates overflowed");
}

function candidateOf({ form, x, y }: Iterate, { basic }: NewtonSolver): Candidate {
  return { ...form.restore(x, y), likelyBasic: basic && form.restoreBasis(basic) };
}

function record(point: Iterate, solver: NewtonSolver, run: Run): void {
  const sides = [
    { objective: stated(run.objective, point.primalObjective), residual: point.primalResidual },
    { objective: stated(run.objective, point.dualObjective), residual: point.dualResidual },
  ];
  // The objective of a dual form runs the other way, and its primal side is the model's dual.
  const [primal, dual] = run.objective.unit > 0 ? sides : sides.reverse();
  const entry = {
    iteration: run.tally.history.length + 1,
    primalObjective: primal.objective,
    dualObjective: dual.objective,
    primalResidual: primal.residual,
    dualResidual: dual.residual,
    gap: point.gap,
    ...solver.report(),
  };
  run.tally.history.push(entry);
  run.report({ kind: "iteration", ...entry });
}
