import { pipeline, type Readable } from "node:stream";
import { promisify } from "node:util";
import { constants, createGzip, gzip } from "node:zlib";
import type { FastifyReply } from "fastify";
import { bufferOf } from "./body.js";
import type { Intake } from "./intake.js";

/** A shorter answer fits a socket's buffer, and gains less from compression than that costs. */
export const LONG_ANSWER = 1 << 15;

/** Numbers as text shrink little more at the slower levels. */
const QUICK = { level: constants.Z_BEST_SPEED };

const JSON_TYPE = "application/json; charset=utf-8";

function acceptsGzip({ request }: FastifyReply): boolean {
  const [found, weight = "1"] =
    /(?:^|,)\s*(?:x-)?gzip\s*(?:;\s*q=([\d.]+))?/i.exec(String(request.headers["accept-encoding"])) ?? [];
  return found !== undefined && Number(weight) > 0;
}

/** Ends the connection of a client that reads nothing for `sendTimeout`. Silence while solving does not count. */
function limitStalls({ raw }: FastifyReply, { settings }: Intake): void {
  // Node takes a write that has advanced as activity.
  raw.setTimeout?.(1000 * settings.sendTimeout, () => void (raw.writableLength > 0 && raw.destroy()));
}

/** A connection that is kept alive after its last answer would hold up the close. */
export function lastIfDraining(reply: FastifyReply, { draining }: Intake): FastifyReply {
  return draining ? reply.header("connection", "close") : reply;
}

/** Sends JSON, compressed if it is long and the client accepts that. */
export async function sendJson(reply: FastifyReply, bytes: Uint8Array, intake: Intake): Promise<FastifyReply> {
  let body = bufferOf(bytes);
  if (body.length >= LONG_ANSWER) {
    reply.header("vary", "accept-encoding");
    if (acceptsGzip(reply)) {
      body = await promisify(gzip)(body, QUICK);
      reply.header("content-encoding", "gzip");
    }
  }
  reply = lastIfDraining(reply, intake).type(JSON_TYPE).send(body);
  if (!reply.raw.writableFinished) limitStalls(reply, intake);
  return reply;
}

/** Sends lines of JSON as they come. */
export function sendLines(reply: FastifyReply, lines: Readable, intake: Intake): FastifyReply {
  limitStalls(reply, intake);
  lastIfDraining(reply, intake).type("application/x-ndjson").header("vary", "accept-encoding");
  if (!acceptsGzip(reply)) return reply.send(lines);
  const compressor = createGzip({ ...QUICK, flush: constants.Z_SYNC_FLUSH });
  // Fastify hears of an error from the last stream.
  return reply.header("content-encoding", "gzip").send(pipeline(lines, compressor, () => undefined));
}
