// What the server and a worker's listener both have.
import bearerAuth from "@fastify/bearer-auth";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { InputError } from "../model/input-error.js";
import type { Connection } from "./jobs/connection.js";
import type { Metrics } from "./metrics.js";

const RETRY_AFTER_SECONDS = 1;

export function sendError(error: Error & { statusCode?: number }, request: FastifyRequest, reply: FastifyReply): void {
  const code = error instanceof InputError ? 400 : (error.statusCode ?? 500);
  if (code === 500 || (code > 500 && error.cause)) request.log.error({ err: error }, "request failed");
  if (code === 429 || code === 503) reply.header("retry-after", RETRY_AFTER_SECONDS);
  const message = code === 500 ? "internal error; the server's log has the cause" : error.message;
  reply.code(code).send({ status: "error", message });
}

/** @param obstacle why no work can be taken on now, if there is a reason */
export function addProbes(
  app: FastifyInstance,
  redis: Connection | undefined,
  obstacle: () => string | undefined,
): void {
  app.get("/healthz", () => ({ status: "ok", ...(redis && { redis: redis.health }) }));
  app.get("/readyz", (_request, reply) => {
    const message = obstacle() ?? redis?.problem;
    if (message === undefined) return { status: "ok" };
    return reply.code(503).header("retry-after", RETRY_AFTER_SECONDS).send({ status: "error", message });
  });
}

/** Adds `/metrics` and the routes of `add`, behind the token if there is one. */
export async function addGuarded(
  app: FastifyInstance,
  token: string | undefined,
  { registry }: Metrics,
  add?: (guarded: FastifyInstance) => void,
): Promise<void> {
  await app.register(async (guarded) => {
    if (token !== undefined) await requireToken(guarded, token);
    guarded.get("/metrics", async (_request, reply) => reply.type(registry.contentType).send(await registry.metrics()));
    add?.(guarded);
  });
}

async function requireToken(app: FastifyInstance, token: string): Promise<void> {
  await app.register(bearerAuth, {
    keys: [token],
    specCompliance: "rfc6749",
    verifyErrorLogLevel: "debug",
    errorResponse: ({ message }) => ({
      status: "error",
      error: message,
      message: "expected the server's token, as in Authorization: Bearer TOKEN",
    }),
  });
}
