import type * as BullMq from "bullmq";
import type { FastifyBaseLogger } from "fastify";
import type * as IoRedis from "ioredis";
import { requireOfPackage } from "../../engine/native/package-root.js";
import { InputError } from "../../model/input-error.js";

const LONGEST_RECONNECT_MILLISECONDS = 1000;
/** How often Redis is asked how it is, and how long it may take to say. */
const CHECK_MILLISECONDS = 500;
export const PATIENCE_MILLISECONDS = 1500;
/** A connection that has been silent for this long may lead to a machine that is gone. */
const DEAD_MILLISECONDS = 30_000;

const PROBLEMS = {
  connected: undefined,
  disconnected: "Redis cannot be reached",
  frozen: "Redis does not answer",
  replica: "Redis is a read-only replica",
  full: "Redis is out of memory",
};

export type RedisState = keyof typeof PROBLEMS;

export function loadBullMq(): typeof BullMq {
  return optional("bullmq") as typeof BullMq;
}

/** A connection that comes back by itself, knows whether Redis can do its job, and logs each change of that once. */
export class Connection {
  readonly redis: IoRedis.Redis;
  state: RedisState = "disconnected";
  onChange?: () => void;
  /** Resolves if no retry can help. The connection is then closed. */
  readonly misconfigured: Promise<InputError>;
  private readonly timer = setInterval(() => void this.check(), CHECK_MILLISECONDS).unref();
  private logged?: RedisState;
  private checking = false;
  private warnedOfEviction = false;

  constructor(
    url: string,
    options: IoRedis.RedisOptions,
    private readonly log: FastifyBaseLogger,
  ) {
    const { Redis } = optional("ioredis") as typeof IoRedis;
    this.redis = new Redis(url, {
      ...options,
      retryStrategy: (tries) => Math.min(100 * tries, LONGEST_RECONNECT_MILLISECONDS),
      socketTimeout: DEAD_MILLISECONDS,
      // After a failover the same address leads to the new primary. 2 sends the command again.
      reconnectOnError: ({ message }) =>
        message.includes("READONLY") && (options.maxRetriesPerRequest === null ? 2 : 1),
    });
    this.redis
      .on("ready", () => void this.check())
      .on("close", () => this.state === "replica" || this.enter("disconnected"));
    this.misconfigured = new Promise((resolve) => {
      this.redis.on("error", ({ message, code, command }: NodeJS.ErrnoException & { command?: { name: string } }) => {
        if (command?.name !== "select" || !/DB index|not allowed/i.test(message))
          return this.enter("disconnected", message || code);
        // ioredis would go on in database 0.
        this.close();
        const error = new InputError(`Redis refuses the database of the URL: ${message}`);
        log.error(error.message);
        resolve(error);
      });
    });
  }

  /** Whether commands get answers, and may write at least to free memory. */
  get usable(): boolean {
    return this.state === "connected" || this.state === "full";
  }

  get problem(): string | undefined {
    return PROBLEMS[this.state];
  }

  get health(): "connected" | "disconnected" | "full" {
    return this.state === "connected" || this.state === "full" ? this.state : "disconnected";
  }

  close(): void {
    clearInterval(this.timer);
    this.logged = this.state = "disconnected";
    this.redis.disconnect();
  }

  private async check(): Promise<void> {
    if (this.checking || this.redis.status !== "ready") return;
    this.checking = true;
    const timer = setTimeout(
      () => this.redis.status === "ready" && this.enter("frozen"),
      PATIENCE_MILLISECONDS,
    ).unref();
    try {
      this.review(await this.redis.info());
    } catch {
      // The connection's own events say what became of it.
    } finally {
      clearTimeout(timer);
      this.checking = false;
    }
  }

  private review(info: string): void {
    const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, "m").exec(info)?.[1];
    const policy = field("maxmemory_policy") ?? "noeviction";
    if (policy !== "noeviction" && !this.warnedOfEviction) {
      this.warnedOfEviction = true;
      this.log.warn({ policy }, "Redis may evict jobs and results when it is full; set maxmemory-policy noeviction");
    }
    if (field("role") === "slave") {
      this.enter("replica");
      return this.redis.disconnect(true);
    }
    const most = policy === "noeviction" ? Number(field("maxmemory")) : 0;
    const used = Number(field("used_memory")) - Number(field("mem_not_counted_for_evict") ?? 0);
    this.enter(most > 0 && used > most ? "full" : "connected");
  }

  private enter(state: RedisState, cause?: string): void {
    const changed = state !== this.state;
    this.state = state;
    if (state !== this.logged) {
      if (state === "connected") this.log.info("connected to Redis");
      else this.log.warn({ cause }, `${PROBLEMS[state]}; retrying`);
    }
    this.logged = state;
    if (changed) this.onChange?.();
  }
}

function optional(name: string): unknown {
  try {
    return requireOfPackage()(name);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    throw new InputError("a queue in Redis needs two more packages: npm install bullmq ioredis", { cause: error });
  }
}
