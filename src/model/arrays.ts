import { InputError, show } from "./input-error.js";
import { type ModelData, orientedProblem, type Sense, unlessEmpty } from "./model-data.js";
import { Names, type PackedNames } from "./names.js";
import type { Problem } from "./problem.js";
import type { SparseMatrix } from "./sparse-matrix.js";
import { Triplets } from "./triplets.js";
import { checkFields, finiteNumber, isList, lowerBound, type Subject, upperBound } from "./validate.js";

export interface ModelOptions {
  /** @defaultValue `""` */
  readonly name?: string;
  /** @defaultValue `"minimize"` */
  readonly sense?: Sense;
  /** A constant added to the objective. @defaultValue `0` */
  readonly offset?: number;
}

/**
 * A sparse matrix by columns. Column `j` has the entries `start[j]` to `start[j + 1] - 1`, each with its row in `index`
 * and its `value`. Rows may come in any order, and entries in the same place are summed.
 */
export interface CompressedColumns {
  readonly start: ArrayLike<number>;
  readonly index: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

/** `offset + costᵀx + ½xᵀ·hessian·x` subject to `rowLower ≤ matrix·x ≤ rowUpper` and `lower ≤ x ≤ upper`. */
export interface ModelArrays extends ModelOptions {
  readonly cost: ArrayLike<number>;
  /** @defaultValue 0 for every column */
  readonly lower?: ArrayLike<number>;
  /** @defaultValue `Infinity` for every column */
  readonly upper?: ArrayLike<number>;
  /** @defaultValue `-Infinity` for every row */
  readonly rowLower?: ArrayLike<number>;
  /** @defaultValue `Infinity` for every row */
  readonly rowUpper?: ArrayLike<number>;
  readonly matrix: CompressedColumns;
  /** Symmetric, with both triangles given. */
  readonly hessian?: CompressedColumns;
  /** `true` or 1 for an integer column. */
  readonly integer?: ArrayLike<boolean | number>;
  /** @defaultValue `x0`, `x1`, … */
  readonly columnNames?: readonly string[];
  /** @defaultValue `c0`, `c1`, … */
  readonly rowNames?: readonly string[];
}

/** With every field but those of a quadratic objective and of integer columns, which only such a model has. */
export type FullArrays = Required<Omit<ModelArrays, "hessian" | "integer">> & Pick<ModelArrays, "hessian" | "integer">;

export const OPTION_FIELDS = ["name", "sense", "offset"];
const VECTOR_FIELDS = ["cost", "lower", "upper", "rowLower", "rowUpper", "integer", "columnNames", "rowNames"];
const ARRAY_FIELDS = [...OPTION_FIELDS, ...VECTOR_FIELDS, "matrix", "hessian"];

/** Mirrored entries may differ by this fraction, which is rounding in the product that made them. */
const ASYMMETRY = 1e-12;

export function checkedOptions({ name = "", sense = "minimize", offset = 0 }: ModelOptions): Required<ModelOptions> {
  if (typeof name !== "string") throw new InputError(`the model's name must be a string, not ${show(name)}`);
  if (sense !== "minimize" && sense !== "maximize") {
    throw new InputError(`the sense must be "minimize" or "maximize", not ${show(sense)}`);
  }
  return { name, sense, offset: finiteNumber(offset, () => "the offset") };
}

/** Validates and copies. */
export function dataFromArrays(arrays: ModelArrays): ModelData {
  checkFields(arrays, ARRAY_FIELDS, () => "the model's arrays");
  const { name, sense, offset } = checkedOptions(arrays);
  const columns = lengthOf(arrays.cost, "cost");
  const rowBounds = arrays.rowLower ?? arrays.rowUpper ?? [];
  const rows = lengthOf(rowBounds, arrays.rowLower ? "rowLower" : "rowUpper");
  const columnNames = checkedNames(arrays.columnNames, "columnNames", "variable", columns);
  const rowNames = checkedNames(arrays.rowNames, "rowNames", "constraint", rows);
  const column = (j: number): string => new Names("variable", columns, columnNames).describe(j);
  const row = (i: number): string => new Names("constraint", rows, rowNames).describe(i);
  const problem: Problem = {
    offset,
    cost: vector(arrays.cost, "cost", columns, 0, finiteNumber, (j) => `the cost of ${column(j)}`),
    lower: vector(arrays.lower, "lower", columns, 0, lowerBound, column),
    upper: vector(arrays.upper, "upper", columns, Infinity, upperBound, column),
    rowLower: vector(arrays.rowLower, "rowLower", rows, -Infinity, lowerBound, row),
    rowUpper: vector(arrays.rowUpper, "rowUpper", rows, Infinity, upperBound, row),
    matrix: checkedMatrix(arrays.matrix, "matrix", rows, columns),
    hessian: arrays.hessian ? symmetric(checkedMatrix(arrays.hessian, "hessian", columns, columns), column) : null,
    integer: checkedIntegers(arrays.integer, columns),
  };
  return { name, sense, problem: orientedProblem(sense, problem), columnNames, rowNames, warnings: [] };
}

export function copiedArrays(problem: Problem): Omit<FullArrays, "name" | "sense" | "columnNames" | "rowNames"> {
  const { offset, cost, lower, upper, rowLower, rowUpper, matrix, hessian, integer } = problem;
  const copy = ({ start, index, value }: SparseMatrix): CompressedColumns => ({
    start: start.slice(),
    index: index.slice(),
    value: value.slice(),
  });
  return {
    offset,
    cost: cost.slice(),
    lower: lower.slice(),
    upper: upper.slice(),
    rowLower: rowLower.slice(),
    rowUpper: rowUpper.slice(),
    matrix: copy(matrix),
    ...(hessian && { hessian: copy(hessian) }),
    ...(integer && { integer: integer.slice() }),
  };
}

/** Refuses a matrix that is not symmetric, and averages away the rounding in one that is. */
export function symmetric(matrix: SparseMatrix, describe: (column: number) => string): SparseMatrix | null {
  const { columns, start, index, value } = matrix;
  const averaged = value.slice();
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const mirror = entryAt(matrix, j, index[p]);
      if (mirror === value[p]) continue;
      if (Math.abs(value[p] - mirror) > ASYMMETRY * Math.abs(mirror)) {
        const pair = `${describe(index[p])} and ${describe(j)}`;
        throw new InputError(`Q must be symmetric, but for ${pair} it has ${value[p]} one way and ${mirror} the other`);
      }
      averaged[p] = value[p] / 2 + mirror / 2;
    }
  }
  return unlessEmpty({ ...matrix, value: averaged });
}

function entryAt({ start, index, value }: SparseMatrix, row: number, column: number): number {
  for (let low = start[column], high = start[column + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (index[middle] === row) return value[middle];
    if (index[middle] < row) low = middle + 1;
    else high = middle;
  }
  return 0;
}

function lengthOf(array: unknown, field: string, expected?: number): number {
  if (!isList(array)) throw new InputError(`${field} must be an array, not ${show(array)}`);
  const { length } = array;
  if (expected !== undefined && length !== expected) {
    throw new InputError(`${field} must have ${expected} entries, not ${length}`);
  }
  return length;
}

function vector(
  source: ArrayLike<number> | undefined,
  field: string,
  length: number,
  fallback: number,
  check: (value: unknown, subject: Subject) => number,
  describe: (position: number) => string,
): Float64Array {
  const values = new Float64Array(length);
  if (source === undefined) return values.fill(fallback);
  lengthOf(source, field, length);
  let k = 0;
  const subject = (): string => describe(k);
  for (; k < length; k++) values[k] = check(source[k], subject);
  return values;
}

function checkedMatrix(source: CompressedColumns, field: string, rows: number, columns: number): SparseMatrix {
  const { start, index, value } = source ?? {};
  lengthOf(start, `${field}.start`, columns + 1);
  const count = lengthOf(index, `${field}.index`);
  lengthOf(value, `${field}.value`, count);
  if (start[0] !== 0 || start[columns] !== count) {
    throw new InputError(`${field}.start must run from 0 to ${count}, the length of ${field}.index`);
  }
  const entries = new Triplets();
  let p = 0;
  const subject = (): string => `${field}.value[${p}]`;
  for (let j = 0; j < columns; j++) {
    const end = start[j + 1];
    if (!Number.isInteger(end) || end < p || end > count) {
      throw new InputError(`${field}.start[${j + 1}] must be an integer from ${p} to ${count}, not ${show(end)}`);
    }
    for (; p < end; p++) {
      const i = index[p];
      if (!Number.isInteger(i) || i < 0 || i >= rows) {
        throw new InputError(`${field}.index[${p}] must be one of the ${rows} rows, counted from 0, not ${show(i)}`);
      }
      entries.add(i, j, finiteNumber(value[p], subject));
    }
  }
  return entries.compress(rows, columns);
}

function checkedIntegers(source: ModelArrays["integer"], columns: number): Uint8Array | null {
  if (source === undefined) return null;
  lengthOf(source, "integer", columns);
  const flags = Uint8Array.from(source, (flag, j) => {
    if (typeof flag === "boolean" || flag === 0 || flag === 1) return Number(flag);
    throw new InputError(`integer[${j}] must be true, false, 1 or 0, not ${show(flag)}`);
  });
  return flags.includes(1) ? flags : null;
}

function checkedNames(
  source: readonly string[] | undefined,
  field: string,
  kind: "variable" | "constraint",
  length: number,
): PackedNames {
  if (source === undefined) return null;
  lengthOf(source, field, length);
  const names = new Names(kind);
  for (const name of source) {
    names.checkNew(name);
    names.add(name);
  }
  return names.all();
}
