import type { Problem } from "../model/problem.js";
import { largestInRows } from "../model/sparse-matrix.js";
import type { Limits } from "../run/limits.js";
import { Activities } from "./activities.js";
import { Arena } from "./arena.js";
import { LinkedMatrix, NONE } from "./linked-matrix.js";
import { NoOptimum } from "./presolved.js";
import { Tape } from "./tape.js";
import {
  CANCELLATION,
  CONTRADICTION,
  INTEGER_CONTRADICTION,
  INTEGER_NOISE,
  isPrecise,
  isSharp,
  PrecisionLost,
} from "./tolerances.js";
import { WorkList } from "./work-list.js";

/** Entries visited between two looks at the limits: about a millisecond. */
const POLL_INTERVAL = 50_000;

/** Kinds of column, as bits. One with neither is continuous and linear, and open to every reduction. */
export const INTEGER = 1;
export const QUADRATIC = 2;

/**
 * The problem as it is being reduced, by original indices. Its methods keep the rows' activities up to date and put
 * whatever they touch on the work lists.
 */
export class Workspace {
  offset: number;
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly matrix: LinkedMatrix;
  readonly kind: Uint8Array;
  readonly rowGone: Uint8Array;
  readonly columnGone: Uint8Array;
  rowsLeft: number;
  columnsLeft: number;
  /** Whether the problem differs from the original. */
  changed = false;

  readonly activities: Activities;
  /** The largest amount that each row's bounds were shifted by, which sets the scale of their rounding error. */
  readonly rowShift: Float64Array;
  readonly rowsToVisit: WorkList;
  readonly columnsToVisit: WorkList;
  readonly tape = new Tape();
  /** Whether this is an integer model, whose rows must hold absolutely and not just beside their largest terms. */
  readonly absolute: boolean;
  readonly arena = new Arena();
  private knownRowScale?: Float64Array;
  private untilPoll = POLL_INTERVAL;

  constructor(
    readonly original: Problem,
    private readonly limits: Limits,
  ) {
    const { arena } = this;
    const { rows, columns, index } = original.matrix;
    requireAllOrdered(original.lower, original.upper);
    requireAllOrdered(original.rowLower, original.rowUpper);
    this.absolute = original.integer !== null;
    this.offset = original.offset;
    this.cost = arena.copy(original.cost);
    this.lower = arena.copy(original.lower);
    this.upper = arena.copy(original.upper);
    this.rowLower = arena.copy(original.rowLower);
    this.rowUpper = arena.copy(original.rowUpper);
    this.matrix = new LinkedMatrix(original.matrix, Math.ceil(1.5 * index.length), arena);
    this.spend(index.length);
    this.kind = arena.uint8(columns);
    this.rowGone = arena.uint8(rows);
    this.columnGone = arena.uint8(columns);
    this.rowsLeft = rows;
    this.columnsLeft = columns;
    this.activities = new Activities(this.matrix, this.lower, this.upper, this.absolute, arena);
    this.rowShift = arena.float64(rows);
    this.rowsToVisit = new WorkList(rows, arena);
    this.columnsToVisit = new WorkList(columns, arena);
    if (original.integer || original.hessian) for (let j = 0; j < columns; j++) this.classify(j);
  }

  private classify(column: number): void {
    const { hessian, integer } = this.original;
    if (hessian && hessian.start[column + 1] > hessian.start[column]) this.kind[column] |= QUADRATIC;
    if (!integer?.[column]) return;
    this.kind[column] |= INTEGER;
    this.setBounds(column, this.lower[column] - INTEGER_CONTRADICTION, this.upper[column] + INTEGER_CONTRADICTION);
  }

  /** The largest magnitude among each row's original entries. */
  get rowScale(): Float64Array {
    return (this.knownRowScale ??= largestInRows(this.original.matrix));
  }

  /** Accounts for work, and looks at the limits now and then. */
  spend(entries: number): void {
    this.untilPoll -= entries + 1;
    if (this.untilPoll > 0) return;
    this.untilPoll = POLL_INTERVAL;
    this.limits.poll();
  }

  isEquation(row: number): boolean {
    return this.rowLower[row] === this.rowUpper[row];
  }

  /** What is taken for zero beside terms of this size. */
  noise(size: number): number {
    return this.absolute ? Math.min(CANCELLATION * size, INTEGER_NOISE) : CANCELLATION * size;
  }

  /** `a + b`, or zero if nothing but noise is left of it. */
  cancellingSum(a: number, b: number): number {
    const sum = a + b;
    return Math.abs(sum) < this.noise(Math.abs(b)) ? 0 : sum;
  }

  isPreciseProduct(a: number, b: number): boolean {
    return !this.absolute || isPrecise(a, b, a * b);
  }

  /** Whether `base + a · b` is precise enough for a row's bound or entry. */
  isPreciseUpdate(base: number, a: number, b: number): boolean {
    return !this.absolute || (isSharp(base) && isPrecise(a, b, a * b) && isPrecise(base, a * b, base + a * b));
  }

  /** How far rounding alone may have moved a row's activity from `bound`, one of its bounds. */
  rowNoise(row: number, bound: number): number {
    return this.noise(this.rowShift[row] + Math.abs(bound));
  }

  /** Whether a row's activity passes `bound`, one of its bounds, by an `excess` that no tolerance explains. */
  contradicts(row: number, bound: number, excess: number): boolean {
    const size = this.rowShift[row] + Math.abs(bound);
    return excess > (this.absolute ? INTEGER_CONTRADICTION + 2 * Number.EPSILON * size : CONTRADICTION * (1 + size));
  }

  /** Rounds the bounds of an integer column inwards. */
  setBounds(column: number, lower: number, upper: number): void {
    if (this.kind[column] & INTEGER) {
      lower = Math.ceil(lower) + 0;
      upper = Math.floor(upper);
      requireOrdered(lower, upper);
    }
    if (lower === this.lower[column] && upper === this.upper[column]) return;
    this.countColumn(column, -1);
    this.lower[column] = lower;
    this.upper[column] = upper;
    this.countColumn(column, 1);
    this.columnsToVisit.add(column);
    this.changed = true;
  }

  setRowBounds(row: number, lower: number, upper: number): void {
    const { rows, columnOf } = this.matrix;
    const unlocks =
      (lower === -Infinity && this.rowLower[row] !== lower) || (upper === Infinity && this.rowUpper[row] !== upper);
    if (unlocks) for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) this.columnsToVisit.add(columnOf[p]);
    this.rowLower[row] = lower;
    this.rowUpper[row] = upper;
    this.rowsToVisit.add(row);
    this.changed = true;
  }

  /** Adds `a · b` to both bounds of a row. */
  shiftRow(row: number, a: number, b: number): void {
    if (a * b === 0) return;
    this.rowLower[row] = this.updated(this.rowLower[row], a, b);
    this.rowUpper[row] = this.updated(this.rowUpper[row], a, b);
    this.rowShift[row] = Math.max(this.rowShift[row], Math.abs(a * b));
  }

  addToCost(column: number, amount: number): void {
    this.cost[column] = this.cancellingSum(this.cost[column], amount);
    this.columnsToVisit.add(column);
  }

  /** Adds `factor · (a_i x − b_i)`, which is zero for an equation, to the objective. */
  addEquationToCost(row: number, factor: number): void {
    if (factor === 0) return;
    const { rows, columnOf, value } = this.matrix;
    for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) this.addToCost(columnOf[p], factor * value[p]);
    this.offset -= factor * this.rowLower[row];
  }

  /** Adds `a · b` to an entry. */
  addToEntry(row: number, column: number, a: number, b: number): void {
    const { matrix } = this;
    const entry = matrix.find(row, column);
    const sum = this.updated(entry === NONE ? 0 : matrix.value[entry], a, b);
    if (entry !== NONE) this.removeEntry(entry);
    if (sum === 0) return;
    this.countTerm(matrix.insert(row, column, sum), 1);
    this.columnsToVisit.add(column);
  }

  removeEntry(entry: number): void {
    const { matrix } = this;
    const column = matrix.columnOf[entry];
    this.countTerm(entry, -1);
    this.columnsToVisit.add(column);
    matrix.remove(entry);
    this.changed = true;
  }

  removeRow(row: number): void {
    const { matrix } = this;
    const { rows } = matrix;
    this.spend(rows.size[row]);
    for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) {
      this.columnsToVisit.add(matrix.columnOf[p]);
      matrix.remove(p);
    }
    this.rowGone[row] = 1;
    this.rowsLeft--;
    this.changed = true;
  }

  removeColumn(column: number): void {
    const { columns } = this.matrix;
    this.spend(columns.size[column]);
    for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) this.removeEntry(p);
    this.columnGone[column] = 1;
    this.columnsLeft--;
    this.changed = true;
  }

  private updated(base: number, a: number, b: number): number {
    if (Number.isFinite(base) && !this.isPreciseUpdate(base, a, b)) throw new PrecisionLost();
    return this.cancellingSum(base, a * b);
  }

  private countColumn(column: number, sign: number): void {
    const { first, next, size } = this.matrix.columns;
    this.spend(size[column]);
    for (let p = first[column]; p !== NONE; p = next[p]) this.countTerm(p, sign);
  }

  private countTerm(entry: number, sign: number): void {
    this.activities.count(entry, entry + 1, sign);
    this.rowsToVisit.add(this.matrix.rowOf[entry]);
  }
}

function requireOrdered(lower: number, upper: number): void {
  if (lower > upper) throw new NoOptimum("infeasible");
}

function requireAllOrdered(lower: Float64Array, upper: Float64Array): void {
  for (let k = 0; k < lower.length; k++) if (lower[k] > upper[k]) throw new NoOptimum("infeasible");
}
