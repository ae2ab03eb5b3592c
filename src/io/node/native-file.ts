import { closeSync, openSync, readSync, statSync } from "node:fs";
import type { ModelData } from "../../model/model-data.js";
import { compressionOf, type Sink } from "../sink.js";
import { gunzip, gunzipStream } from "./gunzip.js";
import { leftToTypeScript, NativeMps } from "./native-mps.js";
import { explained } from "./system-error.js";

/** How long reading may keep the event loop waiting. */
const TURN_MILLISECONDS = 10;

/** A file is read in such pieces. Gzip data of one piece is inflated at once, since streams take longer to set up. */
const PIECE = 1 << 18;

/** The model in a regular file, or null if the TypeScript parser must read it, or say why it cannot be read. */
export async function readFileNatively(path: string | URL, sink: Sink): Promise<ModelData | null> {
  const file = openRegular(path);
  if (!file) return null;
  const parser = NativeMps.inPlaceOf(sink);
  try {
    sink.admit(file.length);
    return parser && (await writeFile(file, parser)) ? parser.end() : null;
  } catch (error) {
    return (error as NodeJS.ErrnoException).syscall ? null : leftToTypeScript(explained(error, "decompress"));
  } finally {
    parser?.release();
    closeSync(file.descriptor);
  }
}

interface OpenFile {
  readonly descriptor: number;
  readonly length: number;
}

/** Returns false for bzip2, which is too slow to risk decoding twice. */
async function writeFile(file: OpenFile, sink: Sink): Promise<boolean> {
  const head = pieceAt(file, 0);
  const compression = compressionOf(head);
  if (compression === "bzip2") return false;
  if (!compression) for await (const piece of pieces(file, head)) sink.write(piece);
  else if (head.length < file.length) await gunzipStream(pieces(file, head), sink);
  else {
    sink.compressedBytes = head.length;
    sink.write(gunzip(head, sink));
  }
  return true;
}

function pieceAt({ descriptor }: OpenFile, from: number): Uint8Array {
  const piece = Buffer.allocUnsafe(PIECE);
  return piece.subarray(0, readSync(descriptor, piece, 0, PIECE, from));
}

async function* pieces(file: OpenFile, head: Uint8Array): AsyncGenerator<Uint8Array> {
  let turn = Date.now();
  for (let piece = head, from = 0; piece.length > 0; piece = pieceAt(file, (from += piece.length))) {
    yield piece;
    if (Date.now() - turn < TURN_MILLISECONDS) continue;
    await new Promise(setImmediate);
    turn = Date.now();
  }
}

/** A pipe is not even opened, since its writer would notice. */
function openRegular(path: string | URL): OpenFile | null {
  try {
    const stats = statSync(path);
    return stats.isFile() ? { descriptor: openSync(path, "r"), length: stats.size } : null;
  } catch {
    return null;
  }
}
