import type { Arena } from "./arena.js";

/** A queue of indices that holds each at most once. It starts with all of them, which is what its zeros stand for. */
export class WorkList {
  length: number;
  private head = 0;
  /** Each index less its position. */
  private readonly ring: Int32Array;
  private readonly absent: Uint8Array;

  constructor(count: number, arena: Arena) {
    this.length = count;
    this.ring = arena.int32(count);
    this.absent = arena.uint8(count);
  }

  add(index: number): void {
    const { absent, ring } = this;
    if (absent[index] === 0) return;
    absent[index] = 0;
    const tail = (this.head + this.length++) % ring.length;
    ring[tail] = index - tail;
  }

  take(): number {
    const { head, ring } = this;
    const index = head + ring[head];
    this.head = (head + 1) % ring.length;
    this.length--;
    this.absent[index] = 1;
    return index;
  }
}
