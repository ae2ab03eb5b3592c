import type { Progress } from "../run/progress.js";

export interface Dispatch {
  /** How many cores the task keeps busy. */
  readonly cores: number;
  /** Tasks start in the order of this number, and those with equal numbers in the order of their coming. */
  readonly rank?: number;
  /** Whether it is cheap to copy, so that it may be posted to a thread that is still busy, and again to another. */
  readonly light?: boolean;
  /** Moved to the thread, and so emptied here, unless the task is light. */
  readonly transfer?: readonly ArrayBuffer[];
  /** If it throws, the task is cancelled and fails with that exception. */
  readonly onProgress?: (progress: Progress) => void;
}

/** A task from its submission to its end. */
export class Ticket<Task, Output> {
  /** Null if the task was withdrawn, or cancelled by ending its thread. */
  readonly output: Promise<Output | null>;
  resolve!: (output: Output | null) => void;
  reject!: (error: unknown) => void;
  readonly submitted = performance.now();
  /** The seconds until it started. */
  waited = 0;
  /** How many tasks have started while it was held by a busy thread. */
  overtaken = 0;
  /** What its listener threw. */
  failure?: { readonly error: unknown };

  constructor(
    readonly id: number,
    readonly task: Task,
    readonly dispatch: Dispatch,
  ) {
    this.output = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  precedes(other: Ticket<Task, Output>): boolean {
    return ((this.dispatch.rank ?? 0) - (other.dispatch.rank ?? 0) || this.id - other.id) < 0;
  }
}
