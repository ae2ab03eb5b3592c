/** Compressed columns. Column `j` has entries `start[j]` to `start[j + 1] - 1`, their rows strictly increasing. */
export interface SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly start: Int32Array;
  /** Exactly `start[columns]` long, like `value`. */
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** The columns of the result are sorted whether or not those of `matrix` are. */
export function transpose(matrix: SparseMatrix): SparseMatrix {
  const { rows, columns, start, index, value } = matrix;
  const rowStart = new Int32Array(rows + 1);
  for (let p = 0; p < index.length; p++) rowStart[index[p] + 1]++;
  for (let i = 0; i < rows; i++) rowStart[i + 1] += rowStart[i];
  const next = rowStart.slice(0, rows);
  const rowIndex = new Int32Array(index.length);
  const rowValue = new Float64Array(index.length);
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const q = next[index[p]]++;
      rowIndex[q] = j;
      rowValue[q] = value[p];
    }
  }
  return { rows: columns, columns: rows, start: rowStart, index: rowIndex, value: rowValue };
}

/** `y += factor · A x` */
export function addProduct(matrix: SparseMatrix, x: Float64Array, factor: number, y: Float64Array): void {
  const { columns, start, index, value } = matrix;
  for (let j = 0; j < columns; j++) {
    const xj = factor * x[j];
    if (xj !== 0) for (let p = start[j], end = start[j + 1]; p < end; p++) y[index[p]] += value[p] * xj;
  }
}

/** `x += factor · Aᵀ y` */
export function addTransposedProduct(matrix: SparseMatrix, y: Float64Array, factor: number, x: Float64Array): void {
  const { columns, start, index, value } = matrix;
  for (let j = 0; j < columns; j++) {
    let sum = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) sum += value[p] * y[index[p]];
    x[j] += factor * sum;
  }
}

export function emptyMatrix(rows: number, columns: number): SparseMatrix {
  return { rows, columns, start: new Int32Array(columns + 1), index: new Int32Array(0), value: new Float64Array(0) };
}

/** `[left right]` */
export function appendColumns(left: SparseMatrix, right: SparseMatrix): SparseMatrix {
  const offset = left.index.length;
  const start = new Int32Array(left.columns + right.columns + 1);
  const index = new Int32Array(offset + right.index.length);
  const value = new Float64Array(index.length);
  start.set(left.start);
  for (let j = 0; j <= right.columns; j++) start[left.columns + j] = offset + right.start[j];
  index.set(left.index);
  index.set(right.index, offset);
  value.set(left.value);
  value.set(right.value, offset);
  return { rows: left.rows, columns: left.columns + right.columns, start, index, value };
}

export function diagonalOf({ columns, start, index, value }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(columns);
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) if (index[p] === j) diagonal[j] = value[p];
  }
  return diagonal;
}

export function isDiagonal({ columns, start, index }: SparseMatrix): boolean {
  for (let j = 0; j < columns; j++) for (let p = start[j]; p < start[j + 1]; p++) if (index[p] !== j) return false;
  return true;
}

export function largestInRows({ rows, index, value }: SparseMatrix): Float64Array {
  const largest = new Float64Array(rows);
  for (let p = 0; p < index.length; p++) largest[index[p]] = Math.max(largest[index[p]], Math.abs(value[p]));
  return largest;
}
