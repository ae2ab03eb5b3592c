import { InputError } from "../model/input-error.js";

/** A path, or a stream of text or bytes. */
export type Source = string | URL | AsyncIterable<string | Uint8Array>;

/** Takes the decompressed bytes of an input. */
export interface Sink {
  /** How many compressed bytes the input has been made from so far; 0 if it is not compressed. */
  compressedBytes: number;
  readonly mostBytes: number;
  /** False if the input is stated to have another format. */
  readonly mayBeMps: boolean;
  /** Throws if an input of this size is too large. */
  admit(bytes: number): void;
  /** Throws `Stopped` at a limit. `held` is the memory of a reader that works in place of this one. */
  poll(held?: number): void;
  /** Does not keep the piece. */
  write(piece: Uint8Array): void;
}

export type Compression = "gzip" | "bzip2";

/** The bytes that `compressionOf` needs. */
export const MAGIC_LENGTH = 4;

const OTHER_ARCHIVES = { zip: "PK\x03\x04", xz: "\xfd7zX", zstd: "\x28\xb5\x2f\xfd", "7z": "7z\xbc\xaf" };

export function compressionOf(head: Uint8Array): Compression | null {
  const magic = String.fromCharCode(head[0], head[1], head[2], head[3]);
  if (magic.startsWith("\x1f\x8b")) return "gzip";
  if (/^BZh[1-9]/.test(magic)) return "bzip2";
  for (const [name, bytes] of Object.entries(OTHER_ARCHIVES)) {
    if (magic === bytes) throw new InputError(`this is a ${name} archive; unpack it first, or use gzip or bzip2`);
  }
  return null;
}
