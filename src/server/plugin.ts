import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance, RegisterOptions } from "fastify";
import { addGuarded, addProbes, sendError } from "./common.js";
import { HttpError } from "./http-error.js";
import { Intake } from "./intake.js";
import { JobQueue } from "./jobs/queue.js";
import { addJobRoutes } from "./jobs/routes.js";
import { Metrics } from "./metrics.js";
import { openApi } from "./openapi.js";
import { type ServerOptions, type ServerSettings, serverSettings } from "./options.js";
import { lastIfDraining } from "./send.js";
import { addSolveRoutes } from "./solve-routes.js";
import { Solvers } from "./solvers.js";

/** Fastify passes its own options of `register` on to a plugin. */
const FASTIFY_OPTIONS = ["prefix", "logLevel", "logSerializers"];

/** Fastify fails a hook that outlasts the application's `pluginTimeout`. */
const HOOK_SHARE = 0.9;

/**
 * The routes of `ritzlp serve`, as a Fastify plugin. Its parsers, hooks and token apply to its own routes only.
 *
 * @example
 * await app.register(ritzlp, { prefix: "/lp", timeLimit: 10 });
 */
export async function ritzlp(app: FastifyInstance, options: ServerOptions & RegisterOptions): Promise<void> {
  const own = Object.entries(options).filter(([name]) => !FASTIFY_OPTIONS.includes(name));
  const settings = serverSettings(Object.fromEntries(own));
  await addRoutes(app, settings, new Solvers(settings));
}

/**
 * Returns the queue of jobs, if there is one.
 * @internal
 */
export async function addRoutes(
  app: FastifyInstance,
  given: ServerSettings,
  solvers: Solvers,
): Promise<JobQueue | undefined> {
  const settings = {
    ...given,
    memoryLimit: given.fitsContainer ? Math.min(given.memoryLimit, solvers.memoryShare) : given.memoryLimit,
  };
  const intake = new Intake(solvers, settings);
  const metrics = measure(app, intake);
  const jobs = settings.redis === undefined ? undefined : new JobQueue(settings.redis, app.log);
  app.addHook("onRequest", (_request, reply, done) => {
    lastIfDraining(reply, intake);
    done(intake.draining ? new HttpError(503, "the server is shutting down") : undefined);
  });
  // Closing a server cuts off every answer that is complete but not yet sent, so the drain comes before that.
  app.addHook("preClose", async () => {
    const { pluginTimeout } = app.initialConfig;
    const drained = intake.drain();
    await (pluginTimeout
      ? Promise.race([drained, sleep(HOOK_SHARE * pluginTimeout, undefined, { ref: false })])
      : drained);
  });
  app.addHook("onClose", () => Promise.all([solvers.pool.close(), jobs?.close()]));
  app.setErrorHandler<Error>((error, request, reply) => sendError(error, request, lastIfDraining(reply, intake)));
  // A handler reads the body itself, once it has admitted the request. The format is told by the content.
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", (_request, stream, done) => done(null, stream));

  addProbes(app, jobs?.connection, () => (intake.full ? "the server is at its capacity" : undefined));
  await addGuarded(app, settings.token, metrics, (guarded) => {
    addSolveRoutes(guarded, intake, metrics);
    if (jobs) addJobRoutes(guarded, intake, metrics, jobs);
    guarded.get("/openapi.json", () => openApi(settings, solvers.threads, app.prefix));
  });
  return jobs;
}

function measure(app: FastifyInstance, intake: Intake): Metrics {
  const metrics = new Metrics(intake.solvers);
  metrics.gauge("ritzlp_requests_waiting", "The requests that wait for a core.", () => intake.solvers.pool.waiting);
  metrics.gauge(
    "ritzlp_requests_admitted",
    "The requests that upload, wait, are solved or are sent.",
    () => intake.admitted,
  );
  const waits = metrics.seconds("ritzlp_request_wait_seconds", "The time for which a request waited for a core.");
  intake.onStart = (seconds) => waits.observe(seconds);
  const requests = metrics.seconds("ritzlp_request_duration_seconds", "The time to answer a request.", [
    "method",
    "route",
    "code",
  ]);
  app.addHook("onResponse", ({ method, routeOptions }, { statusCode, elapsedTime }, done) => {
    requests.observe({ method, route: routeOptions.url, code: statusCode }, elapsedTime / 1000);
    done();
  });
  return metrics;
}
