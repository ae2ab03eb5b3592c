import { InputError } from "../../model/input-error.js";
import type { Compression, Sink } from "../sink.js";
import { gunzip } from "./gunzip.js";
import { unpaddedLength } from "./padding.js";

/** The part of seek-bzip that is used here. It has no types of its own. */
interface Bunzip {
  decode(input: { readByte(): number }, output: { writeByte(byte: number): void }): void;
}

const PIECE = 1 << 16;

export function decompress(compression: Compression, bytes: Uint8Array, sink: Sink): void {
  sink.compressedBytes = bytes.length;
  if (compression === "gzip") sink.write(gunzip(bytes, sink));
  else bunzip(bytes, sink);
}

function bunzip(bytes: Uint8Array, sink: Sink): void {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only for such a file
  const decoder = require("seek-bzip") as Bunzip;
  const damaged = (cause: string): InputError => new InputError(`the bzip2 data is damaged or cut off (${cause})`);
  const piece = new Uint8Array(PIECE);
  let read = 0;
  let filled = 0;
  const input = {
    read(buffer: Uint8Array, offset: number, length: number): number {
      for (let k = 0; k < length; k++) buffer[offset + k] = input.readByte();
      return length;
    },
    readByte(): number {
      if (read >= bytes.length) throw damaged("unexpected end of file");
      return bytes[read++];
    },
  };
  const writeByte = (byte: number): void => {
    piece[filled++] = byte;
    if (filled < PIECE) return;
    filled = 0;
    sink.write(piece);
  };
  try {
    // Each call reads one member, and no byte beyond it.
    for (const end = unpaddedLength(bytes); read < end;) decoder.decode(input, { writeByte });
  } catch (error) {
    throw error instanceof TypeError ? damaged(error.message) : error;
  }
  sink.write(piece.subarray(0, filled));
}
