import { InputError, show } from "../model/input-error.js";
import { Model } from "../model/model.js";
import { checkOptions, READ_DEFAULTS, READ_OPTIONS, type ReadOptions, withDefaults } from "../run/options.js";
import { decompress, parseNatively, readFileNatively, streamInto } from "./host.js";
import { ModelReader, type ReadControl } from "./model-reader.js";
import { compressionOf, type Source } from "./sink.js";

/**
 * Makes a model from the text or the bytes of an MPS, QPS, LP or JSON file. Bytes may be compressed by gzip or bzip2.
 *
 * @throws InputError with the line, the offending text and what was expected
 */
export function parseModel(input: string | Uint8Array | ArrayBuffer, options?: ReadOptions): Model;
/** @internal */
export function parseModel(input: string | Uint8Array, options: ReadOptions, control: ReadControl): Model;
export function parseModel(input: unknown, options: ReadOptions = {}, control: ReadControl = {}): Model {
  const reader = readerFor(options, control);
  const bytes = bytesOf(input);
  const data = parseNatively(bytes, reader);
  if (data) return Model.fromData(data);
  const compression = compressionOf(bytes);
  if (compression) decompress(compression, bytes, reader);
  else reader.write(bytes);
  return Model.fromData(reader.end());
}

/**
 * Reads a model from a path or a stream. Format, compression and encoding are told by the content.
 *
 * @throws InputError with the line, the offending text and what was expected
 * @example
 * const model = await readModel("pds-20.mps.gz");
 */
export function readModel(source: Source, options?: ReadOptions): Promise<Model>;
/** @internal */
export function readModel(source: Source, options: ReadOptions, control: ReadControl): Promise<Model>;
export async function readModel(source: Source, options: ReadOptions = {}, control: ReadControl = {}): Promise<Model> {
  const isPath = typeof source === "string" || source instanceof URL;
  if (!isPath && typeof source?.[Symbol.asyncIterator] !== "function") {
    throw new InputError(`expected a path or a stream to read, not ${show(source)}; parseModel takes text and bytes`);
  }
  const reader = readerFor(options, control);
  const data = isPath && (await readFileNatively(source, reader));
  if (data) return Model.fromData(data);
  await streamInto(source, reader);
  return Model.fromData(reader.end());
}

function readerFor(options: ReadOptions, control: ReadControl): ModelReader {
  checkOptions(options, READ_OPTIONS);
  return new ModelReader(withDefaults(READ_DEFAULTS, options), control);
}

function bytesOf(input: unknown): Uint8Array {
  if (typeof input === "string") return new TextEncoder().encode(input);
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  throw new InputError(`expected text or bytes to parse, not ${show(input)}`);
}
