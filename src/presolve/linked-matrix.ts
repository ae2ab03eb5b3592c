import type { SparseMatrix } from "../model/sparse-matrix.js";

/** Ends a list, or stands for no entry, row or column. */
export const NONE = -1;

/** The rows, or the columns, of a matrix as doubly linked lists of entries in no particular order. */
export class Lines {
  readonly first: Int32Array;
  readonly size: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;

  /** @param across for each entry, its column if these are rows and its row if these are columns */
  constructor(
    readonly count: number,
    readonly across: Int32Array,
  ) {
    this.first = new Int32Array(count).fill(NONE);
    this.size = new Int32Array(count);
    this.next = new Int32Array(across.length);
    this.previous = new Int32Array(across.length);
  }

  link(line: number, entry: number): void {
    const second = this.first[line];
    this.next[entry] = second;
    this.previous[entry] = NONE;
    if (second !== NONE) this.previous[second] = entry;
    this.first[line] = entry;
    this.size[line]++;
  }

  /** Leaves `next[entry]` as it is, so a loop may remove the entry that it stands on. */
  unlink(line: number, entry: number): void {
    const after = this.next[entry];
    const before = this.previous[entry];
    if (after !== NONE) this.previous[after] = before;
    if (before !== NONE) this.next[before] = after;
    else this.first[line] = after;
    this.size[line]--;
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

  constructor({ rows, columns, start, index, value }: SparseMatrix, capacity: number) {
    this.rowOf = new Int32Array(capacity);
    this.columnOf = new Int32Array(capacity);
    this.value = new Float64Array(capacity);
    this.rows = new Lines(rows, this.columnOf);
    this.columns = new Lines(columns, this.rowOf);
    for (let j = 0; j < columns; j++) this.insertColumn(j, start[j], start[j + 1], index, value);
  }

  private insertColumn(column: number, from: number, to: number, index: Int32Array, value: Float64Array): void {
    for (let p = from; p < to; p++) this.insert(index[p], column, value[p]);
  }

  get room(): number {
    return this.value.length - this.nonzeros;
  }

  insert(row: number, column: number, value: number): void {
    let entry = this.spare;
    if (entry === NONE) entry = this.nonzeros;
    else this.spare = this.rows.previous[entry];
    this.nonzeros++;
    this.rowOf[entry] = row;
    this.columnOf[entry] = column;
    this.value[entry] = value;
    this.rows.link(row, entry);
    this.columns.link(column, entry);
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
