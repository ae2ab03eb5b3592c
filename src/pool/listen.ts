import { parentPort } from "node:worker_threads";
import { receiver, type Work } from "./envelope.js";

/** Makes this worker thread do a pool's tasks. */
export function listen<Task, Output>(work: Work<Task, Output>): void {
  parentPort?.on(
    "message",
    receiver(work, (report, transfer) => parentPort?.postMessage(report, transfer)),
  );
}
