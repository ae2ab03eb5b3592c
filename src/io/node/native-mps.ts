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
import { decompress } from "./decompress.js";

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
  /** Returns the bytes that the reader holds. */
  writeMps(reader: number, length: number, piece: Uint8Array): number | null;
  endMps(reader: number): Stated | null;
}

/** The addon takes a millisecond for so much text, and the limits are polled in between. */
const PIECE = 1 << 18;

class GaveUp extends Error {}

/** Hands text to the addon's parser, within the limits of the reader that it stands in for. */
export class NativeMps implements Sink {
  readonly mayBeMps = true;
  private readonly context: number;
  private readonly reader: number;
  private total = 0;
  private held = 0;

  private constructor(
    private readonly addon: TextFunctions,
    private readonly limits: Sink,
  ) {
    this.context = addon.createContext(1, Infinity, Infinity, null);
    this.reader = addon.createMpsReader(this.context, Math.floor(Math.random() * 2 ** 31));
  }

  /** Null without the addon, or if the input is stated to have another format. The caller releases it. */
  static inPlaceOf(sink: Sink): NativeMps | null {
    const addon = loadAddon();
    return "createMpsReader" in addon && sink.mayBeMps ? new NativeMps(addon as unknown as TextFunctions, sink) : null;
  }

  get compressedBytes(): number {
    return this.limits.compressedBytes;
  }

  set compressedBytes(bytes: number) {
    this.limits.compressedBytes = bytes;
  }

  get mostBytes(): number {
    return this.limits.mostBytes;
  }

  admit(bytes: number): void {
    this.limits.admit(bytes);
  }

  poll(): void {
    // The arrays are copied at the end.
    this.limits.poll(2 * this.held);
  }

  write(bytes: Uint8Array): void {
    this.admit((this.total += bytes.length));
    for (let from = 0; from < bytes.length; from += PIECE) {
      const piece = bytes.subarray(from, from + PIECE);
      const held = this.addon.writeMps(this.reader, piece.length, piece);
      if (held === null) throw new GaveUp();
      this.held = held;
      this.poll();
    }
  }

  end(): ModelData | null {
    const stated = this.addon.endMps(this.reader);
    return stated && dataOf(stated);
  }

  release(): void {
    this.addon.release(this.reader);
    this.addon.release(this.context);
    this.compressedBytes = 0;
  }
}

/** Null after a failure that the TypeScript parser is to meet in its own way, as it is a refusal of memory. */
export function leftToTypeScript(error: unknown): null {
  if (error instanceof GaveUp || (error as NodeJS.ErrnoException).code === "memory-limit") return null;
  throw error;
}

/** The model in these bytes, or null if the TypeScript parser must read it. */
export function parseNatively(bytes: Uint8Array, sink: Sink): ModelData | null {
  const compression = compressionOf(bytes);
  // The addon refuses memory that another thread could change, and bzip2 is too slow to risk decoding twice.
  const parser =
    bytes.buffer instanceof SharedArrayBuffer || compression === "bzip2" ? null : NativeMps.inPlaceOf(sink);
  if (!parser) return null;
  try {
    if (compression) decompress(compression, bytes, parser);
    else parser.write(bytes);
    return parser.end();
  } catch (error) {
    return leftToTypeScript(error);
  } finally {
    parser.release();
  }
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
