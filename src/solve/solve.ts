import { checkWritable } from "../io/host.js";
import { InputError, show } from "../model/input-error.js";
import { Model } from "../model/model.js";
import { logTo } from "../result/log.js";
import { writeFiles } from "../result/output.js";
import type { ResultData } from "../result/result-data.js";
import { Result } from "../result/result.js";
import { basisFrom, valuesFrom, type WarmStart } from "../result/warm-start.js";
import {
  checkOptions,
  OUTPUT_OPTIONS,
  type OutputOptions,
  type Settings,
  settingsOf,
  SOLVER_OPTIONS,
} from "../run/options.js";
import type { Progress } from "../run/progress.js";
import { type Control, execute, type Job } from "./execute.js";
import { type StartPoint, startValues } from "./start-point.js";

export interface SolveOptions extends Partial<Settings>, OutputOptions {
  /** Stops the solve with the status `cancelled`. `solve` blocks its thread, so there only `onProgress` can abort. */
  readonly signal?: AbortSignal;
  /** Called at each stage, iteration and warning, and with each new best point of an integer model. */
  readonly onProgress?: (progress: Progress) => void;
  /**
   * Values for an integer model to try first. They may be partial: the search fills in the rest.
   * @example { startPoint: { trucks: 3, openDepot: 1 } }
   */
  readonly startPoint?: StartPoint;
  /**
   * An earlier result of this model, from before any edits, or a copy of one that came from another thread. The simplex
   * method goes on from its basis, and an integer model starts from its values.
   */
  readonly warmStart?: Result | WarmStart;
}

const OPTIONS = { ...SOLVER_OPTIONS, ...OUTPUT_OPTIONS };
const LIBRARY_ONLY = ["signal", "onProgress", "warmStart", "startPoint"];

/**
 * Solves a model on this thread. Every answer is checked on the model as given.
 *
 * @throws InputError for an option or a model that cannot be used. A limit or an infeasible model is a status.
 * @example
 * const result = solve(model, { timeLimit: 60 });
 * if (result.status === "optimal") console.log(result.objective, result.value("bread"));
 */
export function solve(model: Model, options: SolveOptions = {}): Result {
  const { job, control, finish } = prepare(model, options);
  return finish(execute(job, control));
}

/** @internal */
export interface Prepared {
  readonly job: Job;
  readonly control: Pick<Control, "onProgress"> & { readonly signal?: AbortSignal };
  /** Makes the result, and writes what the options ask for. */
  readonly finish: (data: ResultData) => Result;
}

/**
 * The caller's part of a solve, which `execute` may then do on any thread. It takes the model as it is now.
 * @internal
 */
export function prepare(model: Model, options: SolveOptions): Prepared {
  if (!(model instanceof Model)) {
    const hint = typeof model === "object" && model ? "; a model crosses threads by toArrays and Model.fromArrays" : "";
    throw new InputError(`expected a Model to solve, not ${show(model)}${hint}`);
  }
  checkOptions(options, OPTIONS, LIBRARY_ONLY);
  checkLibraryOptions(options);
  const { signal, json, solution, report, solutionFile } = options;
  if (report) checkWritable(report);
  if (solutionFile) checkWritable(solutionFile);
  const job = jobOf(model, options);
  const solved = {
    name: model.name,
    sense: model.sense,
    problem: model.problem,
    columns: model.columns,
    rows: model.rows,
  };
  const finish = (data: ResultData): Result => {
    const result = new Result(solved, data, solution);
    if (json) console.log(JSON.stringify(result));
    writeFiles(result, { report, solutionFile });
    return result;
  };
  return { job, control: { signal, onProgress: listenerOf(options) }, finish };
}

function checkLibraryOptions({ signal, onProgress }: SolveOptions): void {
  const refuse = (name: string, expected: string, value: unknown): never => {
    throw new InputError(`the option ${name} must be ${expected}, not ${show(value)}`);
  };
  if (signal !== undefined && typeof signal?.aborted !== "boolean") refuse("signal", "an AbortSignal", signal);
  if (onProgress !== undefined && typeof onProgress !== "function") refuse("onProgress", "a function", onProgress);
}

function jobOf(model: Model, options: SolveOptions): Job {
  const data = model.toData();
  const settings = settingsOf(options);
  const branches = data.problem.integer !== null && !settings.relax;
  const { warmStart } = options;
  const earlier = warmStart !== undefined && branches ? valuesFrom(warmStart, model) : null;
  const startPoint = startValues(model, options.startPoint, earlier);
  if (warmStart === undefined || branches) return { model: data, settings, startPoint };
  const basis = basisFrom(warmStart, model);
  if (basis) return { model: data, settings, start: basis, startPoint };
  // A loop that passes each result on gets its basis from this solve.
  const crossover = options.crossover ?? !data.problem.hessian;
  const warnings = [...data.warnings, "the option warmStart has no basis, so the model was solved from scratch"];
  return { model: { ...data, warnings }, settings: { ...settings, crossover }, startPoint };
}

function listenerOf({ quiet = true, onProgress }: SolveOptions): SolveOptions["onProgress"] {
  if (quiet) return onProgress;
  const log = logTo((line) => console.error(line));
  return (progress) => {
    log(progress);
    onProgress?.(progress);
  };
}
