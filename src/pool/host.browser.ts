// Stands in for host.ts in a bundle for a browser.
import { InputError } from "../model/input-error.js";
import type { Report } from "./envelope.js";
import { inlineThreads } from "./inline-threads.js";
import type { Spawn } from "./lane.js";

interface WebWorker {
  onmessage(event: { data: Report<unknown> }): void;
  onerror(event: { message?: string }): void;
  postMessage(message: unknown, transfer: readonly ArrayBuffer[]): void;
  terminate(): void;
}

declare const Worker: (new (url: string) => WebWorker) | undefined;
declare const navigator: { readonly hardwareConcurrency?: number } | undefined;

const BLOCKED = "the Web Worker did not start; a Content-Security-Policy must allow worker-src blob:";

export function coresOf(wanted: number): number {
  return wanted || (typeof navigator === "object" && navigator.hardwareConcurrency) || 1;
}

export function solvingThreads(): Spawn {
  if (typeof Worker !== "function") throw new InputError("solving off this thread needs Node.js or Web Workers");
  return inlineThreads((source) => {
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    return (receive, died) => {
      const worker = new Worker(url);
      worker.onmessage = ({ data }) => receive(data);
      worker.onerror = ({ message }) => died(new Error(message ?? BLOCKED));
      return {
        post: (envelope, transfer) => worker.postMessage(envelope, transfer),
        hold: () => undefined,
        end: () => Promise.resolve(worker.terminate()),
      };
    };
  });
}
