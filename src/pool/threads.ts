import type { Report } from "./envelope.js";
import { Lane, type Spawn } from "./lane.js";
import { QueueFullError } from "./queue-full-error.js";
import { type Dispatch, Ticket } from "./ticket.js";

/** A thread beyond the first ends after this long without work, which frees its heap. */
const IDLE_MILLISECONDS = 60_000;
/** A task that waits behind a long one is given to another thread once this many for each core have overtaken it. */
const MOST_OVERTAKEN = 2;

/**
 * Worker threads that never run tasks on more cores together than they were given. A task that needs many cores is not
 * starved, since none starts before those ahead of it. A busy thread is handed its next task in advance: otherwise it
 * would stand idle for as long as a small solve takes, until the event loop gets round to it.
 */
export class Threads<Task, Output> {
  private readonly queue: Ticket<Task, Output>[] = [];
  private lanes: Lane<Task, Output>[] = [];
  private count = 0;

  constructor(
    readonly cores: number,
    private readonly maxQueue: number,
    private readonly spawn: Spawn,
  ) {}

  get busyCores(): number {
    return this.lanes.reduce((sum, { running }) => sum + (running?.dispatch.cores ?? 0), 0);
  }

  get waiting(): number {
    return this.lanes.reduce((sum, { next }) => sum + (next ? 1 : 0), this.queue.length);
  }

  /** @throws QueueFullError, unless `bounded` is false */
  submit(task: Task, dispatch: Dispatch, bounded = true): Ticket<Task, Output> {
    const { waiting } = this;
    if (bounded && waiting >= this.maxQueue && (waiting > 0 || this.busyCores + dispatch.cores > this.cores)) {
      throw new QueueFullError(`the queue is full: ${this.maxQueue} solves are waiting`);
    }
    const ticket = new Ticket<Task, Output>(this.count++, task, dispatch);
    for (const lane of this.lanes) if (lane.next && ticket.precedes(lane.next)) this.enqueue(lane.recall());
    this.enqueue(ticket);
    this.advance();
    return ticket;
  }

  /** Ends a task with null if it has not started, and returns whether it did so. */
  withdraw(ticket: Ticket<Task, Output>): boolean {
    const place = this.queue.indexOf(ticket);
    if (place >= 0) this.queue.splice(place, 1);
    else if (!this.lanes.find(({ next }) => next === ticket)?.recall()) return false;
    ticket.resolve(null);
    this.advance();
    return true;
  }

  /** Withdraws a task, or else tells it to stop. */
  cancel(ticket: Ticket<Task, Output>): void {
    if (this.withdraw(ticket)) return;
    const lane = this.lanes.find(({ running, next }) => running === ticket || next === ticket);
    if (!lane || lane.cancel(ticket)) return;
    void this.retire(lane);
    settle(ticket, { output: null });
    this.advance();
  }

  /** The tasks that have not ended. */
  tickets(): Ticket<Task, Output>[] {
    return [...this.queue, ...this.lanes.flatMap(({ running, next }) => [next ?? [], running ?? []].flat())];
  }

  /** Waits for the tasks that were accepted, and ends the threads. */
  async close(): Promise<void> {
    for (let open; (open = this.tickets()).length > 0;) await Promise.allSettled(open.map(({ output }) => output));
    await Promise.all(this.lanes.map((lane) => this.retire(lane)));
  }

  private enqueue(ticket: Ticket<Task, Output> | undefined): void {
    if (!ticket) return;
    let place = this.queue.length;
    while (place > 0 && ticket.precedes(this.queue[place - 1])) place--;
    this.queue.splice(place, 0, ticket);
  }

  private advance(): void {
    const { queue } = this;
    if (this.busyCores < this.cores) for (const lane of this.lanes) this.enqueue(lane.recall());
    while (queue.length > 0 && this.busyCores + queue[0].dispatch.cores <= this.cores) this.start(queue.shift()!);
    while (queue[0]?.dispatch.light && queue[0].dispatch.cores === 1) {
      const lane = this.lanes.find(({ takesNext }) => takesNext);
      if (!lane) return;
      lane.offer(queue.shift()!);
    }
  }

  private start(ticket: Ticket<Task, Output>): void {
    try {
      const lane = this.lanes.find(({ running }) => !running) ?? this.open();
      lane.start(ticket);
      lane.thread.hold(true);
    } catch (error) {
      ticket.reject(error);
    }
  }

  private open(): Lane<Task, Output> {
    const thread = this.spawn(
      (report) => this.receive(lane, report as Report<Output>),
      (error) => this.lose(lane, error),
    );
    const lane = new Lane<Task, Output>(thread);
    this.lanes.push(lane);
    return lane;
  }

  private receive(lane: Lane<Task, Output>, report: Report<Output>): void {
    const ticket = lane.running;
    if (!ticket) return;
    if ("progress" in report) {
      try {
        if (!ticket.failure) ticket.dispatch.onProgress?.(report.progress);
      } catch (error) {
        ticket.failure = { error };
        this.cancel(ticket);
      }
      return;
    }
    lane.shift();
    for (const other of this.lanes) {
      if (!other.next || ++other.next.overtaken <= MOST_OVERTAKEN * this.cores) continue;
      other.slow = true;
      this.enqueue(other.recall());
    }
    this.advance();
    if (!lane.running) this.rest(lane);
    settle(ticket, report);
  }

  private rest(lane: Lane<Task, Output>): void {
    lane.thread.hold(false);
    if (lane.idleTimer) return void lane.idleTimer.refresh?.();
    const retire = (): void => {
      lane.idleTimer = undefined;
      if (!lane.running && this.lanes.length > 1) void this.retire(lane);
    };
    lane.idleTimer = setTimeout(retire, IDLE_MILLISECONDS);
    // A browser's timer is a number.
    lane.idleTimer.unref?.();
  }

  private lose(lane: Lane<Task, Output>, error: Error): void {
    const { running, next } = lane;
    void this.retire(lane);
    this.enqueue(next);
    this.advance();
    running?.reject(error);
  }

  private retire(lane: Lane<Task, Output>): Promise<unknown> {
    this.lanes = this.lanes.filter((other) => other !== lane);
    lane.running = lane.next = undefined;
    clearTimeout(lane.idleTimer);
    return lane.thread.end();
  }
}

function settle<Output>(ticket: Ticket<unknown, Output>, end: { output: Output | null } | { error: unknown }): void {
  const outcome = ticket.failure ?? end;
  if ("error" in outcome) ticket.reject(outcome.error);
  else ticket.resolve(outcome.output);
}
