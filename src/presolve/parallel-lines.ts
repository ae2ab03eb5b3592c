import { type Lines, NONE } from "./linked-matrix.js";
import type { Workspace } from "./workspace.js";

/** Earlier lines with the same hash that a line is compared with, which keeps the search linear. */
const COMPARISONS = 8;

/** An integer that looks random. */
export function scramble(index: number): number {
  const mixed = Math.imul(index + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}

/** Equal for lines that are multiples of each other, whatever the order of their entries. */
function directionHash({ first, next, across }: Lines, line: number, value: Float64Array): number {
  let pattern = 0;
  let weighted = 0;
  let size = 0;
  for (let p = first[line]; p !== NONE; p = next[p]) {
    const random = scramble(across[p]);
    pattern = (pattern + random) | 0;
    weighted += value[p] * random;
    size += Math.abs(value[p]);
  }
  return scramble(pattern ^ (Math.abs(weighted) / (size * Math.PI)));
}

/** The `ratio` with `line = ratio · base`, or 0 if there is none. The sizes are equal; `dense` is zero, and left so. */
function ratioOf(work: Workspace, lines: Lines, line: number, base: number, dense: Float64Array): number {
  const { value } = work.matrix;
  const { first, next, across } = lines;
  for (let p = first[line]; p !== NONE; p = next[p]) dense[across[p]] = value[p];
  let ratio = dense[across[first[base]]] / value[first[base]];
  for (let p = first[base]; p !== NONE && ratio !== 0; p = next[p]) {
    const entry = dense[across[p]];
    const matches = Math.abs(entry - ratio * value[p]) <= work.noise(Math.abs(entry));
    if (!matches || !(work.isPreciseProduct(ratio, value[p]) || Math.abs(ratio) === 1)) ratio = 0;
  }
  for (let p = first[line]; p !== NONE; p = next[p]) dense[across[p]] = 0;
  return ratio;
}

/** Calls `reduce` on pairs of rows, or of columns, with `line = ratio · base`. It may remove either. */
export function forParallelLines(
  work: Workspace,
  lines: Lines,
  reduce: (work: Workspace, line: number, base: number, ratio: number) => void,
): void {
  const { count, size } = lines;
  const { rows, columns, value } = work.matrix;
  const shift = Math.clz32(1 + (lines === rows ? work.rowsLeft : work.columnsLeft));
  const latest = new Int32Array(2 ** (32 - shift)).fill(NONE);
  const earlier = new Int32Array(count);
  const hashes = new Int32Array(count);
  const dense = new Float64Array(lines === rows ? columns.count : rows.count);
  for (let line = 0; line < count; line++) {
    if (size[line] === 0) continue;
    work.spend(size[line]);
    const hash = directionHash(lines, line, value);
    const bucket = hash >>> shift;
    let base = latest[bucket];
    for (let tries = 0; base !== NONE && tries < COMPARISONS && size[line] > 0; tries++, base = earlier[base]) {
      if (hashes[base] !== hash || size[base] !== size[line]) continue;
      const ratio = ratioOf(work, lines, line, base, dense);
      if (ratio !== 0) reduce(work, line, base, ratio);
    }
    if (size[line] === 0) continue;
    hashes[line] = hash;
    earlier[line] = latest[bucket];
    latest[bucket] = line;
  }
}
