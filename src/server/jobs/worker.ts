import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Worker } from "bullmq";
import type { FastifyBaseLogger } from "fastify";
import { exponentialBuckets, type Histogram } from "prom-client";
import { InputError } from "../../model/input-error.js";
import { Metrics } from "../metrics.js";
import type { WorkerSettings } from "../options.js";
import { Solvers } from "../solvers.js";
import { attempt, type Workshop } from "./attempt.js";
import { Connection, loadBullMq, PATIENCE_MILLISECONDS } from "./connection.js";
import { MOST_DELIVERIES, type Payload, QUEUE_NAME } from "./payload.js";
import { JobRecords } from "./records.js";

/** For a payload that does not say. */
const FAILURE_TTL_SECONDS = 3600;
/** BullMQ's pause after a lost connection, and the least between two lines of the log about its errors. */
const RETRY_MILLISECONDS = 500;
const QUIET_MILLISECONDS = 10_000;
/** From 10 ms to three hours. */
const WAITS = exponentialBuckets(0.01, 4, 11);

/**
 * Takes jobs from Redis. Solves run on other threads, which leaves this one free to renew the jobs' locks.
 *
 * BullMQ delivers a job again once its lock has run out, which an outage of Redis brings about too. So the job's record
 * has a lease as well, which the first worker renews on its return. Whoever gets a leased job puts it off.
 */
export class JobWorker {
  readonly connection: Connection;
  readonly metrics: Metrics;
  closing = false;
  private readonly shop: Workshop;
  private readonly worker: Worker<Payload>;
  private readonly bullMq = loadBullMq();
  private readonly underWay = new Set<Promise<unknown>>();
  private readonly lockMilliseconds: number;
  private readonly count: (outcome: string) => void;
  private readonly waits: Histogram;
  private quietUntil = 0;

  constructor(
    private readonly settings: WorkerSettings,
    private readonly log: FastifyBaseLogger,
  ) {
    const solvers = new Solvers(settings);
    // Commands wait out an outage, so that a finished solve is not lost to it.
    const connection = (this.connection = new Connection(settings.redis, { maxRetriesPerRequest: null }, log));
    this.shop = { solvers, connection, records: new JobRecords(connection.redis), log };
    this.lockMilliseconds = Math.round(1000 * settings.lockDuration);
    this.metrics = new Metrics(solvers);
    this.count = this.metrics.counter("ritzlp_jobs_total", "The jobs that ended here, by status.", "outcome");
    this.waits = this.metrics.seconds("ritzlp_job_wait_seconds", "The time until a job's first start.", [], WAITS);
    this.worker = new this.bullMq.Worker<Payload>(QUEUE_NAME, (job) => this.track(this.process(job)), {
      connection: connection.redis,
      concurrency: solvers.slots,
      lockDuration: this.lockMilliseconds,
      stalledInterval: this.lockMilliseconds,
      maxStalledCount: MOST_DELIVERIES,
      runRetryDelay: RETRY_MILLISECONDS,
      // That check writes a warning that is not JSON. The connection gives its own.
      skipVersionCheck: true,
    });
    this.worker.on("error", (err) => this.complain(err));
    this.worker.on("failed", (job, err) => log.error({ job: job?.id, err }, "attempt failed"));
    this.worker.on("stalled", (job) => log.warn({ job }, "took back the job of a silent worker"));
    // BullMQ would try to take a job from a full Redis as fast as it can.
    connection.onChange = () =>
      void (connection.state === "full" ? this.worker.pause(true) : this.closing || this.worker.resume());
  }

  /** Takes no more jobs, and finishes those that it has. Their results wait for Redis for `drainTimeout`. */
  async close(): Promise<void> {
    this.closing = true;
    await this.worker.pause(true);
    const { pool } = this.shop.solvers;
    while (this.underWay.size > 0) {
      await Promise.allSettled(pool.tickets().map(({ output }) => output));
      const stored = await within(1000 * this.settings.drainTimeout, Promise.allSettled(this.underWay));
      if (stored || pool.tickets().length > 0) continue;
      this.log.warn({ jobs: this.underWay.size }, "Redis did not come back in time; the jobs will be run again");
      break;
    }
    await within(PATIENCE_MILLISECONDS, this.worker.close(!this.connection.usable));
    this.connection.close();
    await pool.close();
  }

  private track(work: Promise<void>): Promise<void> {
    this.underWay.add(work);
    return work.finally(() => this.underWay.delete(work));
  }

  private complain(err: Error): void {
    if (this.connection.state !== "connected" || Date.now() < this.quietUntil) return;
    this.quietUntil = Date.now() + QUIET_MILLISECONDS;
    this.log.warn({ err }, "queue error");
  }

  /** An exception, as from a dead thread, has the job delivered again. */
  private async process(job: Job<Payload>): Promise<void> {
    if (this.closing) return this.putOff(job, 0);
    const { records } = this.shop;
    const { id = "", data: payload } = job;
    const lease = { id, owner: randomUUID(), milliseconds: this.lockMilliseconds };
    const number = await records.begin(lease);
    if (number === 0) return;
    if (number < 0) return this.putOff(job, -number);
    if (number === 1) this.waits.observe(Math.max(0, Date.now() - job.timestamp) / 1000);
    const ttl = payload.resultTtl ?? FAILURE_TTL_SECONDS;
    try {
      const answer = await attempt(this.shop, lease, number, payload);
      if (answer === "taken") return await this.putOff(job, this.lockMilliseconds);
      if (answer !== "ended" && answer.status === "error") throw new InputError(answer.message ?? "");
      if (answer !== "ended") await records.complete(id, answer.bytes, ttl);
      const status = answer === "ended" ? "cancelled" : answer.status;
      this.count(status);
      this.log.info({ job: id, attempt: number, status }, "job ended");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      await records.fail(id, error.message, ttl);
      this.count("failed");
      this.log.warn({ job: id, cause: error.message }, "job failed");
    }
  }

  /** Has the job delivered again later, which BullMQ does not count as an attempt. */
  private async putOff(job: Job<Payload>, milliseconds: number): Promise<never> {
    await job.moveToDelayed(Date.now() + milliseconds, job.token);
    throw new this.bullMq.DelayedError();
  }
}

/** Whether the work settles in time. */
async function within(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  const timer = new AbortController();
  try {
    return await Promise.race([work.then(() => true), sleep(milliseconds, false, { signal: timer.signal })]);
  } finally {
    timer.abort();
  }
}
