import { BlockList, isIP } from "node:net";
import { setFlagsFromString } from "node:v8";
import { fastify, type FastifyBaseLogger, type FastifyInstance, LogController } from "fastify";
import { InputError, show } from "../model/input-error.js";
import { HttpError } from "./http-error.js";
import type { ServerSettings } from "./options.js";
import { addRoutes, sendError } from "./plugin.js";
import { Solvers } from "./solvers.js";

/** An upload holds a place in the queue, so it may not take for ever. */
const UPLOAD_MILLISECONDS = 120_000;

/** Bodies count against the limit of a small heap, which would then be collected whole every hundred requests. */
const HEAP_GROWTH = "--heap-growing-percent=400";

export function checkExposure(host: string, token: string | undefined): void {
  const loopback = new BlockList();
  loopback.addSubnet("127.0.0.0", 8);
  loopback.addAddress("::1", "ipv6");
  const family = isIP(host);
  if (token || host === "localhost" || (family !== 0 && loopback.check(host, family === 4 ? "ipv4" : "ipv6"))) return;
  throw new InputError(`listening on ${show(host)} needs a token: set RITZLP_TOKEN or --token`);
}

/** The server of `ritzlp serve`, not yet listening. Closing it lets the admitted requests finish. */
export async function createServer(
  settings: ServerSettings,
  log: FastifyBaseLogger,
  solvers = new Solvers(settings),
): Promise<FastifyInstance> {
  setFlagsFromString(HEAP_GROWTH);
  const app = fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    requestTimeout: UPLOAD_MILLISECONDS,
    // Fastify's own answers to a bad URL and while closing would lack the fields of a refusal.
    frameworkErrors: sendError,
    return503OnClosing: false,
  });
  let closing = false;
  app.addHook("preClose", (done) => {
    closing = true;
    done();
  });
  app.addHook("onRequest", (_request, _reply, done) => {
    done(closing ? new HttpError(503, "the server is shutting down") : undefined);
  });
  // A connection that is kept alive after its last answer would hold up the close.
  app.addHook("onSend", (_request, reply, _payload, done) => {
    if (closing) reply.header("connection", "close");
    done();
  });
  app.addHook("onResponse", ({ log, method, url, ip }, { statusCode, elapsedTime }, done) => {
    log.info({ method, url, ip, statusCode, milliseconds: Math.round(10 * elapsedTime) / 10 }, "request");
    done();
  });
  app.setNotFoundHandler((request, reply) => {
    const hint = request.url.startsWith("/jobs") && !settings.redis ? "/jobs needs --redis" : "see /openapi.json";
    sendError(new HttpError(404, `no route ${request.method} ${show(request.url)}; ${hint}`), request, reply);
  });
  await addRoutes(app, settings, solvers);
  return app;
}
