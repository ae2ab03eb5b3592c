// A thread's work on a task.
import { createHash } from "node:crypto";
import { modelFromForeignJson } from "../compat/foreign-json.js";
import { QUOTE } from "../io/json/outline.js";
import { parseJson } from "../io/json/parse.js";
import { parseModel } from "../io/read.js";
import { type Change, changed } from "../model/change.js";
import { InputError, TooLargeError } from "../model/input-error.js";
import { Model } from "../model/model.js";
import { structureOf } from "../model/units.js";
import { unsolved } from "../result/result-data.js";
import type { Result } from "../result/result.js";
import { Limits } from "../run/limits.js";
import { MIB, type Settings } from "../run/options.js";
import { stopOf } from "../run/stop.js";
import { type Control, execute } from "../solve/execute.js";
import { prepare } from "../solve/solve.js";
import { startsWarm } from "../solve/warm-base.js";
import { linesOf } from "./lines.js";
import { type Answer, answerOf, type Base, bytesOfText, SLICE_MILLISECONDS, type Task } from "./task.js";

/** A result's JSON: its summary with a hundred iterations, and a name, two numbers and a status for each entry. */
const RESULT_BYTES = { summary: 32_000, entry: 56 };

/** One model's reading and solving, which share a time limit. */
class Turn {
  private readonly began = performance.now();
  private readonly settings: Partial<Settings> & { solution: boolean };
  private readonly limits: Limits;

  constructor(
    private readonly task: Task,
    private readonly control: Control,
  ) {
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- the format is the reader's
    const { format, solution = true, timeLimit = Infinity, ...settings } = task.options;
    const left = Math.min(timeLimit, ((task.deadline ?? Infinity) - Date.now()) / 1000);
    this.settings = { ...settings, solution, timeLimit: Math.max(0, left) };
    this.limits = new Limits(left, (settings.memoryLimit ?? Infinity) * MIB, control.cancelFlag);
  }

  get seconds(): number {
    return (performance.now() - this.began) / 1000;
  }

  read(input: Uint8Array | string, format = this.task.options.format): Model {
    const { inputLimit } = this.task;
    this.limits.poll();
    return parseModel(input, { format, inputLimit }, { limits: this.limits, foreignJson: modelFromForeignJson });
  }

  /** A JSON model, or a file's text as a JSON string. */
  readLine(line: Uint8Array): Model {
    return line[0] === QUOTE ? this.read(this.json(line) as string) : this.read(line, "json");
  }

  json(line: Uint8Array): unknown {
    return parseJson(line, this.limits);
  }

  solve(model: Model, base?: Base, crossover = this.settings.crossover): Result {
    const { job, finish } = prepare(model, { ...this.settings, crossover });
    return finish(
      execute(base ? { ...job, ...base, model: job.model } : job, { ...this.control, readSeconds: this.seconds }),
    );
  }

  failure(error: unknown): Pick<Answer, "status" | "message"> {
    const { status, message } =
      error instanceof InputError ? { status: "error", message: error.message } : stopOf(error);
    return unsolved(status, message, this.seconds);
  }
}

export function answerTo(task: Task, control: Control): Answer {
  if (task.kind === "lines") return answerLines(task, control);
  const turn = new Turn(task, control);
  const { kind, input, options } = task;
  try {
    if (kind === "solve") return answerOf(turn.solve(turn.read(input)));
    const read = { status: "read", message: null };
    if (kind === "base") {
      const model = turn.readLine(input);
      const start = startsWarm(model.problem, options) ? turn.solve(model, undefined, true).data.basis : null;
      return {
        ...read,
        bytes: new Uint8Array(0),
        base: { model: model.toData(), start: start ?? undefined, structure: structureOf(model.problem) },
      };
    }
    const digest = kind === "identify" ? createHash("sha256").update(input).digest("base64") : undefined;
    return { ...read, bytes: input, digest, resultBytes: resultBytesOf(turn.read(input), options.solution) };
  } catch (error) {
    return { ...answerOf(turn.failure(error)), tooLarge: error instanceof TooLargeError };
  }
}

function answerLines(task: Task, control: Control): Answer {
  const began = performance.now();
  const { base, first = 0 } = task;
  const unchanged = base && Model.fromData(base.model);
  const statuses: string[] = [];
  let text = "";
  for (const line of linesOf(task.input)) {
    const turn = new Turn(task, control);
    let result: Pick<Answer, "status">;
    try {
      result = turn.solve(unchanged ? changed(unchanged, turn.json(line) as Change) : turn.readLine(line), base);
    } catch (error) {
      result = turn.failure(error);
    }
    text += `{"index":${first + statuses.length},${JSON.stringify(result).slice(1)}\n`;
    statuses.push(result.status);
    if (performance.now() - began > SLICE_MILLISECONDS) break;
  }
  return { status: "read", message: null, bytes: bytesOfText(text), statuses, milliseconds: performance.now() - began };
}

function resultBytesOf({ columns, rows }: Model, solution = true): number {
  if (!solution) return RESULT_BYTES.summary;
  const names = [columns, rows].map((each) => each.pack() ?? []);
  const lengths = names.map((packed) => (packed instanceof Uint8Array ? packed : packed.join(" ")).length);
  return RESULT_BYTES.summary + lengths[0] + lengths[1] + RESULT_BYTES.entry * (columns.size + rows.size);
}
