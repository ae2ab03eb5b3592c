// Parses, solves and writes the JSON, so that the event loop handles only bytes.
import { move, transferableSymbol, valueSymbol } from "piscina";
import { modelFromForeignJson } from "../compat/foreign-json.js";
import { parseModel } from "../io/read.js";
import { InputError, TooLargeError } from "../model/input-error.js";
import { controlOf, type Envelope } from "../pool/envelope.js";
import { unsolved } from "../result/result-data.js";
import { Limits } from "../run/limits.js";
import { MIB } from "../run/options.js";
import { stopOf } from "../run/stop.js";
import { execute } from "../solve/execute.js";
import { prepare } from "../solve/solve.js";
import type { QueryOptions } from "./query.js";

export interface Task {
  readonly input: Uint8Array<ArrayBuffer>;
  readonly inputLimit: number;
  readonly options: QueryOptions;
  /** Only read the model. The answer then has the status `read`, and the input as its bytes. */
  readonly readOnly?: boolean;
}

export interface Answer {
  /** A result's status, or `error` for bad input. */
  readonly status: string;
  readonly message: string | null;
  /** Whether the input is bad for its size alone. An exception would lose its class between threads. */
  readonly tooLarge?: boolean;
  /** The result as JSON. */
  readonly bytes: Uint8Array<ArrayBuffer>;
}

const encoder = new TextEncoder();

export default function work(envelope: Envelope<Task>): unknown {
  const answer = answerTo(envelope);
  const movable = { [transferableSymbol]: [answer.bytes.buffer], [valueSymbol]: answer };
  return move(movable);
}

function answerTo(envelope: Envelope<Task>): Answer {
  const began = performance.now();
  const seconds = (): number => (performance.now() - began) / 1000;
  const { task, cancelFlag } = envelope;
  const { input, inputLimit, readOnly } = task;
  const { format, solution = true, ...settings } = task.options;
  try {
    const limits = new Limits(settings.timeLimit, (settings.memoryLimit ?? Infinity) * MIB, cancelFlag);
    const model = parseModel(input, { format, inputLimit }, { limits, foreignJson: modelFromForeignJson });
    if (readOnly) return { status: "read", message: null, bytes: input };
    const { job, finish } = prepare(model, { ...settings, solution });
    return answerOf(finish(execute(job, { ...controlOf(envelope), readSeconds: seconds() })));
  } catch (error) {
    const { status, message } =
      error instanceof InputError ? { status: "error", message: error.message } : stopOf(error);
    return { ...answerOf(unsolved(status, message, seconds())), tooLarge: error instanceof TooLargeError };
  }
}

function answerOf(result: Omit<Answer, "bytes">): Answer {
  return { status: result.status, message: result.message, bytes: encoder.encode(JSON.stringify(result)) };
}
