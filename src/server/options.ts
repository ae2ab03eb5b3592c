import { InputError } from "../model/input-error.js";
import { POOL_OPTIONS } from "../pool/options.js";
import {
  checkOptions,
  defaultsOf,
  NOT_NEGATIVE,
  number,
  type Option,
  READ_OPTIONS,
  SOLVER_OPTIONS,
  withDefaults,
} from "../run/options.js";

export interface ServerOptions {
  /** The threads of all running solves add up to at most this; 0 is every core. @defaultValue `0` */
  readonly cores?: number;
  /** The threads of a solve; 0 is all of `cores`. @defaultValue `1` */
  readonly threads?: number;
  /** The most requests that upload or wait beside those being solved. Any more get 429. @defaultValue `64` */
  readonly maxQueue?: number;
  /** The longest solve of `/solve`, in seconds. @defaultValue `60` */
  readonly timeLimit?: number;
  /** The most MiB for a solve. @defaultValue `2048`, or less if a container's limit would not hold a solve on each core */
  readonly memoryLimit?: number;
  /** The largest model in MiB, also after decompression. @defaultValue `64` */
  readonly inputLimit?: number;
  /** Every route but `/healthz` and `/readyz` then needs `Authorization: Bearer` with this token. */
  readonly token?: string;
  /** A `redis://` or `rediss://` URL. It adds `/jobs`, and needs the packages `bullmq` and `ioredis`. */
  readonly redis?: string;
  /** The most jobs that wait in Redis. Any more get 429. @defaultValue `10000` */
  readonly maxJobs?: number;
  /** The longest solve of a job, in seconds. @defaultValue `3600` */
  readonly jobTimeLimit?: number;
  /** How long a job's result is kept, in seconds. @defaultValue `3600` */
  readonly resultTtl?: number;
  /** A job that would take Redis beyond this many MiB gets 429; 0 is 75% of its `maxmemory`. @defaultValue `0` */
  readonly redisBudget?: number;
  /** The seconds for which a client may read nothing of its answer. @defaultValue `30` */
  readonly sendTimeout?: number;
  /** The seconds that closing gives the admitted requests, before it cancels them. @defaultValue `30` */
  readonly drainTimeout?: number;
}

type Filled = Required<Omit<ServerOptions, "token" | "redis">> & Pick<ServerOptions, "token" | "redis">;

/** `fitsContainer` says that `memoryLimit` was not given, and so may be lowered. */
export type ServerSettings = Filled & { readonly fitsContainer: boolean };

export interface WorkerSettings {
  readonly redis: string;
  readonly cores: number;
  readonly threads: number;
  readonly lockDuration: number;
  readonly drainTimeout: number;
  readonly token?: string;
}

/** The largest value that Redis takes by default. */
const REDIS_VALUE_MIB = 512;

export function seconds(initial: number, most: number, help: string): Option {
  return number(initial, [`a number from 1 to ${most}`, (v) => v >= 1 && v <= most], help, "seconds");
}

/** These hold secrets, so they are checked apart, by messages that do not quote them. */
function secret(unit: string, help: string): Option {
  return { type: "path", default: undefined, range: "a string", accepts: (v) => typeof v === "string", unit, help };
}

const threads = { ...SOLVER_OPTIONS.threads, default: 1, help: "the threads of a solve; 0 is all of the cores" };

export const SERVER_OPTIONS: Record<keyof ServerOptions, Option> = {
  cores: POOL_OPTIONS.cores,
  threads,
  maxQueue: { ...POOL_OPTIONS.maxQueue, default: 64, help: "the most requests that upload or wait; more get 429" },
  timeLimit: { ...SOLVER_OPTIONS.timeLimit, default: 60, help: "the longest solve of /solve" },
  memoryLimit: { ...SOLVER_OPTIONS.memoryLimit, default: 2048, help: "the most memory for a solve" },
  inputLimit: { ...READ_OPTIONS.inputLimit, default: 64, help: "the largest model, also after decompression" },
  token: secret("token", "the bearer token that requests need; also RITZLP_TOKEN"),
  redis: secret("url", "add /jobs, queued in this Redis; also RITZLP_REDIS"),
  maxJobs: { ...POOL_OPTIONS.maxQueue, help: "the most jobs that wait in Redis; more get 429" },
  jobTimeLimit: { ...SOLVER_OPTIONS.timeLimit, default: 3600, help: "the longest solve of a job" },
  resultTtl: seconds(3600, 31_536_000, "how long a job's result is kept"),
  redisBudget: number(0, NOT_NEGATIVE, "refuse jobs beyond this much in Redis; 0 is 75% of its maxmemory", "MiB"),
  sendTimeout: seconds(30, 86_400, "how long a client may read nothing of its answer"),
  drainTimeout: seconds(30, 86_400, "how long a shutdown waits for admitted requests"),
};

export const WORKER_OPTIONS: Record<keyof WorkerSettings, Option> = {
  redis: secret("url", "the Redis to take jobs from; also RITZLP_REDIS"),
  cores: POOL_OPTIONS.cores,
  threads,
  lockDuration: seconds(30, 3600, "how long a silent worker keeps its job"),
  drainTimeout: seconds(30, 86_400, "how long a shutdown waits for Redis to take a finished result"),
  token: secret("token", "the bearer token that /metrics needs; also RITZLP_TOKEN"),
};

export function serverSettings(options: ServerOptions): ServerSettings {
  const settings = { ...filledIn<Filled>(options, SERVER_OPTIONS), fitsContainer: options.memoryLimit === undefined };
  checkToken(settings.token);
  if (settings.redis === undefined) return settings;
  checkRedisUrl(settings.redis);
  if (settings.inputLimit > REDIS_VALUE_MIB) {
    throw new InputError(`with Redis the input limit must be at most ${REDIS_VALUE_MIB} MiB, its largest value`);
  }
  return settings;
}

export function workerSettings(options: Partial<WorkerSettings>): WorkerSettings {
  if (options.redis === undefined) throw new InputError("a worker needs --redis URL, or RITZLP_REDIS");
  checkRedisUrl(options.redis);
  const settings = filledIn<WorkerSettings>(options, WORKER_OPTIONS);
  checkToken(settings.token);
  return settings;
}

function filledIn<Settings extends object>(
  options: Partial<Settings>,
  table: Record<keyof Settings, Option>,
): Settings {
  checkOptions(options, table);
  return withDefaults(defaultsOf(table), options);
}

function checkToken(token: string | undefined): void {
  if (token !== undefined && !/^[\w.~+/=-]+$/.test(token)) {
    throw new InputError("the token must be one or more letters, digits and characters of -._~+/=");
  }
}

function checkRedisUrl(url: string): void {
  if (!/^rediss?:\/\/[^/]/.test(url) || !URL.canParse(url)) {
    throw new InputError("the Redis URL must have the form redis://HOST:PORT or rediss://HOST:PORT");
  }
  const { pathname, searchParams } = new URL(url);
  if (![pathname.replace(/^\/|\/$/g, ""), ...searchParams.getAll("db")].every((database) => /^\d*$/.test(database))) {
    throw new InputError("the database in the Redis URL must be a number, as in redis://HOST:PORT/2");
  }
}
