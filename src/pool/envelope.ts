// What passes between a pool and one of its threads.
import type { Progress } from "../run/progress.js";
import type { Control } from "../solve/execute.js";

/**
 * A thread holds up to two tasks, each in a slot with two words of shared memory. The first holds the task's number
 * until either side clears it: the thread to start the task, or the pool to take it back. The second cancels it.
 */
export const SLOTS = 2;
export const offerWord = (slot: number): number => 2 * slot;
export const cancelWord = (slot: number): number => 2 * slot + 1;

export interface Envelope<Task> {
  readonly id: number;
  readonly slot: number;
  readonly task: Task;
  readonly reports: boolean;
  /** The slots' words, in the first envelope to a thread. A browser may have no shared memory. */
  readonly words?: Int32Array;
}

export type Report<Output> =
  { readonly progress: Progress } | { readonly output: Output } | { readonly error: unknown };

/** Does a task, and adds to `transfer` the buffers of its output that may be moved. */
export type Work<Task, Output> = (task: Task, control: Control, transfer: ArrayBuffer[]) => Output;

/** The thread's side: returns the listener for its envelopes. */
export function receiver<Task, Output>(
  work: Work<Task, Output>,
  post: (report: Report<Output>, transfer?: ArrayBuffer[]) => void,
): (envelope: Envelope<Task>) => void {
  let shared: Int32Array | undefined;
  const onProgress = (progress: Progress): void => post({ progress });
  return ({ id, slot, task, reports, words }) => {
    shared ??= words;
    if (shared && Atomics.compareExchange(shared, offerWord(slot), id, 0) !== id) return;
    const cancelFlag = shared?.subarray(cancelWord(slot), cancelWord(slot) + 1);
    try {
      const transfer: ArrayBuffer[] = [];
      post({ output: work(task, { cancelFlag, onProgress: reports ? onProgress : undefined }, transfer) }, transfer);
    } catch (error) {
      post({ error });
    }
  };
}
