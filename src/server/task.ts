// What the server and the worker ask of a thread. The thread parses, solves and writes the JSON, so that the event loop
// handles only bytes.
import type { Job } from "../solve/execute.js";
import type { QueryOptions } from "./query.js";

/** A model that has been read, with the basis of its optimum if it has one. */
export type Base = Pick<Job, "model" | "start" | "structure">;

export interface Task {
  /**
   * - `solve`: the input is a model, and the answer's bytes are its result.
   * - `read`: the answer has the status `read`, the input as its bytes, and `resultBytes`; `identify` adds a `digest`.
   * - `base`: the input is a line of a batch, and the answer has the status `read` and a `base`.
   * - `lines`: the input is lines of a batch, and the bytes are a line for each of the first few, with `statuses`.
   */
  readonly kind: "solve" | "read" | "identify" | "base" | "lines";
  readonly input: Uint8Array<ArrayBuffer>;
  readonly inputLimit: number;
  readonly options: QueryOptions;
  /** The time by `Date.now` at which every solve must have ended. */
  readonly deadline?: number;
  /** The index in its batch of the first line. */
  readonly first?: number;
  /** The model that the lines change. Without one, they are models. */
  readonly base?: Base;
}

export interface Answer {
  /** A result's status, `read`, or `error` for bad input. */
  readonly status: string;
  readonly message: string | null;
  /** Whether the input is bad for its size alone. An exception would lose its class between threads. */
  readonly tooLarge?: boolean;
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** About how long the result's JSON will be. */
  readonly resultBytes?: number;
  readonly digest?: string;
  readonly base?: Base;
  readonly statuses?: readonly string[];
  /** What those lines took. */
  readonly milliseconds?: number;
}

/** A batch gives its thread back after this long, so that other requests get their turn. */
export const SLICE_MILLISECONDS = 80;

const encoder = new TextEncoder();

export function bytesOfText(text: string): Uint8Array<ArrayBuffer> {
  return encoder.encode(text);
}

export function answerOf(result: Pick<Answer, "status" | "message">): Answer {
  return { status: result.status, message: result.message, bytes: bytesOfText(JSON.stringify(result)) };
}
