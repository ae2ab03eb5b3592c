import { createReadStream, readFileSync, statSync } from "node:fs";
import { InputError, printable, show } from "../../model/input-error.js";
import { concatenate } from "../parser.js";
import { compressionOf, MAGIC_LENGTH, type Sink, type Source } from "../sink.js";
import { decompress } from "./decompress.js";
import { gunzipStream } from "./gunzip.js";
import { explained } from "./system-error.js";

const PIECE = 1 << 18;

/** Setting up streams takes longer than reading a file this small at once. */
const SMALL_FILE = 1 << 16;

/** How often the limits are polled while no input comes. */
const POLL_MILLISECONDS = 100;

type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Writes a file or a stream to `sink`, decompressed. */
export async function streamInto(source: Source, sink: Sink): Promise<void> {
  try {
    const isPath = typeof source === "string" || source instanceof URL;
    const stats = isPath ? statSync(source) : null;
    if (stats) sink.admit(stats.size);
    if (isPath && stats?.isFile() && stats.size <= SMALL_FILE) return writeWhole(readFileSync(source), sink);
    await writePieces(watched(isPath ? createReadStream(source, { highWaterMark: PIECE }) : source, sink), sink);
  } catch (error) {
    throw explained(error, typeof source === "string" ? `read ${printable(source)}` : "read the file");
  }
}

function writeWhole(bytes: Uint8Array, sink: Sink): void {
  const compression = compressionOf(bytes);
  if (compression) decompress(compression, bytes, sink);
  else sink.write(bytes);
}

async function writePieces(pieces: AsyncGenerator<Uint8Array>, sink: Sink): Promise<void> {
  let head: Uint8Array = new Uint8Array(0);
  while (head.length < MAGIC_LENGTH) {
    const next = await pieces.next();
    if (next.done) return writeWhole(head, sink);
    head = concatenate([head, next.value]);
  }
  try {
    const compression = compressionOf(head);
    const all = joined(head, pieces);
    if (compression === "bzip2") return writeWhole(await gathered(all), sink);
    if (compression === "gzip") return await gunzipStream(all, sink);
    for await (const piece of all) sink.write(piece);
  } finally {
    void pieces.return(undefined).catch(ignore);
  }
}

async function* joined(head: Uint8Array, rest: Pieces): AsyncGenerator<Uint8Array> {
  yield head;
  yield* rest;
}

async function gathered(pieces: Pieces): Promise<Uint8Array> {
  const all = [];
  for await (const piece of pieces) all.push(piece);
  return concatenate(all);
}

/** The pieces of a source as bytes, within the limits also while it is silent. */
async function* watched(source: AsyncIterable<unknown>, sink: Sink): AsyncGenerator<Uint8Array> {
  const iterator = source[Symbol.asyncIterator]();
  let total = 0;
  try {
    for (let next; !(next = await polling(iterator.next(), sink)).done;) {
      const piece: unknown = typeof next.value === "string" ? Buffer.from(next.value) : next.value;
      if (!(piece instanceof Uint8Array))
        throw new InputError(`expected text or bytes from the stream, not ${show(piece)}`);
      sink.admit((total += piece.length));
      yield piece;
    }
  } finally {
    void iterator.return?.().catch(ignore);
  }
}

function polling<T>(promise: Promise<T>, sink: Sink): Promise<T> {
  return new Promise((resolve, reject: (error: Error) => void) => {
    const timer = setInterval(() => {
      try {
        sink.poll();
      } catch (error) {
        clearInterval(timer);
        reject(error as Error);
      }
    }, POLL_MILLISECONDS);
    void promise.then(resolve, reject).finally(() => clearInterval(timer));
  });
}

function ignore(): void {}
