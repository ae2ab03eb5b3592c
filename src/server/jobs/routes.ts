import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { InputError, show } from "../../model/input-error.js";
import { MIB } from "../../run/options.js";
import { ANY_CONTENT, readBody } from "../body.js";
import { HttpError } from "../http-error.js";
import type { Intake } from "../intake.js";
import type { Metrics } from "../metrics.js";
import { deadlineOf, queryOfOptions, queryParser, ROUTE_OPTIONS, valuesOf } from "../query.js";
import { LONG_ANSWER, sendJson } from "../send.js";
import { PATIENCE_MILLISECONDS } from "./connection.js";
import type { JobQueue, JobView } from "./queue.js";

type ById = { Params: { id: string } };

const UUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** A long poll looks at its job after these pauses, each twice the last. */
const PAUSE_MILLISECONDS = { first: 10, longest: 250 };
const LONGEST_KEY = 255;

export function addJobRoutes(app: FastifyInstance, intake: Intake, metrics: Metrics, jobs: JobQueue): void {
  const { jobTimeLimit, timeLimit, memoryLimit, inputLimit, resultTtl, maxJobs, redisBudget } = intake.settings;
  metrics.gauge("ritzlp_jobs_waiting", "The jobs that wait in Redis; NaN without Redis.", () =>
    Promise.race([jobs.waiting().catch(() => NaN), sleep(PATIENCE_MILLISECONDS, NaN, { ref: false })]),
  );

  const parse = queryParser(ROUTE_OPTIONS.jobs, { timeLimit: jobTimeLimit, memoryLimit });
  app.post("/jobs", ANY_CONTENT, async (request, reply) => {
    const { options, priority = 0, ...own } = parse(request);
    const payload = { query: queryOfOptions(options), inputLimit, resultTtl, deadline: deadlineOf(own) };
    const key = keyOf(request);
    const visit = intake.admit(reply);
    if ((await jobs.waiting()) >= maxJobs && !(key && (await jobs.has(key)))) {
      throw new HttpError(429, `${maxJobs} jobs are waiting; try again later`);
    }
    // The model is read once here, so that bad input gets its 400 and never reaches the queue.
    const reading = { format: options.format, solution: options.solution, timeLimit, memoryLimit };
    const input = await readBody(request, inputLimit);
    const read = await visit.run({ kind: key ? "identify" : "read", input, inputLimit, options: reading });
    if (read.status === "cancelled") throw new HttpError(503, "the server is shutting down");
    if (read.status !== "read") throw new HttpError(413, `the model could not be read: ${read.message}`);
    // The query as it was given, since another server may have other ceilings.
    const digest = key ? read.digest + JSON.stringify(Object.entries(request.query as object).sort()) : "";
    const admission = { budget: redisBudget * MIB, resultBytes: read.resultBytes ?? 0, digest };
    const job = await jobs.add(read.bytes, { ...admission, key, priority, payload });
    return sendJson(reply.code(202).header("location", `${app.prefix}/jobs/${job.id}`), jsonOf(job), intake);
  });

  app.get<ById>("/jobs/:id", async (request, reply) => {
    const { wait = "0" } = request.query as { wait?: unknown };
    const end = Date.now() + 1000 * (valuesOf({ wait }, ROUTE_OPTIONS.job).wait as number);
    for (let pause = PAUSE_MILLISECONDS.first; ; pause = Math.min(2 * pause, PAUSE_MILLISECONDS.longest)) {
      const job = await onJob(request, (id) => jobs.find(id));
      const ended = job.state === "completed" || job.state === "failed";
      if (ended || Date.now() >= end || intake.draining || reply.raw.destroyed) return sendJob(reply, job, intake);
      await sleep(Math.min(pause, end - Date.now()));
    }
  });

  app.delete<ById>("/jobs/:id", async (request, reply) => {
    await onJob(request, (id) => jobs.remove(id));
    return reply.code(204).send();
  });
}

/** Only an id of our own making goes into a key: BullMQ keeps its lists under the same prefix as its jobs. */
async function onJob<T>(request: FastifyRequest<ById>, action: (id: string) => Promise<T>): Promise<NonNullable<T>> {
  const { id } = request.params;
  const found = UUID.test(id) && (await action(id));
  if (!found) throw new HttpError(404, `there is no job ${show(id)}, or it has expired`);
  return found;
}

function keyOf({ headers }: FastifyRequest): string | undefined {
  const key = headers["idempotency-key"];
  if (key === undefined || (typeof key === "string" && key.length > 0 && key.length <= LONGEST_KEY)) return key;
  throw new InputError(`an Idempotency-Key must have from 1 to ${LONGEST_KEY} characters`);
}

/** A long answer is held until its client has read it, so it counts against the server's capacity. */
function sendJob(reply: FastifyReply, job: JobView, intake: Intake): Promise<FastifyReply> {
  if (job.result && job.result.length >= LONG_ANSWER) intake.admit(reply);
  return sendJson(reply, jsonOf(job), intake);
}

/** The result is spliced in as bytes: parsing a large one would hold up the event loop. */
function jsonOf({ id, state, attempts, failure, progress, result }: JobView): Buffer {
  const fields = JSON.stringify({ id, state, attempts, message: failure }).slice(0, -1);
  const parts = [`${fields},"progress":${progress},"result":`, result ?? "null", "}"];
  return Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part) : part)));
}
