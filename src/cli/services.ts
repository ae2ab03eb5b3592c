import type { FastifyInstance } from "fastify";
import type { Logger } from "pino";
import { InputError } from "../model/input-error.js";
import { FAREWELL_MILLISECONDS } from "../server/intake.js";
import { createWorkerApp } from "../server/jobs/worker-app.js";
import { JobWorker } from "../server/jobs/worker.js";
import { logger } from "../server/log.js";
import { type ServerOptions, serverSettings, type WorkerSettings, workerSettings } from "../server/options.js";
import { checkExposure, createServer } from "../server/server.js";

interface Listening {
  readonly host: string;
  readonly port: number;
  readonly logLevel?: string;
}

export type ServeFlags = ServerOptions & Listening & { readonly uploadTimeout: number };
export type WorkerFlags = Partial<WorkerSettings> & Omit<Listening, "port"> & Partial<Listening>;

export async function serve({ host, port, logLevel, uploadTimeout, ...options }: ServeFlags): Promise<void> {
  const { RITZLP_TOKEN: token, RITZLP_REDIS: redis } = process.env;
  const settings = serverSettings({ token, redis, ...options });
  checkExposure(host, settings.token);
  const log = logger(logLevel);
  const { app, misconfigured } = await createServer({ ...settings, uploadTimeout }, log);
  try {
    await runUntilStopped(log, listen(app, host, port), misconfigured);
  } finally {
    exitWithin(1000 * settings.drainTimeout + 2 * FAREWELL_MILLISECONDS);
    await app.close();
  }
}

export async function work({ host, port, logLevel, ...options }: WorkerFlags): Promise<void> {
  const { RITZLP_TOKEN, RITZLP_REDIS: redis } = process.env;
  const settings = workerSettings({ redis, token: port === undefined ? undefined : RITZLP_TOKEN, ...options });
  if (port !== undefined) checkExposure(host, settings.token);
  const log = logger(logLevel);
  const worker = new JobWorker(settings, log);
  const app = await createWorkerApp(worker, settings.token, log);
  try {
    await runUntilStopped(
      log,
      port === undefined ? undefined : listen(app, host, port),
      worker.connection.misconfigured,
    );
  } finally {
    await worker.close();
    exitWithin(FAREWELL_MILLISECONDS);
    await app.close();
  }
}

async function listen(app: FastifyInstance, host: string, port: number): Promise<void> {
  await app.listen({ host, port }).catch((error: Error) => {
    throw new InputError(`cannot listen on ${host}, port ${port}: ${error.message}`, { cause: error });
  });
}

async function runUntilStopped(log: Logger, started?: Promise<void>, misconfigured?: Promise<Error>): Promise<void> {
  const stopped = signalled(log);
  await started;
  const error = await (misconfigured ? Promise.race([stopped, misconfigured]) : stopped);
  if (error) throw error;
}

/** Whatever is still open by then, such as a connection with half a request, has no work left to lose. */
function exitWithin(milliseconds: number): void {
  setTimeout(() => process.exit(), milliseconds).unref();
}

/** A second signal finds no listener, and ends the process at once. */
function signalled(log: Logger): Promise<void> {
  return new Promise((resolve) => {
    const drain = (signal: string): void => {
      process.off("SIGINT", drain).off("SIGTERM", drain);
      log.info({ signal }, "draining");
      resolve();
    };
    process.on("SIGINT", drain).on("SIGTERM", drain);
  });
}
