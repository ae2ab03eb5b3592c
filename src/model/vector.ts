const EMPTY = new Float64Array(0);

/** Numbers that can be appended and changed, and handed out without a copy: the next change copies instead. */
export class Vector {
  length: number;
  private shared = true;

  constructor(private data: Float64Array = EMPTY) {
    this.length = data.length;
  }

  get(position: number): number {
    return this.data[position];
  }

  set(position: number, value: number): void {
    if (this.shared) this.data = this.data.slice();
    this.shared = false;
    this.data[position] = value;
  }

  push(value: number): void {
    if (this.length === this.data.length) {
      this.data = resized(this.data, roomFor(this.length));
      this.shared = false;
    }
    this.data[this.length++] = value;
  }

  /** Never written to again. */
  snapshot(): Float64Array {
    if (this.data.length > this.length) this.data = this.data.slice(0, this.length);
    this.shared = true;
    return this.data;
  }
}

/** The next capacity of an array that is full. Large steps spare copies, and pages that stay untouched cost nothing. */
export function roomFor(length: number): number {
  return length < 8 ? 8 : Math.max(256, (length < 1 << 24 ? 4 : 2) * length);
}

/** A longer copy, filled up with zeros. */
export function resized<T extends Float64Array | Int32Array | Uint8Array>(array: T, length: number): T {
  const longer = new (array.constructor as new (length: number) => T)(length);
  longer.set(array);
  return longer;
}
