import { resolve } from "node:path";
import { checkWritable } from "../io/host.js";
import { InputError, printable } from "../model/input-error.js";
import type { Model } from "../model/model.js";
import { plural, STAGE_NAMES } from "../result/log.js";
import { writeFiles } from "../result/output.js";
import { unsolved } from "../result/result-data.js";
import type { Result } from "../result/result.js";
import { solutionText } from "../result/solution-table.js";
import { type Fact, factsOf, formatFacts } from "../result/summary.js";
import { Limits, Stopped } from "../run/limits.js";
import { MIB, type OutputOptions, type ReadOptions, type Settings, settingsOf } from "../run/options.js";
import type { Progress } from "../run/progress.js";
import { stopOf } from "../run/stop.js";
import { execute } from "../solve/execute.js";
import { prepare } from "../solve/solve.js";
import { exitStatusOf, PROVEN } from "./exit-status.js";
import { readArgument } from "./input.js";
import { openStreams } from "./standard-streams.js";
import { readStartPoint } from "./start-point.js";
import { paint, Terminal } from "./terminal.js";
import type { Watcher } from "./watcher.js";

export type SolveFlags = Partial<Settings> & OutputOptions & ReadOptions & { readonly startPoint?: string };

type Listener = (progress: Progress) => void;

/** What the process takes before it holds a model. It is counted and not measured, so that solves repeat. */
const RUNTIME_BYTES = 80 * MIB;

/** With fewer rows than this, even a dense factorization returns within a second or so. */
const SMALL_MODEL = 7000;

export async function solveCommand(files: readonly string[], flags: SolveFlags): Promise<void> {
  checkUsage(files, flags);
  const terminal = new Terminal(flags.quiet ?? false);
  let worst = PROVEN;
  try {
    for (const [k, file] of files.entries()) {
      if (k > 0 && !flags.json) terminal.output("");
      process.exitCode = worst = Math.max(worst, exitStatusOf(await solveFile(file, flags, terminal)));
      // Lets output drain, and a closed pipe be noticed.
      await new Promise(setImmediate);
    }
  } finally {
    terminal.close();
    if (files.includes("-")) process.stdin.destroy();
  }
}

function checkUsage(files: readonly string[], flags: SolveFlags): void {
  settingsOf(flags);
  if (files.indexOf("-") !== files.lastIndexOf("-")) throw new InputError("standard input can be read only once");
  for (const path of [flags.report, flags.solutionFile]) {
    if (path && files.length > 1) throw new InputError(`${path} takes one model, not ${files.length}`);
    if (path && files.some((file) => resolve(file) === resolve(path))) {
      throw new InputError(`writing ${path} would replace the model`);
    }
    if (path) checkWritable(path);
  }
}

/** Returns the status. */
async function solveFile(file: string, flags: SolveFlags, terminal: Terminal): Promise<string> {
  const began = performance.now();
  const seconds = (): number => (performance.now() - began) / 1000;
  const { format, inputLimit, json, quiet, report, solutionFile, startPoint, ...options } = flags;
  const { watcher } = terminal;
  const { cancelFlag } = watcher;
  let result: Result;
  try {
    terminal.setStatus(`${STAGE_NAMES.read} ${printable(file)}`);
    const model = await readArgument(file, { format, inputLimit }, readingLimits(settingsOf(options), watcher));
    await watcher.handOver();
    if (!quiet) introduce(file, model, terminal);
    const { job, finish } = prepare(model, {
      ...options,
      startPoint: startPoint === undefined ? undefined : readStartPoint(startPoint),
    });
    const onProgress = watching(model, watcher, quiet ? undefined : terminal.listener());
    const spent = { readSeconds: seconds(), reservedBytes: RUNTIME_BYTES };
    result = finish(execute(job, { cancelFlag, signal: watcher, onProgress, ...spent }));
  } catch (error) {
    const { status, message } = failureOf(error);
    if (status === "error") terminal.log(`error: ${printable(file)}: ${message}`, "red");
    if (json) terminal.output(JSON.stringify({ file, ...unsolved(status, message, seconds()) }));
    else if (status !== "error") terminal.output(summaryText(file, [["Status", `${status}: ${message}`]]));
    return status;
  }
  terminal.setStatus("Writing");
  terminal.output(json ? JSON.stringify({ file, ...result.toJSON() }) : resultText(file, result, flags));
  writeFiles(result, { report, solutionFile });
  return result.status;
}

/**
 * Starts the watching thread for a solve that may have long steps. That waits for the end of presolve, which polls
 * often, and needs the second core for V8's compiler.
 */
function watching(model: Model, watcher: Watcher, log?: Listener): Listener | undefined {
  const { hessian, integer } = model.problem;
  if (model.constraintCount + (hessian ? model.variableCount : 0) < SMALL_MODEL && !integer) return log;
  // The test of convexity comes first, and factors.
  if (hessian) watcher.expectLongSteps();
  return (progress) => {
    if (progress.kind === "stage" && progress.stage !== "presolve") watcher.expectLongSteps();
    log?.(progress);
  };
}

function readingLimits({ timeLimit, memoryLimit }: Settings, watcher: Watcher): Limits {
  if (memoryLimit * MIB < RUNTIME_BYTES) {
    throw new Stopped("memory-limit", `the process needs ${RUNTIME_BYTES / MIB} MiB before it holds a model`);
  }
  const limits = new Limits(timeLimit, memoryLimit * MIB - RUNTIME_BYTES, watcher.cancelFlag, watcher);
  limits.poll();
  return limits;
}

function introduce(file: string, model: Model, terminal: Terminal): void {
  const { rows, columns, index } = model.problem.matrix;
  const sizes = [plural(rows, "row"), plural(columns, "column"), plural(index.length, "nonzero")];
  terminal.log(`${printable(file)}: ${sizes.join(", ")}`);
  for (const warning of model.warnings) terminal.log(`warning: ${warning}`, "yellow");
}

function resultText(file: string, result: Result, { quiet, solution }: SolveFlags): string {
  const unlogged = quiet ? result.warnings.map((text): Fact => ["Warning", text]) : [];
  const summary = summaryText(file, [...factsOf(result), ...unlogged]);
  return [summary, solutionText(result, solution === true)].filter(Boolean).join("\n\n");
}

function summaryText(file: string, facts: readonly Fact[]): string {
  return formatFacts([["File", file], ...facts]).replace(/(?<=^Status +)[a-z-]+/m, (status) =>
    paint(openStreams().stdout, status === "optimal" ? "green" : "yellow", status),
  );
}

/** A fault of our own is reported like bad input, so that the other files are still solved. */
function failureOf(error: unknown): { status: string; message: string } {
  if (error instanceof InputError) return { status: "error", message: error.message };
  try {
    return stopOf(error);
  } catch {
    return { status: "error", message: `internal error: ${error instanceof Error ? error.stack : String(error)}` };
  }
}
