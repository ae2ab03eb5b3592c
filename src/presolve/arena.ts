const BLOCK_BYTES = 16_384;
/** An array of more bytes than this gets a buffer of its own. */
const SMALL_BYTES = BLOCK_BYTES / 4;

/** Hands out arrays of zeros. Small ones share a buffer, since a buffer costs more than the work on a small array. */
export class Arena {
  private block = new ArrayBuffer(BLOCK_BYTES);
  private used = 0;

  float64(length: number): Float64Array {
    if (8 * length > SMALL_BYTES) return new Float64Array(length);
    const offset = this.claim(8 * length);
    return new Float64Array(this.block, offset, length);
  }

  int32(length: number): Int32Array {
    if (4 * length > SMALL_BYTES) return new Int32Array(length);
    const offset = this.claim(4 * length);
    return new Int32Array(this.block, offset, length);
  }

  uint8(length: number): Uint8Array {
    if (length > SMALL_BYTES) return new Uint8Array(length);
    const offset = this.claim(length);
    return new Uint8Array(this.block, offset, length);
  }

  copy(values: Float64Array): Float64Array {
    const copy = this.float64(values.length);
    copy.set(values);
    return copy;
  }

  private claim(bytes: number): number {
    if (this.used + bytes > BLOCK_BYTES) {
      this.block = new ArrayBuffer(BLOCK_BYTES);
      this.used = 0;
    }
    const offset = this.used;
    this.used += (bytes + 7) & ~7;
    return offset;
  }
}
