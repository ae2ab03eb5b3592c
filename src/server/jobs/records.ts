import type { Redis } from "ioredis";
import { bufferOf } from "../body.js";
import { MOST_ATTEMPTS } from "./payload.js";

/** Removes the record of a job that no worker ever takes. */
const UNFINISHED_SECONDS = 7 * 24 * 3600;

/** By default jobs may take this share of `maxmemory`. The rest is for the queue's moves and the clients' buffers. */
const BUDGET_SHARE = 0.75;

const NOW = `
  local time = redis.call("TIME")
  local now = time[1] * 1000 + math.floor(time[2] / 1000)`;

// Under a budget, a second key holds the place of the result, so that finishing a job takes no more memory.
const CREATE = `
  local model, seconds, budget, result, digest = ARGV[1], ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[4]), ARGV[5]
  if redis.call("EXISTS", KEYS[1]) == 1 then return redis.call("HGET", KEYS[1], "digest") == digest and "known" or "other" end
  local info = redis.call("INFO", "memory")
  local used, most = tonumber(info:match("used_memory:(%d+)")), tonumber(info:match("maxmemory:(%d+)") or 0)
  if budget == 0 then budget = ${BUDGET_SHARE} * most end
  local need = math.max(#model, result)
  if budget > 0 and (most == 0 or used <= most) and used + need > budget then return need > budget and "too-large" or "no-room" end
  redis.call("HSET", KEYS[1], "model", model, "attempts", 0)
  if budget > 0 and need > #model then redis.call("SETRANGE", KEYS[2], need - #model - 1, " ") redis.call("EXPIRE", KEYS[2], seconds) end
  if digest ~= "" then redis.call("HSET", KEYS[1], "digest", digest) end
  redis.call("EXPIRE", KEYS[1], seconds)
  return "created"`;

// Once a script has written, Redis lets it go on even when its memory is full. So each of these deletes first.
const BEGIN = `${NOW}
  local owner, lease, seconds = ARGV[1], ARGV[2], ARGV[3]
  if redis.call("HEXISTS", KEYS[1], "model") == 0 then return 0 end
  if redis.call("HGET", KEYS[1], "owner") == owner then return tonumber(redis.call("HGET", KEYS[1], "attempts")) end
  local held = tonumber(redis.call("HGET", KEYS[1], "lease") or 0) - now
  if held > 0 then return -held end
  redis.call("HDEL", KEYS[1], "lease")
  redis.call("HSET", KEYS[1], "owner", owner, "lease", string.format("%.0f", now + lease))
  redis.call("EXPIRE", KEYS[1], seconds)
  return redis.call("HINCRBY", KEYS[1], "attempts", 1)`;

// An earlier attempt that reports again was never dead, and is further on, so it takes the job back.
const REPORT = `${NOW}
  local owner, lease, attempt, progress = ARGV[1], ARGV[2], tonumber(ARGV[3]), ARGV[4]
  if redis.call("HEXISTS", KEYS[1], "model") == 0 then return 0 end
  if redis.call("HGET", KEYS[1], "owner") ~= owner and tonumber(redis.call("HGET", KEYS[1], "attempts")) <= attempt then
    if tonumber(redis.call("HGET", KEYS[1], "lease") or 0) > now then return -1 end
  end
  redis.call("HDEL", KEYS[1], "lease")
  redis.call("HSET", KEYS[1], "owner", owner, "lease", string.format("%.0f", now + lease), "attempts", attempt, "progress", progress)
  return 1`;

const FINISH = `
  if redis.call("HDEL", KEYS[1], "model") == 0 then return end
  redis.call("DEL", KEYS[2])
  redis.call("HSET", KEYS[1], ARGV[1], ARGV[2])
  redis.call("HDEL", KEYS[1], "progress", "owner", "lease")
  redis.call("PEXPIRE", KEYS[1], ARGV[3])`;

const READ = `${NOW}
  local fields = redis.call("HMGET", KEYS[1], "attempts", "progress", "result", "failure", "lease")
  fields[5] = tonumber(fields[5] or 0) > now and 1 or 0
  return fields`;

/** What a new job needs besides its model. */
export interface Admission {
  /** The bytes that Redis may use; 0 is a share of its `maxmemory`. */
  readonly budget: number;
  readonly resultBytes: number;
  /** Of the request, if a repetition of it is to find the same job. */
  readonly digest: string;
}

/** A worker's claim to a job, which lasts `milliseconds` from its latest report. */
export interface Lease {
  readonly id: string;
  readonly owner: string;
  readonly milliseconds: number;
}

export interface JobRecord {
  readonly attempts: number;
  /** JSON, as is the result. */
  readonly progress: string | null;
  readonly result: Buffer | null;
  readonly failure: string | null;
  /** Whether a worker has lately reported on it. */
  readonly leased: boolean;
}

/**
 * A hash for each job, with its model until it ends and its result from then on. BullMQ only delivers the id: it keeps
 * data as JSON, loads all of it with every look at a job, and removes old results only when another job ends.
 * Each change is one script, which does nothing to a job that has ended or was deleted.
 */
export class JobRecords {
  constructor(private readonly redis: Redis) {}

  /** `known` and `other` say that the id is taken, by the same request or by another. */
  async create(
    id: string,
    model: Uint8Array,
    { budget, resultBytes, digest }: Admission,
  ): Promise<"created" | "known" | "other" | "no-room" | "too-large"> {
    const values = [bufferOf(model), UNFINISHED_SECONDS, budget, Math.ceil(resultBytes), digest];
    return (await this.redis.eval(CREATE, 2, ...keysOf(id), ...values)) as "created";
  }

  async exists(id: string): Promise<boolean> {
    return (await this.redis.exists(keyOf(id))) > 0;
  }

  async read(id: string): Promise<JobRecord | null> {
    const fields = (await this.redis.callBuffer("EVAL", READ, 1, keyOf(id))) as (Buffer | null)[];
    const [attempts, progress, result, failure, leased] = fields;
    if (!attempts) return null;
    return {
      attempts: Math.min(Number(attempts.toString()), MOST_ATTEMPTS), // the one beyond only records the failure
      progress: progress?.toString() ?? null,
      result,
      failure: failure?.toString() ?? null,
      leased: Number(leased) === 1,
    };
  }

  /** Returns whether there was one. */
  async remove(id: string): Promise<boolean> {
    return (await this.redis.unlink(keysOf(id))) > 0;
  }

  /** Returns the number of this attempt, 0 if nothing is left to do, or minus the milliseconds of another's lease. */
  async begin({ id, owner, milliseconds }: Lease): Promise<number> {
    return (await this.redis.eval(BEGIN, 1, keyOf(id), owner, milliseconds, UNFINISHED_SECONDS)) as number;
  }

  model(id: string): Promise<Buffer | null> {
    return this.redis.hgetBuffer(keyOf(id), "model");
  }

  /** Renews the lease, unless the job has `ended` or been deleted, or an earlier attempt has `taken` it back. */
  async report(
    { id, owner, milliseconds }: Lease,
    attempt: number,
    progress: unknown,
  ): Promise<"held" | "ended" | "taken"> {
    const code = await this.redis.eval(REPORT, 1, keyOf(id), owner, milliseconds, attempt, JSON.stringify(progress));
    return code === 1 ? "held" : code === 0 ? "ended" : "taken";
  }

  async complete(id: string, result: Uint8Array, seconds: number): Promise<void> {
    await this.redis.eval(FINISH, 2, ...keysOf(id), "result", bufferOf(result), Math.ceil(1000 * seconds));
  }

  async fail(id: string, message: string, seconds: number): Promise<void> {
    await this.redis.eval(FINISH, 2, ...keysOf(id), "failure", message, Math.ceil(1000 * seconds));
  }
}

function keyOf(id: string): string {
  return `ritzlp:job:${id}`;
}

function keysOf(id: string): [record: string, room: string] {
  return [keyOf(id), `${keyOf(id)}:room`];
}
