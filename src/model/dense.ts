/** Over the length of `a`. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** `y += factor · x`, over the length of `x`. */
export function addScaled(factor: number, x: Float64Array, y: Float64Array): void {
  for (let k = 0; k < x.length; k++) y[k] += factor * x[k];
}

export function scale(factor: number, x: Float64Array): void {
  for (let k = 0; k < x.length; k++) x[k] *= factor;
}

/** False if an entry is NaN. */
export function allWithin(x: Float64Array, tolerance: number): boolean {
  for (let k = 0; k < x.length; k++) if (!(Math.abs(x[k]) <= tolerance)) return false;
  return true;
}

/** NaN if an entry is. */
export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}
