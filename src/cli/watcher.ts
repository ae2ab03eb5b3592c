import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { addressSpaceLeft } from "../engine/native/machine.js";
import { setCompilerFlags } from "./compiler-flags.js";
import { ARMED, CANCELLED, WatchState } from "./watch-state.js";

/** Starting the thread costs as much as a small solve, so it waits until reading or solving has lasted this long. */
const READING_MILLISECONDS = 500;
const SOLVING_MILLISECONDS = 500;

const MOST_START_MILLISECONDS = 1000;

/** V8 aborts the process if a thread cannot reserve its address space, which by default is over 500 MiB. */
const THREAD_SIZES = { codeRangeSizeMb: 16, maxYoungGenerationSizeMb: 4, stackSizeMb: 2 };
const THREAD_BYTES = 300 * 2 ** 20;

/** Turns the first Ctrl-C into `cancelFlag`, and draws the status line. A second Ctrl-C ends the process. */
export class Watcher {
  readonly state = new WatchState();
  readonly cancelFlag = this.state.words.subarray(CANCELLED, CANCELLED + 1);
  private readonly began = Date.now();
  private readonly timer = setTimeout(() => this.start(), READING_MILLISECONDS).unref();
  private readonly cancel = (): void => void Atomics.store(this.cancelFlag, 0, 1);
  private thread: Worker | null = null;
  private starting = false;
  private tried = false;

  /** @param width of the terminal, or 0 for no status line */
  constructor(private readonly width: number) {
    process.once("SIGINT", this.cancel);
  }

  /** As the `signal` of a solve, this gets to start the thread while timers cannot run. */
  get aborted(): boolean {
    if (!this.tried && Date.now() - this.began > SOLVING_MILLISECONDS) this.start();
    if (this.starting && Atomics.load(this.state.words, ARMED) === 1) {
      this.starting = false;
      setCompilerFlags("quick");
    }
    return false;
  }

  /**
   * Call it before blocking the event loop, which leaves the listener deaf. Either the thread takes over, or until
   * it does Ctrl-C ends the process, which has then hardly begun.
   */
  async handOver(): Promise<void> {
    clearTimeout(this.timer);
    if (this.thread) Atomics.wait(this.state.words, ARMED, 0, MOST_START_MILLISECONDS);
    // A signal that came meanwhile is delivered in the loop's next whole turn.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    // Once the thread has the signal, removing the listener would take it away again.
    if (!this.thread) process.off("SIGINT", this.cancel);
    setCompilerFlags("quick");
  }

  /** Starts the thread now, since `aborted` may not be asked for a long time. */
  expectLongSteps(): void {
    this.start();
  }

  private start(): void {
    if (this.tried) return;
    this.tried = true;
    if (addressSpaceLeft() < THREAD_BYTES) return;
    setCompilerFlags("usual");
    this.starting = true;
    const workerData = { memory: this.state.memory, width: this.width, began: this.began };
    const options = { workerData, stdout: true, stderr: true, resourceLimits: THREAD_SIZES };
    try {
      // Without the thread, Ctrl-C ends the process, and no status line is drawn.
      this.thread = new Worker(join(__dirname, "watch-thread.js"), options).on("error", () => undefined);
      this.thread.unref();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_INIT_FAILED") throw error;
    }
  }
}
