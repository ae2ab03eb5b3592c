// The threads of Node. A bundle for a browser has host.browser.ts in its place.
import { availableParallelism } from "node:os";
import { join } from "node:path";
import * as threads from "node:worker_threads";
import { usableCores } from "../engine/native/machine.js";
import { INSTALL_IT, NOT_INSTALLED, packageRoot } from "../engine/native/package-root.js";
import { InputError } from "../model/input-error.js";
import { inlineThreads } from "./inline-threads.js";
import type { Spawn } from "./lane.js";

/**
 * The buffers of small solves are freed with the young generation. At its default size they add up to enough to start a
 * full collection every hundred solves.
 */
const resourceLimits: threads.ResourceLimits = { maxYoungGenerationSizeMb: 6 };

/** @param wanted 0 is every core that can be kept busy */
export function coresOf(wanted: number): number {
  const available = availableParallelism();
  if (wanted > available) throw new InputError(`the option cores is ${wanted}, but only ${available} are available`);
  return wanted || usableCores();
}

export function spawnerOf(file: string, options: threads.WorkerOptions = {}): Spawn {
  return (receive, died) => {
    // The parent's flags are about the parent's entry point: --input-type, say, is an error for a file. And a bundler
    // that saw `new Worker` would look for the file at build time.
    const worker = Reflect.construct(threads.Worker, [file, { ...options, execArgv: [], resourceLimits }]);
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
  const root = packageRoot();
  if (!root) throw new InputError(`The file ${name} was not found. ${NOT_INSTALLED} ${INSTALL_IT}`);
  return join(root, "dist", name);
}

/** Makes a thread of Node look like a Web Worker, which knows why it has no addon. */
const AS_WEB_WORKER = `
  const { parentPort, workerData } = require("node:worker_threads");
  globalThis.ritzlpAddonFault = workerData;
  globalThis.postMessage = (message, transfer) => parentPort.postMessage(message, transfer);
  parentPort.on("message", (data) => globalThis.onmessage({ data }));
`;

/** Starts the threads of a `Pool`: from the installed package, or else from the copy of the solver in the bundle. */
export function solvingThreads(): Spawn {
  if (packageRoot()) return spawnerOf(threadFile("pool/worker.js"));
  const workerData = { message: `The native addon was not found. ${NOT_INSTALLED}`, remedy: INSTALL_IT };
  return inlineThreads((source) => spawnerOf(AS_WEB_WORKER + source, { eval: true, workerData }));
}
