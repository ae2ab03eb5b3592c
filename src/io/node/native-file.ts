import { closeSync, openSync, readSync, statSync } from "node:fs";
import type { ModelData } from "../../model/model-data.js";
import type { Sink } from "../sink.js";
import { readNatively } from "./native-mps.js";

/** How long reading may keep the event loop waiting. */
const TURN_MILLISECONDS = 10;

/** The model in a regular file, or null if the TypeScript parser must read it, or say why it cannot be read. */
export async function readFileNatively(path: string | URL, sink: Sink): Promise<ModelData | null> {
  const file = openRegular(path);
  if (!file) return null;
  let buffer = new Uint8Array(0);
  const read = (from: number, length: number): Uint8Array => {
    if (buffer.length < length) buffer = new Uint8Array(length);
    return buffer.subarray(0, readSync(file.descriptor, buffer, 0, length, from));
  };
  try {
    sink.admit(file.length);
    const reading = readNatively({ length: file.length, read }, sink);
    for (let turn = Date.now(); ;) {
      const step = reading.next();
      if (step.done) return step.value;
      if (Date.now() - turn < TURN_MILLISECONDS) continue;
      await new Promise(setImmediate);
      turn = Date.now();
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall) return null;
    throw error;
  } finally {
    closeSync(file.descriptor);
  }
}

/** A pipe is not even opened, since its writer would notice. */
function openRegular(path: string | URL): { descriptor: number; length: number } | null {
  try {
    const stats = statSync(path);
    return stats.isFile() ? { descriptor: openSync(path, "r"), length: stats.size } : null;
  } catch {
    return null;
  }
}
