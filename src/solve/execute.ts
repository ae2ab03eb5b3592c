import { ModelCheck } from "../check/check.js";
import { cleanOptimum } from "../check/clean.js";
import { integerPointFault } from "../check/integer-point.js";
import { objectiveAt } from "../check/residuals.js";
import { crossedBounds, verdictOn } from "../check/verdict.js";
import { violationAt } from "../check/violation.js";
import type { Engine } from "../engine/engine.js";
import { openEngine } from "../engine/open.js";
import type { Run, Tally } from "../context/run.js";
import { bytesOf, type ModelData, oriented, orientedVector, type Sense } from "../model/model-data.js";
import { Names } from "../model/names.js";
import type { Problem } from "../model/problem.js";
import { SAME_OBJECTIVE, type Structure } from "../model/units.js";
import type { ResultData, Summary } from "../result/result-data.js";
import { Limits } from "../run/limits.js";
import { stopOf } from "../run/stop.js";
import { MIB, type Settings } from "../run/options.js";
import type { Basis, Outcome } from "../run/outcome.js";
import type { IntegerPoint, Iteration, Progress } from "../run/progress.js";
import { findingsOn, noFindings } from "./findings.js";
import { solveProblem } from "./solve-problem.js";

/** All that a solve needs, as plain data that can be posted to another thread. */
export interface Job {
  readonly model: ModelData;
  readonly settings: Settings;
  readonly start?: Basis;
  readonly structure?: Structure;
  /** Values for an integer model to try first, with NaN for those left open. */
  readonly startPoint?: Float64Array;
}

/** What stays on the solving thread. */
export interface Control {
  /** On shared memory; another thread cancels the solve by setting it to nonzero. */
  readonly cancelFlag?: Int32Array;
  readonly signal?: { readonly aborted: boolean };
  readonly onProgress?: (progress: Progress) => void;
  /** The time that reading took, which counts against the time limit. */
  readonly readSeconds?: number;
  /** Memory that counts against the limit besides the model's. */
  readonly reservedBytes?: number;
}

/** Solves, checks the answer, and states it in the user's sense. Throws only for bad input. */
export function execute({ model, settings, start, startPoint, structure }: Job, control: Control = {}): ResultData {
  const began = performance.now();
  const { cancelFlag = null, signal, onProgress, readSeconds = 0, reservedBytes = 0 } = control;
  const { sense } = model;
  const problem = settings.relax && model.problem.integer ? { ...model.problem, integer: null } : model.problem;
  const limits = new Limits(settings.timeLimit - readSeconds, settings.memoryLimit * MIB, cancelFlag, signal);
  const tally = emptyTally(problem);
  const warnings = [...model.warnings];
  const report = (progress: Progress): void => {
    if (progress.kind === "warning") warnings.push(progress.text);
    onProgress?.(sense === "maximize" ? negatedProgress(progress) : progress);
  };

  const check = new ModelCheck(problem, structure);
  let engine: Engine | undefined;
  let run: Run | undefined;
  let outcome: Outcome;
  try {
    limits.poll();
    limits.reserve(reservedBytes + bytesOf(model));
    engine = openEngine(settings, limits, (text) => report({ kind: "warning", text }));
    const toVertex = settings.sensitivity ? { ...settings, crossover: true } : settings;
    run = { settings: toVertex, limits, engine, tally, objective: SAME_OBJECTIVE, report };
    outcome = crossedOutcome(model) ?? solveProblem(check, run, start, startPoint);
  } catch (error) {
    const { status, message } = stopOf(error);
    outcome = { status, message };
  } finally {
    engine?.release();
  }

  const verdict = verdictOn(problem, cleaned(outcome, check, settings), settings, check);
  const { status, message, objective, residuals, bound, x, y, ray } = verdict;
  const auxiliary = (job: Job): ResultData => execute(job, { cancelFlag: control.cancelFlag, signal, reservedBytes });
  const findings =
    run && (settings.explain || settings.sensitivity)
      ? findingsOn({ ...model, problem }, { ...verdict, basis: outcome.basis }, run, auxiliary)
      : null;
  const { history, simplexIterations, nodes, presolve, presolveSeconds } = tally;
  const spent = (performance.now() - began) / 1000;
  const summary: Summary = {
    status,
    message,
    objective: orientedOrNull(sense, objective),
    iterations: history.length || simplexIterations,
    simplexIterations,
    engine: engine?.name ?? null,
    residuals,
    violation: x && violationAt(model, x),
    bound: orientedOrNull(sense, bound),
    gap: problem.integer ? (residuals?.gap ?? null) : null,
    nodes,
    seconds: {
      read: readSeconds,
      presolve: presolveSeconds,
      solve: spent - presolveSeconds,
      total: readSeconds + spent,
    },
    presolve,
    folding: tally.folding ?? null,
    dualForm: tally.dualForm,
    blocks: tally.blocks,
    phases: history.map(({ phase }) => phase).filter((phase, k, all) => phase !== all[k - 1]),
    history: sense === "maximize" ? history.map(negatedIteration) : history,
    warnings,
    ...noFindings(settings),
    ...findings,
  };
  const runnersUp = problem.integer && settings.bestPoints > 1 ? runnersUpOf(model, outcome) : undefined;
  return { summary, x, y: y && orientedVector(sense, y), ray, basis: outcome.basis ?? null, runnersUp };
}

function runnersUpOf({ problem, sense }: ModelData, { runnersUp = [] }: Outcome): IntegerPoint[] {
  return runnersUp
    .filter((values) => integerPointFault(problem, values) === null)
    .map((values) => ({ objective: oriented(sense, objectiveAt(problem, values)), values }));
}

/** A vertex and an integer point have no traces to remove. */
function cleaned(outcome: Outcome, check: ModelCheck, { tolerance }: Settings): Outcome {
  const { status, x, y, basis } = outcome;
  if (status !== "optimal" || !x || !y || basis || check.problem.integer) return outcome;
  return { ...outcome, ...cleanOptimum(check, { x, y }, tolerance) };
}

function emptyTally({ matrix: { rows, columns, index } }: Problem): Tally {
  const presolve = { rows, columns, nonzeros: index.length, dependentRows: 0 };
  return { history: [], simplexIterations: 0, nodes: 0, dualForm: false, blocks: 1, presolveSeconds: 0, presolve };
}

/** No ray over the rows proves this infeasibility, so the message names its cause. */
function crossedOutcome({ problem, columnNames, rowNames }: ModelData): Outcome | null {
  const crossed = crossedBounds(problem);
  if (!crossed) return null;
  const { matrix } = problem;
  const [names, position, lower, upper] =
    "column" in crossed
      ? [new Names("variable", matrix.columns, columnNames), crossed.column, problem.lower, problem.upper]
      : [new Names("constraint", matrix.rows, rowNames), crossed.row, problem.rowLower, problem.rowUpper];
  const bounds = `a lower bound of ${lower[position]}, above its upper bound of ${upper[position]}`;
  return { status: "infeasible", message: `${names.describe(position)} has ${bounds}` };
}

function orientedOrNull(sense: Sense, value: number | null): number | null {
  return value === null ? null : oriented(sense, value);
}

function negatedIteration<T extends Iteration>(step: T): T {
  return { ...step, primalObjective: 0 - step.primalObjective, dualObjective: 0 - step.dualObjective };
}

function negatedProgress(progress: Progress): Progress {
  if (progress.kind === "iteration") return negatedIteration(progress);
  if (progress.kind === "simplex" || progress.kind === "point")
    return { ...progress, objective: 0 - progress.objective };
  if (progress.kind !== "nodes") return progress;
  return { ...progress, objective: orientedOrNull("maximize", progress.objective), bound: 0 - progress.bound };
}
