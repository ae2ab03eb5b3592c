import type { Readable } from "node:stream";
import type { FastifyRequest } from "fastify";
import { show } from "../model/input-error.js";
import { MIB } from "../run/options.js";
import { HttpError } from "./http-error.js";

const FIRST_CAPACITY = 1 << 16;

/** Compression is told by the content, on the solving thread, so these need nothing here. */
const ENCODINGS = ["identity", "gzip", "x-gzip", "bzip2"];

export function tooLarge(limitMiB: number): HttpError {
  return new HttpError(413, `the input is larger than the input limit of ${limitMiB} MiB`);
}

/** For a route that takes a model. Its format is told by the content, so even a malformed type must not matter. */
export const ANY_CONTENT = {
  onRequest({ raw }: FastifyRequest, _reply: unknown, done: () => void): void {
    if (raw.headers["content-type"] !== undefined) raw.headers["content-type"] = "application/octet-stream";
    done();
  },
};

/**
 * The request's body, on memory of its own that can be moved to another thread. It is copied there piece by piece, so
 * that no step holds up the event loop. The rest of a refused body is discarded, so that the client reads the answer.
 */
export function readBody(request: FastifyRequest, limitMiB: number): Promise<Uint8Array<ArrayBuffer>> {
  const { "content-length": declared, "content-encoding": encoding = "identity" } = request.headers;
  const limit = Math.floor(limitMiB * MIB);
  return new Promise((resolve, reject) => {
    if (!ENCODINGS.includes(encoding.toLowerCase())) {
      throw new HttpError(415, `the content encoding must be gzip, bzip2 or none, not ${show(encoding)}`);
    }
    if (Number(declared) > limit) throw tooLarge(limitMiB);
    const stream = (request.body as Readable | undefined) ?? request.raw;
    let bytes = Buffer.allocUnsafeSlow(Number(declared ?? FIRST_CAPACITY));
    let length = 0;
    const append = (piece: Buffer): void => {
      const needed = length + piece.length;
      if (needed > limit) {
        stream.off("data", append);
        bytes = Buffer.alloc(0);
        length = 0;
        return reject(tooLarge(limitMiB));
      }
      if (needed > bytes.length) {
        const larger = Buffer.allocUnsafeSlow(Math.min(4 * needed, limit));
        bytes.copy(larger, 0, 0, length);
        bytes = larger;
      }
      length += piece.copy(bytes, length);
    };
    const cutOff = (): void => void (stream.readableEnded || reject(new HttpError(400, "the upload was cut off")));
    if (stream.destroyed) cutOff();
    stream.on("data", append).on("error", cutOff).on("close", cutOff);
    stream.on("end", () => resolve(new Uint8Array(bytes.buffer, 0, length)));
  });
}

/** The same memory, without a copy. */
export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
