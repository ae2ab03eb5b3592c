import { STATUS_CODES } from "node:http";
import { BlockList, isIP, type Socket } from "node:net";
import { setFlagsFromString } from "node:v8";
import { fastify, type FastifyBaseLogger, type FastifyInstance, LogController } from "fastify";
import { InputError, show } from "../model/input-error.js";
import { sendError } from "./common.js";
import { HttpError } from "./http-error.js";
import type { ServerSettings } from "./options.js";
import { addRoutes } from "./plugin.js";
import { Solvers } from "./solvers.js";

/** By default Node looks for stalled uploads only twice a minute. */
const CHECK_MILLISECONDS = 1000;

const CLIENT_ERRORS: Record<string, [code: number, message: string]> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, "the request was not complete within the upload timeout"],
  HPE_HEADER_OVERFLOW: [431, "the request's headers are too long"],
};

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

/** Node's parser refuses these before any route, and Fastify's own answer would lack the fields of a refusal. */
function refuseConnection(error: NodeJS.ErrnoException, socket: Socket): void {
  const [statusCode, message] = CLIENT_ERRORS[error.code ?? ""] ?? [400, "the request is not valid HTTP"];
  const body = JSON.stringify({ status: "error", message, error: STATUS_CODES[statusCode], statusCode });
  const headers = `Connection: close\r\nContent-Type: application/json\r\nContent-Length: ${body.length}`;
  if (socket.writable) socket.write(`HTTP/1.1 ${statusCode} ${STATUS_CODES[statusCode]}\r\n${headers}\r\n\r\n${body}`);
  socket.destroy();
}

/** An application with the refusals and the way of closing that the server and a worker's listener share. */
export function createApp(
  log: FastifyBaseLogger,
  uploadSeconds: number,
  hint: (url: string) => string,
): FastifyInstance {
  const app = fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true }),
    // A logger for each request costs more than the one line that it writes.
    childLoggerFactory: (logger) => logger,
    requestTimeout: Math.ceil(1000 * uploadSeconds),
    http: { connectionsCheckingInterval: CHECK_MILLISECONDS },
    clientErrorHandler: refuseConnection,
    frameworkErrors: sendError,
    return503OnClosing: false,
    pluginTimeout: 0,
  });
  app.setNotFoundHandler((request, reply) => {
    sendError(
      new HttpError(404, `no route ${request.method} ${show(request.url)}; ${hint(request.url)}`),
      request,
      reply,
    );
  });
  return app;
}

/** Node closes only the idle connections that have had a request. Add this after any hook that drains. */
export function closeSilentConnections(app: FastifyInstance): void {
  const sockets = new Set<Socket>();
  app.server.on("connection", (socket: Socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  app.addHook("preClose", (done) => {
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
    done();
  });
}

/**
 * The server of `ritzlp serve`, not yet listening. Closing it lets the admitted requests finish.
 * `misconfigured` resolves if Redis refuses the URL for good.
 */
export async function createServer(
  settings: ServerSettings & { readonly uploadTimeout: number },
  log: FastifyBaseLogger,
  solvers = new Solvers(settings),
): Promise<{ app: FastifyInstance; misconfigured?: Promise<InputError> }> {
  setFlagsFromString(HEAP_GROWTH);
  const hint = (url: string): string =>
    url.startsWith("/jobs") && !settings.redis ? "/jobs needs --redis" : "see /openapi.json";
  const app = createApp(log, settings.uploadTimeout, hint);
  app.addHook("onResponse", ({ id: reqId, method, url, ip }, { statusCode, elapsedTime }, done) => {
    log.info({ reqId, method, url, ip, statusCode, milliseconds: Math.round(10 * elapsedTime) / 10 }, "request");
    done();
  });
  const jobs = await addRoutes(app, settings, solvers);
  closeSilentConnections(app);
  return { app, misconfigured: jobs?.connection.misconfigured };
}
