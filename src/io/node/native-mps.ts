// The addon reads plain, well-formed MPS text many times faster than code that V8 has yet to compile. It gives up on
// all else, and the TypeScript parser then starts over: that alone words errors and warnings.
import { isUtf8 } from "node:buffer";
import { loadAddon } from "../../engine/native/addon.js";
import type { ContextFunctions } from "../../engine/native/session.js";
import { type ModelData, orientedProblem, unlessEmpty } from "../../model/model-data.js";
import { decodeText } from "../../model/names.js";
import type { Problem } from "../../model/problem.js";
import type { SparseMatrix } from "../../model/sparse-matrix.js";
import { Triplets } from "../../model/triplets.js";
import { compressionOf, type Sink } from "../sink.js";

interface Progress {
  /** The bytes of text that this call has read. */
  readonly written: number;
  readonly held: number;
  /** 1 once the gzip data has ended. */
  readonly inflated: number;
}

interface Stated extends Omit<Problem, "matrix" | "hessian" | "integer">, Omit<SparseMatrix, "rows" | "columns"> {
  readonly name: Uint8Array;
  readonly maximizes: boolean;
  /** Empty if no column is. */
  readonly integer: Uint8Array;
  readonly quadraticPairs: Int32Array;
  readonly quadraticValues: Float64Array;
  readonly columnNames: Uint8Array;
  readonly rowNames: Uint8Array;
}

/** Null means that the reader has given up. */
export interface TextFunctions extends ContextFunctions {
  createMpsReader(context: number, seed: number): number;
  writeMps(reader: number, length: number, piece: Uint8Array): Progress | null;
  /** Goes on with the same whole file. */
  inflateMps(reader: number, length: number, file: Uint8Array): Progress | null;
  endMps(reader: number): Stated | null;
}

/** An input that can be read again. */
export interface Rereadable {
  readonly length: number;
  /** Up to `length` bytes, which last until the next call. */
  read(from: number, length: number): Uint8Array;
}

/** Pauses every few milliseconds, and ends with the model, or null if the TypeScript parser must read it. */
export type Reading = Generator<void, ModelData | null>;

const PIECE = 1 << 16;

/** A gzip file is held whole. A larger one is better streamed. */
const LARGEST_GZIP = 1 << 27;

export function* readNatively(input: Rereadable, sink: Sink): Reading {
  const addon = textFunctions();
  if (!addon || !sink.mayBeMps) return null;
  const compression = compressionOf(input.read(0, PIECE));
  if (compression === "bzip2" || (compression && input.length > LARGEST_GZIP)) return null;
  const gzip = compression && input.read(0, input.length);
  sink.compressedBytes = gzip?.length ?? 0;
  const context = addon.createContext(1, Infinity, Infinity, null);
  const reader = addon.createMpsReader(context, Math.floor(Math.random() * 2 ** 31));
  try {
    for (let total = 0, ended = false; !ended;) {
      const bytes = gzip ?? input.read(total, PIECE);
      const progress = gzip
        ? addon.inflateMps(reader, bytes.length, bytes)
        : addon.writeMps(reader, bytes.length, bytes);
      if (!progress) return null;
      sink.admit((total += progress.written));
      // The arrays are copied at the end.
      sink.poll(2 * progress.held + sink.compressedBytes);
      ended = gzip ? progress.inflated === 1 : bytes.length === 0;
      yield;
    }
    const stated = addon.endMps(reader);
    return stated && dataOf(stated);
  } catch (error) {
    // The system's refusal of memory is for the other reader to meet in its own way.
    if ((error as NodeJS.ErrnoException).code === "memory-limit") return null;
    throw error;
  } finally {
    addon.release(reader);
    addon.release(context);
    sink.compressedBytes = 0;
  }
}

export function parseNatively(bytes: Uint8Array, sink: Sink): ModelData | null {
  // The addon refuses memory that another thread could change.
  if (bytes.buffer instanceof SharedArrayBuffer) return null;
  const read = (from: number, length: number): Uint8Array => bytes.subarray(from, from + length);
  const reading = readNatively({ length: bytes.length, read }, sink);
  for (;;) {
    const step = reading.next();
    if (step.done) return step.value;
  }
}

function textFunctions(): TextFunctions | null {
  const addon = loadAddon();
  return "createMpsReader" in addon ? (addon as unknown as TextFunctions) : null;
}

function dataOf(stated: Stated): ModelData | null {
  const { offset, cost, lower, upper, rowLower, rowUpper, start, index, value, columnNames, rowNames } = stated;
  const { quadraticPairs: pairs, quadraticValues: values } = stated;
  const columns = cost.length;
  const triangle = new Triplets();
  for (let k = 0; k < values.length; k++) triangle.addSymmetric(pairs[2 * k + 1], pairs[2 * k], values[k]);
  const hessian = values.length > 0 ? unlessEmpty(triangle.compress(columns, columns)) : null;
  if (triangle.repeated || !isUtf8(columnNames) || !isUtf8(rowNames)) return null;
  const sense = stated.maximizes ? "maximize" : "minimize";
  const integer = stated.integer.length > 0 ? stated.integer : null;
  const matrix = { rows: rowLower.length, columns, start, index, value };
  const problem = orientedProblem(sense, { offset, cost, lower, upper, integer, rowLower, rowUpper, matrix, hessian });
  return { name: decodeText(stated.name).trim(), sense, problem, columnNames, rowNames, warnings: [] };
}
