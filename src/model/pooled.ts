// A typed array with a buffer of its own takes microseconds to make and to free, and a small solve needs hundreds. So
// while `withPool` runs, small arrays are cut from one buffer, which the next solve uses again. They are wiped when it
// ends: what outlives a solve must go through `owned`.
const POOL_BYTES = 1 << 20;
const LARGEST_BYTES = POOL_BYTES / 16;

let pool = new ArrayBuffer(0);
let used = 0;
let depth = 0;

/** Runs synchronous work, which may call this again. */
export function withPool<T>(work: () => T): T {
  if (pool.byteLength === 0) pool = new ArrayBuffer(POOL_BYTES);
  const mark = used;
  depth++;
  try {
    return work();
  } finally {
    depth--;
    new Uint8Array(pool, mark, used - mark).fill(0);
    used = mark;
  }
}

/** The offset of so many bytes in the pool, or -1 if they are not to come from there. */
function take(size: number): number {
  if (depth === 0 || size > LARGEST_BYTES || used + size > POOL_BYTES) return -1;
  const offset = used;
  used += (size + 7) & ~7;
  return offset;
}

/** Zeros, as from `new Float64Array(length)`. */
export function doubles(length: number): Float64Array<ArrayBuffer> {
  const offset = take(8 * length);
  return offset < 0 ? new Float64Array(length) : new Float64Array(pool, offset, length);
}

export function integers(length: number): Int32Array<ArrayBuffer> {
  const offset = take(4 * length);
  return offset < 0 ? new Int32Array(length) : new Int32Array(pool, offset, length);
}

export function octets(length: number): Uint8Array<ArrayBuffer> {
  const offset = take(length);
  return offset < 0 ? new Uint8Array(length) : new Uint8Array(pool, offset, length);
}

export function copyOf(values: Float64Array): Float64Array<ArrayBuffer> {
  const copy = doubles(values.length);
  copy.set(values);
  return copy;
}

/** The same array if it has its buffer to itself, and a copy if not. */
export function owned<T extends Float64Array | Int32Array | Uint8Array>(array: T): T {
  return array.byteLength === array.buffer.byteLength ? array : (array.slice() as T);
}
