import { addScaled, dot } from "../model/dense.js";
import { Stopped, type Limits } from "../run/limits.js";

/** `H = Σ values[k] · vectors[k] vectors[k]ᵀ`, with orthonormal vectors. */
export interface Eigensystem {
  readonly values: Float64Array;
  readonly vectors: readonly Float64Array[];
}

/** Shifted QR takes two or three steps for an eigenvalue, and never this many. */
const MOST_STEPS = 60;

/** The unit `u` for which `I − 2uuᵀ` takes `x` to `target` times the last unit vector, or null if it is one already. */
function reflector(x: Float64Array): { u: Float64Array; target: number } | null {
  const last = x.length - 1;
  if (dot(x.subarray(0, last), x) === 0) return null;
  const target = (x[last] > 0 ? -1 : 1) * Math.sqrt(dot(x, x));
  const u = x.slice();
  u[last] -= target;
  const length = Math.sqrt(dot(u, u));
  return { u: u.map((entry) => entry / length), target };
}

/** Reduces the rows in place to `T = W H Wᵀ`, tridiagonal in its lower triangle, and returns the rows of `W`. */
function tridiagonalize(rows: Float64Array[], limits: Limits): Float64Array[] {
  const n = rows.length;
  const basis = rows.map((_, i) => new Float64Array(n).fill(1, i, i + 1));
  for (let size = n - 1; size > 1; size--) {
    limits.poll();
    const reflection = reflector(rows[size].subarray(0, size));
    if (!reflection) continue;
    const { u, target } = reflection;
    rows[size][size - 1] = target;
    const w = u.map((_, i) => dot(u, rows[i]));
    addScaled(-dot(u, w), u, w);
    const pulled = new Float64Array(n);
    for (let i = 0; i < size; i++) {
      addScaled(-2 * u[i], w, rows[i]);
      addScaled(-2 * w[i], u, rows[i]);
      addScaled(u[i], basis[i], pulled);
    }
    for (let i = 0; i < size; i++) addScaled(-2 * u[i], pulled, basis[i]);
  }
  return basis;
}

function rotate(a: Float64Array, b: Float64Array, cos: number, sin: number): void {
  for (let k = 0; k < a.length; k++) {
    const first = a[k];
    a[k] = cos * first + sin * b[k];
    b[k] = cos * b[k] - sin * first;
  }
}

/** One implicit QR step with Wilkinson's shift on rows `low` to `high`; `off[k]` joins rows `k` and `k + 1`. */
function chaseBulge(diagonal: Float64Array, off: Float64Array, basis: Float64Array[], low: number, high: number): void {
  const half = (diagonal[high - 1] - diagonal[high]) / 2;
  const coupling = off[high - 1];
  const shift = diagonal[high] - coupling ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, coupling));
  let head = diagonal[low] - shift;
  let bulge = off[low];
  for (let k = low; k < high; k++) {
    const radius = Math.hypot(head, bulge);
    const cos = radius === 0 ? 1 : head / radius;
    const sin = radius === 0 ? 0 : bulge / radius;
    if (k > low) off[k - 1] = radius;
    const mixed = sin * (diagonal[k + 1] - diagonal[k]) + 2 * cos * off[k];
    diagonal[k] += sin * mixed;
    diagonal[k + 1] -= sin * mixed;
    head = off[k] = cos * mixed - off[k];
    if (k + 1 < high) {
      bulge = sin * off[k + 1];
      off[k + 1] *= cos;
    }
    rotate(basis[k], basis[k + 1], cos, sin);
  }
}

/** Of a symmetric matrix that is not zero, by Householder reduction and the QR algorithm. */
export function eigensystem(matrix: readonly Float64Array[], limits: Limits): Eigensystem {
  // With entries up to 1, no square overflows and one threshold serves every scale.
  const scale = matrix.reduce((most, row) => row.reduce((a, b) => Math.max(a, Math.abs(b)), most), 0);
  const rows = matrix.map((row) => row.map((entry) => entry / scale));
  const vectors = tridiagonalize(rows, limits);
  const diagonal = Float64Array.from(rows, (row, i) => row[i]);
  const off = Float64Array.from(rows.slice(1), (row, i) => row[i]);
  for (let high = rows.length - 1; high > 0; high--) {
    for (let steps = 0; Math.abs(off[high - 1]) > Number.EPSILON; steps++) {
      limits.poll();
      if (steps === MOST_STEPS) throw new Stopped("inaccurate", "the Hessian's eigenvalues did not converge");
      let low = high - 1;
      while (low > 0 && Math.abs(off[low - 1]) > Number.EPSILON) low--;
      chaseBulge(diagonal, off, vectors, low, high);
    }
  }
  return { values: diagonal.map((value) => value * scale), vectors };
}
