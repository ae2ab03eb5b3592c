// The threads of Node. A bundle for a browser has host.browser.ts in its place.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker, type WorkerOptions } from "node:worker_threads";
import { usableCores } from "../engine/native/machine.js";
import { InputError } from "../model/input-error.js";
import type { Spawn } from "./lane.js";

/** @param wanted 0 is every core that can be kept busy */
export function coresOf(wanted: number): number {
  const available = availableParallelism();
  if (wanted > available) throw new InputError(`the option cores is ${wanted}, but only ${available} are available`);
  return wanted || usableCores();
}

export function spawnerOf(file: string, options: WorkerOptions = {}): Spawn {
  return (receive, died) => {
    // The parent's flags are about the parent's entry point: --input-type, say, is an error for a file.
    const worker = new Worker(file, { ...options, execArgv: [] });
    let failure: Error | undefined;
    worker.on("message", receive).on("error", (error: Error) => (failure = error));
    // Messages that were posted before an error are delivered before the exit.
    worker.on("exit", (code) => died(failure ?? new Error(`worker exited with code: ${code}`)));
    return {
      post: (envelope, transfer) => worker.postMessage(envelope, transfer),
      hold: (held) => (held ? worker.ref() : worker.unref()),
      end: () => worker.terminate(),
    };
  };
}

/** @param name within `dist` */
export function threadFile(name: string): string {
  return join(__dirname, "..", name);
}

/** Starts the threads of a `Pool`. */
export function solvingThreads(): Spawn {
  return spawnerOf(threadFile("pool/worker.js"));
}
