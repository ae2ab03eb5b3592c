// After a member, Node's zlib stops without a word at a zero byte, and takes any other byte for the next member's start.
// Padding cannot simply be cut off first, since a member's own last bytes, its size, mostly look like padding too.
import { constants } from "node:buffer";
import { pipeline, Readable } from "node:stream";
import { createGunzip, type Gunzip, gunzipSync } from "node:zlib";
import { InputError } from "../../model/input-error.js";
import type { Sink } from "../sink.js";
import { unpaddedLength } from "./padding.js";
import { explained } from "./system-error.js";

const PIECE = 1 << 18;
const LARGEST_CHUNK = 1 << 24;

/** The most bytes at the end of a member that look like padding: an empty one ends in so many zeros. */
const BLANK_ENDING = 9;

export function gunzip(bytes: Uint8Array, sink: Sink): Uint8Array {
  const unpadded = unpaddedLength(bytes);
  const ends = [bytes.length];
  if (bytes.subarray(unpadded).some(Boolean)) {
    for (let end = unpadded; end < bytes.length && end <= unpadded + BLANK_ENDING; end++) ends.push(end);
  }
  const maxOutputLength = Math.min(Math.ceil(sink.mostBytes), constants.MAX_LENGTH);
  // One buffer of the size that the data states spares joining many.
  const stated = bytes.length > 4 ? Buffer.from(bytes.subarray(-4)).readUInt32LE() : 0;
  const options = { info: true, maxOutputLength, chunkSize: Math.min(Math.max(stated + 1, 1 << 14), LARGEST_CHUNK) };
  let failure: unknown;
  for (const end of ends) {
    try {
      // The types do not know what `info` returns.
      const { buffer, engine } = gunzipSync(bytes.subarray(0, end), options) as unknown as Inflated;
      if (engine.bytesWritten < unpadded) throw trailingData();
      return buffer;
    } catch (error) {
      if (codeOf(error) === "ERR_BUFFER_TOO_LARGE") sink.admit(Infinity);
      failure = error;
      if (codeOf(error) !== "Z_BUF_ERROR" && !(end === bytes.length && isBadHeader(error))) break;
    }
  }
  throw explained(failure, "decompress");
}

interface Inflated {
  readonly buffer: Uint8Array;
  readonly engine: Gunzip;
}

/** Inflates on another thread while `sink` parses. */
export async function gunzipStream(pieces: AsyncIterable<Uint8Array>, sink: Sink): Promise<void> {
  const input = new PaddedInput();
  // A buffer of several pieces lets zlib run ahead of the parser. An error reaches the reader through the stream.
  const options = { chunkSize: PIECE, readableHighWaterMark: 4 * PIECE };
  const stream = pipeline(Readable.from(input.split(pieces), { highWaterMark: 1 }), createGunzip(options), () => {});
  const write = (piece: unknown): void => {
    sink.compressedBytes = stream.bytesWritten;
    sink.write(piece as Uint8Array);
  };
  try {
    for await (const piece of stream) write(piece);
  } catch (error) {
    if (codeOf(error) === "ERR_STREAM_PUSH_AFTER_EOF") throw trailingData();
    // A bad header within the padding proves that the member before it was whole.
    if (!isBadHeader(error) || stream.bytesWritten <= input.unpadded) throw error;
    for (let piece: unknown; (piece = stream.read()) !== null;) write(piece);
  }
  if (stream.bytesWritten < input.unpadded) throw trailingData();
  if (stream.bytesWritten > input.length)
    throw new InputError("the gzip data is damaged or cut off (in its last byte)");
}

/** Keeps what may be padding apart from the data, since zlib drops the output of the piece in which it fails. */
class PaddedInput {
  length = 0;
  unpadded = 0;

  async *split(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const held: Uint8Array[] = [];
    for await (const piece of pieces) {
      const length = unpaddedLength(piece);
      if (length > 0) {
        this.unpadded = this.length + length;
        const data = piece.subarray(0, length);
        yield held.length > 0 ? Buffer.concat([...held.splice(0), data]) : data;
      }
      if (length < piece.length) held.push(piece.subarray(length));
      this.length += piece.length;
    }
    const tail = Buffer.concat(held);
    if (tail.length === 0) return;
    // zlib judges a header by two bytes. So the first goes alone, to expose one stray byte before it, and a last line
    // break gets a second byte, without which it would pass for a member that is cut off.
    yield tail.subarray(0, 1);
    const rest = tail.at(-1) === 0 ? tail.subarray(1) : Buffer.concat([tail.subarray(1), Uint8Array.of(0)]);
    if (rest.length > 0) yield rest;
  }
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

function isBadHeader(error: unknown): boolean {
  return codeOf(error) === "Z_DATA_ERROR" && (error as Error).message === "incorrect header check";
}

function trailingData(): InputError {
  return new InputError("the gzip data is damaged: other data follows its end");
}
