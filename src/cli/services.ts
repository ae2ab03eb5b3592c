import type { Logger } from "pino";
import { InputError } from "../model/input-error.js";
import { JobWorker } from "../server/jobs/worker.js";
import { logger } from "../server/log.js";
import { type ServerOptions, serverSettings, type WorkerSettings, workerSettings } from "../server/options.js";
import { checkExposure, createServer } from "../server/server.js";

export type ServeFlags = ServerOptions & { readonly host: string; readonly port: number; readonly logLevel?: string };
export type WorkerFlags = Partial<WorkerSettings> & { readonly logLevel?: string };

export async function serve({ host, port, logLevel, ...options }: ServeFlags): Promise<void> {
  const { RITZLP_TOKEN: token, RITZLP_REDIS: redis } = process.env;
  const settings = serverSettings({ token, redis, ...options });
  checkExposure(host, settings.token);
  const log = logger(logLevel);
  const app = await createServer(settings, log);
  const stopped = signalled(log);
  try {
    await app.listen({ host, port }).catch((error: Error) => {
      throw new InputError(`cannot listen on ${host}, port ${port}: ${error.message}`, { cause: error });
    });
    await stopped;
  } finally {
    await app.close();
  }
}

export async function work({ logLevel, ...options }: WorkerFlags): Promise<void> {
  const log = logger(logLevel);
  const worker = new JobWorker(workerSettings({ redis: process.env.RITZLP_REDIS, ...options }), log);
  await signalled(log);
  await worker.close();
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
