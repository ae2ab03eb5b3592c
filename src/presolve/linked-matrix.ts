import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { Arena } from "./arena.js";

/** Ends a list, or stands for no entry, row or column. */
export const NONE = -1;

/** `Σ k · (k + MIXER)` over a line's indices is seldom the same for two sets of indices. */
const MIXER = 0x3c6ef35f;

/** The rows, or the columns, of a matrix as doubly linked lists of entries in no particular order. */
export class Lines {
  readonly first: Int32Array;
  readonly size: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** A hash of the indices of each line's entries. */
  readonly pattern: Int32Array;

  /** @param across for each entry, its column if these are rows and its row if these are columns */
  constructor(
    readonly count: number,
    readonly across: Int32Array,
    arena: Arena,
  ) {
    this.first = arena.int32(count).fill(NONE);
    this.size = arena.int32(count);
    this.next = arena.int32(across.length);
    this.previous = arena.int32(across.length);
    this.pattern = arena.int32(count);
  }

  link(line: number, entry: number): void {
    const { first, previous, pattern } = this;
    const second = first[line];
    const index = this.across[entry];
    this.next[entry] = second;
    previous[second === NONE ? entry : second] = entry;
    previous[entry] = NONE;
    first[line] = entry;
    this.size[line]++;
    pattern[line] = (pattern[line] + Math.imul(index, index + MIXER)) | 0;
  }

  /** Leaves `next[entry]` as it is, so a loop may remove the entry that it stands on. */
  unlink(line: number, entry: number): void {
    const { next, previous, pattern } = this;
    const after = next[entry];
    const before = previous[entry];
    const index = this.across[entry];
    if (after !== NONE) previous[after] = before;
    if (before !== NONE) next[before] = after;
    else this.first[line] = after;
    this.size[line]--;
    pattern[line] = (pattern[line] - Math.imul(index, index + MIXER)) | 0;
  }

  find(line: number, across: number): number {
    let p = this.first[line];
    while (p !== NONE && this.across[p] !== across) p = this.next[p];
    return p;
  }
}

/** A sparse matrix that gains and loses entries in constant time, up to a capacity that is fixed at the start. */
export class LinkedMatrix {
  readonly rows: Lines;
  readonly columns: Lines;
  readonly rowOf: Int32Array;
  readonly columnOf: Int32Array;
  readonly value: Float64Array;
  nonzeros = 0;
  /** Removed entries, chained through `rows.previous`. With none, those in use are the first `nonzeros`. */
  private spare = NONE;

  constructor({ rows, columns, start, index, value }: SparseMatrix, capacity: number, arena: Arena) {
    this.rowOf = arena.int32(capacity);
    this.columnOf = arena.int32(capacity);
    this.value = arena.float64(capacity);
    this.rows = new Lines(rows, this.columnOf, arena);
    this.columns = new Lines(columns, this.rowOf, arena);
    this.rowOf.set(index);
    this.value.set(value);
    this.nonzeros = index.length;
    this.linkAll(start);
  }

  /** As if the entries were inserted in their order, in one loop that calls nothing. */
  private linkAll(start: Int32Array): void {
    const { rowOf, columnOf } = this;
    const { first, next, previous, size, pattern } = this.rows;
    const { count, first: top, next: down, previous: up, size: height, pattern: columnPattern } = this.columns;
    for (let column = 0; column < count; column++) {
      const from = start[column];
      const to = start[column + 1];
      if (from === to) continue;
      const key = Math.imul(column, column + MIXER);
      let keys = 0;
      for (let p = from; p < to; p++) {
        const row = rowOf[p];
        const second = first[row];
        columnOf[p] = column;
        down[p] = p - 1;
        up[p] = p + 1;
        next[p] = second;
        previous[second === NONE ? p : second] = p;
        previous[p] = NONE;
        first[row] = p;
        size[row]++;
        pattern[row] = (pattern[row] + key) | 0;
        keys = (keys + Math.imul(row, row + MIXER)) | 0;
      }
      down[from] = up[to - 1] = NONE;
      top[column] = to - 1;
      height[column] = to - from;
      columnPattern[column] = keys;
    }
  }

  get room(): number {
    return this.value.length - this.nonzeros;
  }

  insert(row: number, column: number, value: number): number {
    let entry = this.spare;
    if (entry === NONE) entry = this.nonzeros;
    else this.spare = this.rows.previous[entry];
    this.nonzeros++;
    this.rowOf[entry] = row;
    this.columnOf[entry] = column;
    this.value[entry] = value;
    this.rows.link(row, entry);
    this.columns.link(column, entry);
    return entry;
  }

  remove(entry: number): void {
    this.rows.unlink(this.rowOf[entry], entry);
    this.columns.unlink(this.columnOf[entry], entry);
    this.rows.previous[entry] = this.spare;
    this.spare = entry;
    this.nonzeros--;
  }

  find(row: number, column: number): number {
    const { rows, columns } = this;
    return rows.size[row] < columns.size[column] ? rows.find(row, column) : columns.find(column, row);
  }

  largestIn(lines: Lines, line: number): number {
    let largest = 0;
    for (let p = lines.first[line]; p !== NONE; p = lines.next[p]) largest = Math.max(largest, Math.abs(this.value[p]));
    return largest;
  }
}
