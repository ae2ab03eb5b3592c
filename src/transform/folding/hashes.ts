/** Spreads every bit of a 32-bit integer over all of them. */
function mix(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/**
 * Mixes each value into its entry of `hashes`. Sums of hashes, unlike those of the values, do not depend on the order
 * of their terms. A hash is odd, so that its multiples all differ.
 */
export function hashed(values: Float64Array, hashes: Int32Array = new Int32Array(values.length)): Int32Array {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  let hash = 0;
  for (let k = 0; k < hashes.length; k++) {
    // Values come in runs, and −0 is to hash as 0 does.
    if (k === 0 || values[k] !== values[k - 1])
      hash = values[k] === 0 ? 1 : mix(mix(words[2 * k]) ^ words[2 * k + 1]) | 1;
    hashes[k] = (Math.imul(hashes[k], 0x2c1b3c6e) + hash) | 0;
  }
  return hashes;
}
