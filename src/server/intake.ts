import type { FastifyReply } from "fastify";
import { unsolved } from "../result/result-data.js";
import { HttpError } from "./http-error.js";
import type { ServerSettings } from "./options.js";
import type { Solvers, Solving } from "./solvers.js";
import { type Answer, answerOf, type Task } from "./task.js";

/** After the drain's deadline has cancelled the solves, their answers get this long to leave. */
export const FAREWELL_MILLISECONDS = 1000;
/** `setTimeout` takes no more. */
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Admits a bounded number of requests, each from before its body is read until its answer has been sent, which bounds
 * the memory.
 */
export class Intake {
  draining = false;
  /** Told how long each task has waited for its cores. */
  onStart?: (seconds: number) => void;
  private readonly visits = new Set<Visit>();
  private emptied?: () => void;

  constructor(
    readonly solvers: Solvers,
    readonly settings: ServerSettings,
  ) {}

  get admitted(): number {
    return this.visits.size;
  }

  get full(): boolean {
    return this.admitted >= this.solvers.slots + this.settings.maxQueue;
  }

  admit(reply: FastifyReply): Visit {
    if (this.full) throw new HttpError(429, "the server is at its capacity; try again shortly");
    const visit: Visit = new Visit(this, reply, () => {
      this.visits.delete(visit);
      if (this.visits.size === 0) this.emptied?.();
    });
    this.visits.add(visit);
    return visit;
  }

  /** Resolves when every admitted request has had its answer, or has been cut off after `drainTimeout`. */
  async drain(): Promise<void> {
    this.draining = true;
    if (this.visits.size === 0) return;
    let timer = setTimeout(() => {
      // The last first, or each would start as the one before it leaves.
      for (const visit of [...this.visits].reverse()) visit.cancel();
      timer = setTimeout(() => this.visits.forEach((visit) => visit.cutOff()), FAREWELL_MILLISECONDS);
    }, 1000 * this.settings.drainTimeout);
    await new Promise<void>((resolve) => (this.emptied = resolve));
    clearTimeout(timer);
  }
}

/** An admitted request. It ends when its response has closed and its tasks have stopped. */
export class Visit {
  private readonly tasks = new Set<Solving>();
  private closed = false;
  private cancelled = false;

  constructor(
    private readonly intake: Intake,
    private readonly reply: FastifyReply,
    private readonly leave: () => void,
  ) {
    const { raw, request } = reply;
    // A response that is queued behind another on its connection is not told when that closes.
    const connection = raw.socket ? undefined : request.raw.socket;
    const close = (): void => {
      connection?.off("close", close);
      this.closed = true;
      this.cancel();
      if (this.tasks.size === 0) leave();
    };
    raw.once("close", close);
    connection?.once("close", close);
    if (raw.destroyed || request.raw.socket.destroyed) queueMicrotask(close);
  }

  cancel(): void {
    this.cancelled = true;
    for (const task of [...this.tasks].reverse()) this.intake.solvers.pool.cancel(task);
  }

  cutOff(): void {
    this.reply.request.raw.socket.destroy();
  }

  /** Runs a task for as long as the client waits. Bad input is thrown. */
  async run(task: Task): Promise<Answer> {
    const { solvers } = this.intake;
    if (this.cancelled) throw this.refusal();
    const solving = solvers.submit(task);
    this.tasks.add(solving);
    const left = (task.deadline ?? Infinity) - Date.now();
    const timer = left <= LONGEST_TIMER ? setTimeout(() => solvers.pool.withdraw(solving), left) : undefined;
    try {
      const answer = await solvers.answer(solving);
      if (!answer && this.cancelled) throw this.refusal();
      if (!answer) return answerOf(unsolved("time-limit", "the deadline passed while the request waited", 0));
      this.intake.onStart?.(solving.waited);
      if (answer.status === "error") throw new HttpError(answer.tooLarge ? 413 : 400, answer.message ?? "");
      return answer;
    } finally {
      clearTimeout(timer);
      this.tasks.delete(solving);
      if (this.closed && this.tasks.size === 0) this.leave();
    }
  }

  private refusal(): HttpError {
    return this.closed ? new HttpError(400, "the client went away") : new HttpError(503, "the server is shutting down");
  }
}
