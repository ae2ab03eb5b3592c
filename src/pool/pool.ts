import { type Change, changed } from "../model/change.js";
import { InputError, show } from "../model/input-error.js";
import { Model } from "../model/model.js";
import { checkFields, isIterable } from "../model/validate.js";
import type { ResultData } from "../result/result-data.js";
import type { Result } from "../result/result.js";
import { checkOptions, withDefaults } from "../run/options.js";
import { execute, type Job } from "../solve/execute.js";
import { prepare, type Prepared, type SolveOptions } from "../solve/solve.js";
import { startsWarm } from "../solve/warm-base.js";
import { coresOf, solvingThreads } from "./host.js";
import { POOL_DEFAULTS, POOL_OPTIONS, type PoolOptions } from "./options.js";
import type { Reply } from "./solve-job.js";
import { Threads } from "./threads.js";
import type { Ticket } from "./ticket.js";

/** A model with fewer entries gains too little from a second thread to keep another solve waiting. */
const NONZEROS_FOR_THREADS = 20_000;

/** One model, and changes that each apply to it alone. */
export interface Variations {
  readonly model: Model;
  readonly changes: Iterable<Change>;
}

/**
 * Worker threads that solve models side by side. They start on demand, and do not keep the process alive when idle.
 *
 * @example
 * const pool = new Pool({ cores: 4, maxQueue: 100 });
 * const results = await pool.solveMany(models);
 */
export class Pool {
  /** @internal */
  readonly threads: Threads<Job, Reply>;
  /** The caller's signal may serve thousands of solves, so it gets one listener for all of them. */
  readonly #bySignal = new WeakMap<AbortSignal, Set<Ticket<Job, Reply>>>();
  readonly #batches = new Set<Promise<unknown>>();
  #closed = false;

  constructor(options: PoolOptions = {}) {
    checkOptions(options, POOL_OPTIONS);
    const { cores, maxQueue } = withDefaults(POOL_DEFAULTS, options);
    this.threads = new Threads(coresOf(cores), maxQueue, solvingThreads());
  }

  /** The solves that wait for their turn. */
  get waiting(): number {
    return this.threads.waiting;
  }

  /**
   * As `solve`, on the model as it is at the call. The time limit starts when the solve does. Without the option
   * `threads`, a model of under 20,000 nonzeros gets one thread and a larger one all of the pool's cores.
   *
   * Rejects with `InputError` as `solve` throws it, and with `QueueFullError` if `maxQueue` solves are waiting.
   */
  async solve(model: Model, options: SolveOptions = {}): Promise<Result> {
    const prepared = prepare(model, options);
    this.#checkOpen();
    return prepared.finish(await this.#run(prepared));
  }

  /**
   * Solves many models, or one model under each of many changes, and gives the results in the same order. The changes
   * of a linear model each start from the basis of the unchanged one. A batch keeps only a few solves in the queue at a
   * time, so it may be longer than `maxQueue`. The options and limits apply to each solve, with one thread by default.
   *
   * @example
   * const changes = [5, 6, 7].map((cost) => ({ variables: { cake: { cost } } }));
   * const results = await pool.solveMany({ model, changes });
   */
  async solveMany(batch: Iterable<Model> | Variations, options: SolveOptions = {}): Promise<Result[]> {
    this.#checkOpen();
    if (options?.report || options?.solutionFile)
      throw new InputError("report and solutionFile take one model, not a batch");
    const each = { ...options, threads: options?.threads ?? 1 };
    const results = isIterable<Model>(batch)
      ? this.#all(prepareEach(batch, (model) => prepare(model, each)))
      : this.#vary(batch, each);
    this.#batches.add(results);
    return results.finally(() => this.#batches.delete(results));
  }

  /** Refuses new solves, waits for the accepted ones, and ends the threads. */
  async close(): Promise<void> {
    this.#closed = true;
    await Promise.allSettled(this.#batches);
    await this.threads.close();
  }

  #checkOpen(): void {
    if (this.#closed) throw new Error("the pool is closed");
  }

  async #vary(batch: Variations, options: SolveOptions): Promise<Result[]> {
    checkFields(batch, ["model", "changes"], () => "a batch that is not a list of models");
    const { model, changes } = batch;
    if (!(model instanceof Model)) throw new InputError(`the model of a batch must be a Model, not ${show(model)}`);
    if (!isIterable<Change>(changes))
      throw new InputError(`the changes of a batch must be a list, not ${show(changes)}`);
    const solves = prepareEach(changes, (change) => prepare(changed(model, change), options));
    if (solves.length === 0 || !startsWarm(model.problem, options)) return this.#all(solves);
    const { basis } = await this.#run(prepare(model, { ...options, crossover: true }), false);
    return this.#all(solves.map((each) => (basis ? { ...each, job: { ...each.job, start: basis } } : each)));
  }

  async #all(solves: readonly Prepared[]): Promise<Result[]> {
    const results: Result[] = [];
    let next = 0;
    const take = async (): Promise<void> => {
      for (let k; (k = next++) < solves.length;) {
        try {
          results[k] = solves[k].finish(await this.#run(solves[k], false));
        } catch (error) {
          next = Infinity;
          throw inBatch(error, k);
        }
      }
    };
    // One that runs, one in the thread's hands, and one to hand over next.
    await Promise.all(Array.from({ length: 3 * this.threads.cores }, take));
    return results;
  }

  async #run({ job, control: { signal, onProgress } }: Prepared, bounded = true): Promise<ResultData> {
    const { matrix, hessian } = job.model.problem;
    const light = matrix.index.length + (hessian?.index.length ?? 0) < NONZEROS_FOR_THREADS;
    // By the model and never by the load, so that a solve repeats bit for bit.
    const cores = Math.min(job.settings.threads || (light ? 1 : Infinity), this.threads.cores);
    const sized = { ...job, settings: { ...job.settings, threads: cores } };
    let reply: Reply | null = null;
    if (!signal?.aborted) {
      const ticket = this.threads.submit(sized, { cores, light, onProgress }, bounded);
      const followers = signal && this.#followersOf(signal).add(ticket);
      reply = await (followers ? ticket.output.finally(() => followers.delete(ticket)) : ticket.output);
    }
    if (reply && "refusal" in reply) throw new InputError(reply.refusal);
    return reply ?? execute(sized, { signal: { aborted: true } });
  }

  #followersOf(signal: AbortSignal): Set<Ticket<Job, Reply>> {
    const known = this.#bySignal.get(signal);
    if (known) return known;
    const followers = new Set<Ticket<Job, Reply>>();
    // The last first, or each would start as the one before it leaves.
    signal.addEventListener("abort", () => [...followers].reverse().forEach((ticket) => this.threads.cancel(ticket)));
    this.#bySignal.set(signal, followers);
    return followers;
  }
}

function inBatch(error: unknown, index: number): unknown {
  return error instanceof InputError ? new InputError(`entry ${index} of the batch: ${error.message}`) : error;
}

function prepareEach<Item>(items: Iterable<Item>, prepareOne: (item: Item) => Prepared): Prepared[] {
  return Array.from(items, (item, k) => {
    try {
      return prepareOne(item);
    } catch (error) {
      throw inBatch(error, k);
    }
  });
}

let shared: Pool | undefined;

/**
 * Solves a model on a worker thread, leaving the event loop free: `Pool.solve` on a shared pool with the defaults.
 *
 * @example
 * const result = await solveAsync(model, { signal: AbortSignal.timeout(5000) });
 */
export async function solveAsync(model: Model, options: SolveOptions = {}): Promise<Result> {
  return (shared ??= new Pool()).solve(model, options);
}
