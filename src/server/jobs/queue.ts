import { createHash, randomUUID } from "node:crypto";
import type { Queue } from "bullmq";
import type { FastifyBaseLogger } from "fastify";
import { HttpError } from "../http-error.js";
import { MOST_PRIORITY } from "../query.js";
import { Connection, loadBullMq } from "./connection.js";
import { MOST_DELIVERIES, type Payload, PAYLOAD_VERSION, QUEUE_NAME } from "./payload.js";
import { type Admission, type JobRecord, JobRecords } from "./records.js";

export interface JobView extends JobRecord {
  readonly id: string;
  readonly state: "waiting" | "active" | "completed" | "failed";
}

// A request is answered with 503 at once, and does not wait for Redis to come back.
const FAIL_FAST = { enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: 10_000 };

const DELIVERY = { attempts: MOST_DELIVERIES, backoff: 500, removeOnComplete: true, removeOnFail: true };

const REFUSALS = {
  other: [422, "this Idempotency-Key was used for another model or other options"],
  "no-room": [429, "the jobs and results in Redis have used up its budget; try again later"],
  "too-large": [413, "the model and its result are larger than the budget of Redis"],
} as const;

export interface NewJob extends Admission {
  readonly key?: string;
  readonly priority: number;
  readonly payload: Omit<Payload, "version">;
}

/** The same key always names the same job. */
function idOf(key: string): string {
  return createHash("sha256")
    .update(key)
    .digest("hex")
    .replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}

/** The server's end of the queue. */
export class JobQueue {
  readonly connection: Connection;
  private readonly records: JobRecords;
  private queue?: Promise<Queue<Payload>>;
  private readonly bullMq = loadBullMq();

  constructor(url: string, log: FastifyBaseLogger) {
    this.connection = new Connection(url, FAIL_FAST, log);
    this.records = new JobRecords(this.connection.redis);
  }

  waiting(): Promise<number> {
    return this.using((queue) => queue.getJobCountByTypes("waiting", "prioritized", "delayed"));
  }

  has(key: string): Promise<boolean> {
    return this.using(() => this.records.exists(idOf(key)));
  }

  async add(model: Uint8Array, job: NewJob): Promise<JobView> {
    const { key, priority, payload } = job;
    const id = key === undefined ? randomUUID() : idOf(key);
    const outcome = await this.using(() => this.records.create(id, model, job));
    if (outcome !== "created" && outcome !== "known") throw new HttpError(REFUSALS[outcome][0], REFUSALS[outcome][1]);
    // A known job is added too, in case the first request broke off here. BullMQ ignores an id that it has.
    await this.using(async (queue) => {
      const delivery = { ...DELIVERY, jobId: id, priority: 1 + MOST_PRIORITY - priority };
      try {
        await queue.add("solve", { version: PAYLOAD_VERSION, ...payload }, delivery);
      } catch (error) {
        // With a key, another request may have been answered for this record. What is not removed expires.
        if (key === undefined) await this.records.remove(id).catch(() => false);
        throw error;
      }
    });
    const known = outcome === "known" && (await this.find(id));
    return known || { id, state: "waiting", attempts: 0, progress: null, result: null, failure: null, leased: false };
  }

  find(id: string): Promise<JobView | null> {
    return this.using(async (queue) => {
      // In this order, since a worker writes the record before it lets go of the job.
      const delivery = await queue.getJobState(id);
      const record = await this.records.read(id);
      if (!record) return null;
      if (record.result) return { ...record, id, state: "completed" };
      if (record.failure === null && delivery !== "unknown") {
        return { ...record, id, state: delivery === "active" || record.leased ? "active" : "waiting" };
      }
      return { ...record, id, state: "failed", failure: record.failure ?? "the queue gave the job up, or lost it" };
    });
  }

  /** Returns whether there was such a job. A worker that has it finds the record gone, and cancels the solve. */
  remove(id: string): Promise<boolean> {
    return this.using(async (queue) => {
      const existed = await this.records.remove(id);
      await queue.remove(id);
      return existed;
    });
  }

  async close(): Promise<void> {
    this.connection.close();
    await this.queue?.then(
      (queue) => queue.close(),
      () => undefined,
    );
  }

  private async using<T>(work: (queue: Queue<Payload>) => Promise<T>): Promise<T> {
    if (!this.connection.usable) throw new HttpError(503, this.connection.problem ?? "");
    try {
      return await work(await (this.queue ??= this.open()));
    } catch (error) {
      const full = /\bOOM\b/.test(String(error));
      throw new HttpError(503, full ? "Redis is out of memory" : "Redis did not answer as expected", { cause: error });
    }
  }

  /** A queue whose first commands fail stays broken, so it is dropped for the next request to open anew. */
  private async open(): Promise<Queue<Payload>> {
    const queue = new this.bullMq.Queue<Payload>(QUEUE_NAME, {
      connection: this.connection.redis,
      skipVersionCheck: true,
    });
    // The connection logs its own errors, and a command's error reaches its request.
    queue.on("error", () => undefined);
    try {
      await queue.waitUntilReady();
      return queue;
    } catch (error) {
      this.queue = undefined;
      await queue.close();
      throw error;
    }
  }
}
