import type { Problem } from "../../model/problem.js";
import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Limits } from "../../run/limits.js";
import { hashed } from "./hashes.js";

/** Columns, or rows, of different colours cannot share a class. */
export interface Colours {
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** A round passes over the whole matrix. Once it multiplies the colours by less than this, a work list is cheaper. */
const LEAST_GROWTH = 1.02;
const MOST_ROUNDS = 12;
/** Columns a call. V8 compiles a function that is called often once, and one with a long loop twice. */
const BATCH = 64;

/**
 * The first rounds of colour refinement, on hashes. They need neither a transpose nor lists of members, so they are the
 * cheap way to find that a problem has more than `mostClasses` classes. Returns nothing in that case.
 */
export function coloursOf(problem: Problem, mostClasses: number, limits: Limits): Colours | undefined {
  const { matrix } = problem;
  const columns = hashed(problem.cost, hashed(problem.lower, hashed(problem.upper)));
  const rows = hashed(problem.rowLower, hashed(problem.rowUpper));
  const seen = new Uint8Array(2 ** (33 - Math.clz32(columns.length + rows.length)));
  // The bits of the entries stand in for their hashes, which would take a pass of their own.
  const words = new Int32Array(matrix.value.buffer, matrix.value.byteOffset, 2 * matrix.value.length);
  let count = countOf(columns, seen);
  for (let round = 0, before = 0; round < MOST_ROUNDS && count > LEAST_GROWTH * before; round++) {
    if (count > mostClasses) return undefined;
    limits.poll();
    before = count;
    const previous = rows.slice();
    for (let from = 0; from < columns.length; from += BATCH) {
      recolour(matrix, words, previous, columns, rows, from, Math.min(from + BATCH, columns.length));
    }
    count = countOf(columns, seen) + countOf(rows, seen);
  }
  return count > mostClasses ? undefined : { columns, rows };
}

/** Adds to each column's colour those of its rows, and then the result to the rows' next colours. */
function recolour(
  { start, index }: SparseMatrix,
  words: Int32Array,
  rows: Int32Array,
  columns: Int32Array,
  nextRows: Int32Array,
  from: number,
  to: number,
): void {
  for (let j = from; j < to; j++) {
    const end = start[j + 1];
    let colour = columns[j];
    for (let p = start[j]; p < end; p++) {
      const bits = rows[index[p]] ^ words[2 * p] ^ words[2 * p + 1];
      colour = (colour + Math.imul(bits ^ (bits >> 15), bits | 1)) | 0;
    }
    columns[j] = colour;
    for (let p = start[j]; p < end; p++) {
      const bits = colour ^ words[2 * p] ^ words[2 * p + 1];
      nextRows[index[p]] += Math.imul(bits ^ (bits >> 15), bits | 1);
    }
  }
}

/** Estimates how many colours differ, by the share of `seen` that they hit (linear counting). */
function countOf(colours: Int32Array, seen: Uint8Array): number {
  return -seen.length * Math.log1p(-hits(colours, seen.fill(0)) / seen.length);
}

function hits(colours: Int32Array, seen: Uint8Array): number {
  const shift = Math.clz32(seen.length) + 1;
  let count = 0;
  for (let k = 0; k < colours.length; k++) {
    const slot = Math.imul(colours[k], 0x2c1b3c6d) >>> shift;
    count += 1 - seen[slot];
    seen[slot] = 1;
  }
  return count;
}
