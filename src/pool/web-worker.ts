import type { Job } from "../solve/execute.js";
import { type Envelope, receiver } from "./envelope.js";
import { solveJob } from "./solve-job.js";

declare function postMessage(message: unknown, transfer?: ArrayBuffer[]): void;

const receive = receiver(solveJob, (report, transfer) => postMessage(report, transfer));
Object.assign(globalThis, { onmessage: ({ data }: { data: Envelope<Job> }) => receive(data) });
