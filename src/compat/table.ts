import { InputError, show } from "../model/input-error.js";
import { type ModelData, oriented, type Sense } from "../model/model-data.js";
import { INFINITE_BOUND } from "../model/problem.js";
import { Triplets } from "../model/triplets.js";

/** The bounds on the total of one attribute. */
export interface Total {
  readonly equal?: number;
  readonly min?: number;
  readonly max?: number;
}

/** Both packages compute with whatever they are given, so a number in a string works there, and an empty one is 0. */
function numberOf(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" || typeof value === "boolean" ? Number(value) : NaN;
}

function boundOf(value: unknown, absent: number, key: unknown): number {
  if (value === undefined || value === null) return absent;
  const bound = numberOf(value);
  if (Math.abs(bound) < INFINITE_BOUND) return bound;
  if (bound * absent > 0) return absent;
  throw new InputError(`the constraint ${show(key)} cannot have the bound ${show(value)}`);
}

/** `equal` overrides `min` and `max`. */
export function intervalOf(total: Total, key: unknown): [lower: number, upper: number] {
  if (typeof total !== "object" || total === null) {
    throw new InputError(`the constraint ${show(key)} must be an object with min, max or equal, not ${show(total)}`);
  }
  return [boundOf(total.equal ?? total.min, -Infinity, key), boundOf(total.equal ?? total.max, Infinity, key)];
}

export function coefficientOf(value: unknown, attribute: unknown, variable: unknown): number {
  const coefficient = numberOf(value ?? 0);
  if (Number.isFinite(coefficient)) return coefficient;
  throw new InputError(
    `${show(attribute)} of the variable ${show(variable)} must be a finite number, not ${show(value)}`,
  );
}

export function requireObject(value: unknown, what: string): void {
  if (typeof value !== "object" || value === null)
    throw new InputError(`${what} must be an object, not ${show(value)}`);
}

function packed(values: readonly number[]): Float64Array {
  const array = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) array[k] = values[k];
  return array;
}

/** Collects a problem whose columns are lists of attributes, some of which have bounded totals. */
export class Table {
  readonly rowKeys: unknown[] = [];
  readonly columnKeys: unknown[] = [];
  private readonly rowOf = new Map<unknown, number>();
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly cost: number[] = [];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];
  private readonly integers: number[] = [];
  private readonly entries = new Triplets();

  constructor(
    private readonly sense: Sense,
    private readonly objective: unknown,
  ) {}

  /** Bounds the total of an attribute, or tightens its bounds. Returns its row. */
  bound(key: unknown, lower: number, upper: number): number {
    const row = this.rowOf.get(key) ?? this.rowKeys.push(key) - 1;
    this.rowOf.set(key, row);
    this.rowLower[row] = Math.max(lower, this.rowLower[row] ?? lower);
    this.rowUpper[row] = Math.min(upper, this.rowUpper[row] ?? upper);
    return row;
  }

  /** Starts the column that the setters fill. */
  addColumn(key: unknown, lower: number, upper: number, integer: boolean): void {
    if (integer) this.integers.push(this.columnKeys.length);
    this.columnKeys.push(key);
    this.cost.push(0);
    this.lower.push(lower);
    this.upper.push(upper);
  }

  /** Each attribute of a column is set at most once. Those that nothing refers to may hold anything. */
  set(attribute: unknown, value: unknown): void {
    const row = this.rowOf.get(attribute);
    if (row === undefined && attribute !== this.objective) return;
    const column = this.columnKeys.length - 1;
    const coefficient = coefficientOf(value, attribute, this.columnKeys[column]);
    if (attribute === this.objective) this.cost[column] = oriented(this.sense, coefficient);
    if (row !== undefined && coefficient !== 0) this.entries.add(row, column, coefficient);
  }

  /** Sets a coefficient in an attribute's row, and not in the objective. */
  setInRow(attribute: unknown, coefficient: number): void {
    this.entries.add(this.bound(attribute, -Infinity, Infinity), this.columnKeys.length - 1, coefficient);
  }

  setAll(attributes: Readonly<Record<string, unknown>>): void {
    if (typeof attributes !== "object" || attributes === null) {
      requireObject(attributes, `the variable ${show(this.columnKeys.at(-1))}`);
    }
    for (const attribute of Object.keys(attributes)) this.set(attribute, attributes[attribute]);
  }

  toData(): ModelData {
    const columns = this.columnKeys.length;
    const integer = this.integers.length > 0 ? new Uint8Array(columns) : null;
    if (integer) for (const column of this.integers) integer[column] = 1;
    const problem = {
      offset: 0,
      cost: packed(this.cost),
      lower: packed(this.lower),
      upper: packed(this.upper),
      rowLower: packed(this.rowLower),
      rowUpper: packed(this.rowUpper),
      matrix: this.entries.compress(this.rowKeys.length, columns),
      hessian: null,
      integer,
    };
    return { name: "", sense: this.sense, problem, columnNames: null, rowNames: null, warnings: [] };
  }
}
