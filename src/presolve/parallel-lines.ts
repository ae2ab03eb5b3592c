import { type Lines, NONE } from "./linked-matrix.js";
import type { Workspace } from "./workspace.js";

/** Earlier lines with the same hash that a line is compared with, which keeps the search linear. */
const COMPARISONS = 8;

/** The places of a hash table that are tried for one line, likewise. */
const PROBES = 32;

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

/**
 * Flags the lines that have the pattern of another, and returns their number.
 * @param table zeros, a power of two of them that is greater than the number of lines with entries
 */
function flagTwins({ count, size, pattern }: Lines, table: Int32Array, flags: Uint8Array): number {
  const mask = table.length - 1;
  const shift = Math.clz32(mask);
  let twins = 0;
  for (let line = 0; line < count; line++) {
    if (size[line] === 0) continue;
    const hash = pattern[line];
    let place = (Math.imul(hash, 0x2c1b3c6d) >> shift) & mask;
    for (let tries = 0; tries < PROBES && table[place] > 0 && pattern[table[place] - 1] !== hash; tries++) {
      place = (place + 1) & mask;
    }
    const earlier = table[place] - 1;
    if (earlier === NONE) table[place] = line + 1;
    else {
      twins += 2 - flags[earlier];
      flags[line] = flags[earlier] = 1;
    }
  }
  return twins;
}

/** Calls `reduce` on pairs of rows, or of columns, with `line = ratio · base`. It may remove either. */
export function forParallelLines(
  work: Workspace,
  lines: Lines,
  reduce: (work: Workspace, line: number, base: number, ratio: number) => void,
): void {
  const { count, size } = lines;
  const { rows, columns, value } = work.matrix;
  const { arena } = work;
  const left = lines === rows ? work.rowsLeft : work.columnsLeft;
  const flags = arena.uint8(count);
  work.spend(count);
  const twins = flagTwins(lines, arena.int32(2 ** (33 - Math.clz32(left))), flags);
  if (twins === 0) return;
  const shift = Math.clz32(twins);
  const latest = arena.int32(2 ** (32 - shift)).fill(NONE);
  const earlier = arena.int32(count);
  const hashes = arena.int32(count);
  const dense = arena.float64(lines === rows ? columns.count : rows.count);
  for (let line = flags.indexOf(1); line !== NONE; line = flags.indexOf(1, line + 1)) {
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
