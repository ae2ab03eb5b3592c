import { containerBytes } from "../engine/native/machine.js";
import { InputError } from "../model/input-error.js";
import { bytesOf } from "../model/model-data.js";
import { coresOf, spawnerOf, threadFile } from "../pool/host.js";
import { Threads } from "../pool/threads.js";
import type { Dispatch, Ticket } from "../pool/ticket.js";
import { unsolved } from "../result/result-data.js";
import { MIB } from "../run/options.js";
import { type Answer, answerOf, type Task } from "./task.js";

/** An input up to this size is copied to its thread in less time than the thread would otherwise wait. */
const LIGHT_BYTES = 1 << 18;

/** Of a container's memory, solves get this share, less what the process needs besides. */
const SOLVING_SHARE = 0.75;
const PROCESS_MIB = 128;
const LEAST_SOLVE_MIB = 16;

export type Solving = Ticket<Task, Answer>;

/** The threads of a server or a worker. Their callers bound how many tasks wait. */
export class Solvers {
  readonly pool: Threads<Task, Answer>;
  /** The most threads of one solve. */
  readonly threads: number;
  /** How many solves of that width run at once. */
  readonly slots: number;
  /** The MiB that each of them can have within a container's limit, or `Infinity`. */
  readonly memoryShare: number;

  constructor(
    settings: { readonly cores: number; readonly threads: number },
    file = threadFile("server/solve-thread.js"),
  ) {
    const cores = coresOf(settings.cores);
    this.pool = new Threads(cores, Infinity, spawnerOf(file));
    this.threads = settings.threads || cores;
    if (this.threads > cores) throw new InputError(`the option threads is ${this.threads}, but cores is ${cores}`);
    this.slots = Math.floor(cores / this.threads);
    const spare = SOLVING_SHARE * (containerBytes() / MIB - PROCESS_MIB);
    this.memoryShare = Math.max(LEAST_SOLVE_MIB, Math.floor(spare / this.slots));
  }

  /** May empty `task.input`. The task that must end first starts first. */
  submit(task: Task, onProgress?: Dispatch["onProgress"]): Solving {
    const { kind, input, options, deadline = Infinity } = task;
    const threads = kind === "read" || kind === "identify" ? 1 : Math.min(options.threads ?? Infinity, this.threads);
    const sized = threads === options.threads ? task : { ...task, options: { ...options, threads } };
    const rank = Math.min(deadline, Date.now() + 1000 * (options.timeLimit ?? Infinity));
    const light = input.buffer.byteLength + (task.base ? bytesOf(task.base.model) : 0) <= LIGHT_BYTES;
    return this.pool.submit(sized, { cores: threads, rank, light, transfer: [input.buffer], onProgress });
  }

  /** Null if the task was withdrawn. A thread whose heap is full has met a limit, which is no fault of the server. */
  async answer(solving: Solving): Promise<Answer | null> {
    try {
      return await solving.output;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      const seconds = (performance.now() - solving.submitted) / 1000 - solving.waited;
      return answerOf(unsolved("memory-limit", "the model filled Node's heap; raise --max-old-space-size", seconds));
    }
  }
}
