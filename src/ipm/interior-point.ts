import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { diagonalOf } from "../model/sparse-matrix.js";
import { createNewtonSolver, type Method } from "../newton/create.js";
import type { NewtonSolver } from "../newton/newton-solver.js";
import { Stopped } from "../run/limits.js";
import { Iterate } from "./iterate.js";
import { Monitor } from "./monitor.js";
import { NewtonSetup } from "./newton-setup.js";
import { PredictorCorrector } from "./predictor-corrector.js";
import { type Candidate, Offers, type Referee } from "./referee.js";
import { Regularization } from "./regularization.js";
import type { Scaling } from "./scaling.js";
import { StandardForm } from "./standard-form.js";
import { start } from "./start.js";
import { takeStep } from "./step.js";

/** The choices that a second attempt at a hard model changes. */
export interface Strategy {
  readonly method: Method;
  readonly scaling: Scaling;
  /** A factor on the regularization. */
  readonly damping: number;
  /** A retry goes on for as long as the dual objective moves, and regularizes more where its solves fail. */
  readonly retry: boolean;
}

/** Why the iterations ended without the referee's `done`, and which sides of the problem were seen feasible. */
export interface Failure {
  readonly reason: string;
  readonly primalFeasible: boolean;
  readonly dualFeasible: boolean;
}

/** No model that converges at all takes more. */
const MOST_ITERATIONS = 500;
const FEASIBLE = 1e-9;
/** Arrays of doubles that the method holds, for each column, bound and row, and copies of the matrix. */
const BYTES = { column: 8 * 11, bound: 8 * 9, row: 8 * 8, entry: 12 };

/** Mehrotra's primal-dual method. On a stop, the referee is offered the last point before `Stopped` is thrown on. */
export function interiorPoint(problem: Problem, strategy: Strategy, referee: Referee, run: Run): Failure | undefined {
  const form = new StandardForm(problem, strategy.scaling);
  const { rows, columns, index } = form.matrix;
  const bytes =
    BYTES.column * columns + BYTES.bound * form.bound.length + BYTES.row * rows + BYTES.entry * index.length;
  const offers = new Offers(referee, run.settings.tolerance);
  let point: Iterate | undefined;
  let solver: NewtonSolver | undefined;
  run.limits.reserve(bytes);
  try {
    point = new Iterate(form, run.engine.path(form));
    solver = createNewtonSolver(form, strategy.method, run);
    run.report({ kind: "stage", stage: "interior-point" });
    const failure = iterate(point, solver, strategy, offers, run);
    if (failure) offers.end(form.restore(point.x, point.y));
    return failure;
  } catch (error) {
    if (error instanceof Stopped && point && point.mu > 0) offers.end(form.restore(point.x, point.y));
    throw error;
  } finally {
    solver?.release();
    point?.kernel.release();
    run.limits.reserve(-bytes);
  }
}

function iterate(
  point: Iterate,
  solver: NewtonSolver,
  strategy: Strategy,
  offers: Offers,
  run: Run,
): Failure | undefined {
  const { form } = point;
  const { iterationLimit } = run.settings;
  const curvature = form.hessian ? diagonalOf(form.hessian) : new Float64Array(form.c.length);
  start(point, solver, curvature);
  const setup = new NewtonSetup(point, curvature);
  const regularization = new Regularization({ strength: strategy.damping, adaptive: strategy.retry });
  const search = new PredictorCorrector(point, solver);
  const monitor = new Monitor(strategy.retry);
  const candidate = (): Candidate => ({
    ...form.restore(point.x, point.y),
    likelyBasic: solver.basic && form.restoreBasis(solver.basic),
  });
  let reason: string | undefined;
  for (let count = 0; !reason; count++) {
    if (run.tally.history.length >= iterationLimit) throw new Stopped("iteration-limit");
    run.limits.poll();
    if (point.sound) {
      regularization.update(point);
      solver.update(setup.scaling(regularization));
      const direction = search.direction(setup.tolerances());
      regularization.review(point, direction);
      takeStep(point, direction);
      point.evaluate();
    }
    if (!point.sound) {
      reason = "the iterates overflowed";
      break;
    }
    record(point, solver, run);

    if (offers.consider(Math.max(point.primalResidual, point.dualResidual, point.gap), candidate)) return undefined;
    reason = count < MOST_ITERATIONS ? monitor.observe(point, offers.haveAnswer) : "the iterates converge too slowly";
  }
  return { reason, primalFeasible: monitor.primalResidual < FEASIBLE, dualFeasible: monitor.dualResidual < FEASIBLE };
}

function record(point: Iterate, solver: NewtonSolver, run: Run): void {
  const { primalObjective, dualObjective, primalResidual, dualResidual, gap } = point;
  const iteration = run.tally.history.length + 1;
  const entry = { iteration, primalObjective, dualObjective, primalResidual, dualResidual, gap, ...solver.report() };
  run.tally.history.push(entry);
  run.report({ kind: "iteration", ...entry });
}
