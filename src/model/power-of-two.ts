const BITS = new DataView(new ArrayBuffer(8));
const BIAS = 1023;

/** The nearest in ratio whose exponent is within ± the limit, or 1 for a value that is not positive and finite. */
export function nearestPowerOfTwo(value: number, largestExponent = BIAS - 1): number {
  if (!(value > 0 && value < Infinity)) return 1;
  BITS.setFloat64(0, value * Math.SQRT2);
  const exponent = Math.max(-largestExponent, Math.min(largestExponent, (BITS.getUint16(0) >>> 4) - BIAS));
  BITS.setUint32(0, (exponent + BIAS) << 20);
  BITS.setUint32(4, 0);
  return BITS.getFloat64(0);
}
