import type { FastifyBaseLogger, FastifyInstance } from "fastify";
import { addGuarded, addProbes } from "../common.js";
import { closeSilentConnections, createApp } from "../server.js";
import type { JobWorker } from "./worker.js";

const REQUEST_SECONDS = 10;

/** A worker's health and metrics, not yet listening. */
export async function createWorkerApp(
  worker: JobWorker,
  token: string | undefined,
  log: FastifyBaseLogger,
): Promise<FastifyInstance> {
  const app = createApp(log, REQUEST_SECONDS, () => "a worker has /healthz, /readyz and /metrics");
  addProbes(app, worker.connection, () => (worker.closing ? "the worker is shutting down" : undefined));
  await addGuarded(app, token, worker.metrics);
  closeSilentConnections(app);
  return app;
}
