/** A queue of indices that holds each at most once. It starts with all of them. */
export class WorkList {
  length: number;
  private head = 0;
  private readonly ring: Int32Array;
  private readonly queued: Uint8Array;

  constructor(count: number) {
    this.length = count;
    this.ring = new Int32Array(count);
    this.queued = new Uint8Array(count).fill(1);
    for (let k = 0; k < count; k++) this.ring[k] = k;
  }

  add(index: number): void {
    if (this.queued[index]) return;
    this.queued[index] = 1;
    const tail = this.head + this.length++;
    this.ring[tail < this.ring.length ? tail : tail - this.ring.length] = index;
  }

  take(): number {
    const index = this.ring[this.head++];
    if (this.head === this.ring.length) this.head = 0;
    this.length--;
    this.queued[index] = 0;
    return index;
  }
}
