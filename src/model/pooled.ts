// A typed array with a buffer of its own takes microseconds to make and to free, and a small solve needs hundreds. So
// small working arrays are cut from a shared slab, which is never reused. One of them keeps its whole slab alive and
// shows the rest of it through `buffer`, so what outlives a solve or reaches the user goes through `owned`.
const SLAB_BYTES = 1 << 17;
const LARGEST_BYTES = SLAB_BYTES / 4;

let slab = new ArrayBuffer(0);
let used = 0;

/** The offset of so many fresh bytes in `slab`, which this may replace. */
function take(size: number): number {
  if (used + size > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const offset = used;
  used += (size + 7) & ~7;
  return offset;
}

/** Zeros, as from `new Float64Array(length)`. */
export function doubles(length: number): Float64Array<ArrayBuffer> {
  if (8 * length > LARGEST_BYTES) return new Float64Array(length);
  const offset = take(8 * length);
  return new Float64Array(slab, offset, length);
}

export function integers(length: number): Int32Array<ArrayBuffer> {
  if (4 * length > LARGEST_BYTES) return new Int32Array(length);
  const offset = take(4 * length);
  return new Int32Array(slab, offset, length);
}

export function octets(length: number): Uint8Array<ArrayBuffer> {
  if (length > LARGEST_BYTES) return new Uint8Array(length);
  const offset = take(length);
  return new Uint8Array(slab, offset, length);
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
