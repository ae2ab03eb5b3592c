import { cancelWord, type Envelope, offerWord, type Report, SLOTS } from "./envelope.js";
import type { Ticket } from "./ticket.js";

/** A worker thread, of Node or of a browser. */
export interface Thread {
  post(envelope: Envelope<unknown>, transfer: readonly ArrayBuffer[]): void;
  /** Whether it keeps the process alive. */
  hold(held: boolean): void;
  end(): Promise<unknown>;
}

/** Starts a thread. `died` is called if it ends by itself. */
export type Spawn = (receive: (report: Report<unknown>) => void, died: (error: Error) => void) => Thread;

/** The words hold 31 bits of a task's number, and never 0. */
const wordOf = ({ id }: { id: number }): number => (id % 0x7fffffff) + 1;

/** One thread of a pool, with the task that it runs and the one that it will take next without asking. */
export class Lane<Task, Output> {
  running?: Ticket<Task, Output>;
  next?: Ticket<Task, Output>;
  /** Whether the running task has proved too long for another to wait behind it. */
  slow = false;
  idleTimer?: ReturnType<typeof setTimeout>;
  private readonly words =
    typeof SharedArrayBuffer === "function" && Reflect.get(globalThis, "crossOriginIsolated") !== false
      ? new Int32Array(new SharedArrayBuffer(8 * SLOTS))
      : undefined;
  private slot = 0;
  private introduced = false;

  constructor(readonly thread: Thread) {}

  get takesNext(): boolean {
    return this.words !== undefined && this.running?.dispatch.cores === 1 && !this.next && !this.slow;
  }

  start(ticket: Ticket<Task, Output>): void {
    this.post(ticket, this.slot);
    this.begin(ticket);
  }

  offer(ticket: Ticket<Task, Output>): void {
    this.post(ticket, 1 - this.slot);
    this.next = ticket;
  }

  /** Takes back the next task, unless the thread has begun it. */
  recall(): Ticket<Task, Output> | undefined {
    const { next, words } = this;
    if (!next || !words) return undefined;
    if (Atomics.compareExchange(words, offerWord(1 - this.slot), wordOf(next), 0) !== wordOf(next)) return undefined;
    this.next = undefined;
    return next;
  }

  /** Returns false if there is no shared memory to do it by. */
  cancel(ticket: Ticket<Task, Output>): boolean {
    if (this.words) Atomics.store(this.words, cancelWord(ticket === this.running ? this.slot : 1 - this.slot), 1);
    return this.words !== undefined;
  }

  /** After the running task has ended. */
  shift(): void {
    const { next } = this;
    this.running = this.next = undefined;
    this.slot = 1 - this.slot;
    if (next) this.begin(next);
  }

  private begin(ticket: Ticket<Task, Output>): void {
    this.running = ticket;
    this.slow = false;
    ticket.waited = (performance.now() - ticket.submitted) / 1000;
  }

  private post(ticket: Ticket<Task, Output>, slot: number): void {
    const { task, dispatch } = ticket;
    const { words } = this;
    if (words) {
      Atomics.store(words, cancelWord(slot), 0);
      Atomics.store(words, offerWord(slot), wordOf(ticket));
    }
    const envelope = { id: wordOf(ticket), slot, task, reports: dispatch.onProgress !== undefined };
    this.thread.post(this.introduced ? envelope : { ...envelope, words }, (!dispatch.light && dispatch.transfer) || []);
    this.introduced = true;
  }
}
