import { show } from "../model/input-error.js";
import type { Problem } from "../model/problem.js";
import { lowerBound, upperBound } from "../model/validate.js";
import { resized, roomFor } from "../model/vector.js";
import type { NameTable } from "./name-table.js";
import type { Warnings } from "./parser.js";

const INTEGER = 1;
const LOWER_GIVEN = 2;
const UPPER_GIVEN = 4;
const BINARY = 8;

/** What a file says of each column's bounds and integrality. Where solvers disagree, this follows CPLEX and warns. */
export class ColumnBounds {
  // These grow only when a column is named, which is mostly after the last column is known.
  private lower = new Float64Array(0);
  private upper = new Float64Array(0);
  private flags = new Uint8Array(0);
  private column = 0;
  private readonly subject = (): string => `column ${show(this.names.name(this.column))}`;

  constructor(
    private readonly names: NameTable,
    private readonly warnings: Warnings,
    private readonly line: () => number,
  ) {}

  markInteger(column: number): void {
    this.mark(column, INTEGER);
  }

  /** Integer, and within 0 and 1 as well as any other bounds. */
  markBinary(column: number): void {
    this.mark(column, INTEGER | BINARY);
  }

  setLower(column: number, value: number): void {
    const given = this.mark(column, LOWER_GIVEN);
    const before = this.lower[column];
    this.lower[column] = lowerBound(value, this.subject);
    if (given) this.warnOfSecond("lower", before, this.lower[column]);
  }

  setUpper(column: number, value: number): void {
    const given = this.mark(column, UPPER_GIVEN);
    const before = this.upper[column];
    this.upper[column] = upperBound(value, this.subject);
    if (given) this.warnOfSecond("upper", before, this.upper[column]);
  }

  finish(format: "mps" | "lp"): Pick<Problem, "lower" | "upper" | "integer"> {
    const { size } = this.names;
    if (this.flags.length !== size) this.resize(size);
    const { flags, lower, upper } = this;
    let integer: Uint8Array | null = null;
    for (let j = 0; j < size; j++) {
      if (!(flags[j] & UPPER_GIVEN)) upper[j] = Infinity;
      if (flags[j] & INTEGER) (integer ??= new Uint8Array(size))[j] = 1;
      if (flags[j] & BINARY) {
        lower[j] = Math.max(0, lower[j]);
        upper[j] = Math.min(1, upper[j]);
      } else if (flags[j] === INTEGER && format === "mps") {
        upper[j] = 1;
        this.warn(j, "is integer and has no bounds, so it is taken to be 0 or 1");
      } else if (upper[j] < 0 && !(flags[j] & LOWER_GIVEN)) {
        if (format === "mps") lower[j] = -Infinity;
        this.warn(j, `has only a negative upper bound, so its lower bound is ${lower[j]}`);
      }
    }
    return { lower, upper, integer };
  }

  /** True if the column had the flag already. */
  private mark(column: number, flag: number): boolean {
    if (column >= this.flags.length) this.resize(Math.max(this.names.size, roomFor(this.flags.length)));
    const before = this.flags[(this.column = column)];
    this.flags[column] = before | flag;
    return (before & flag) !== 0;
  }

  /** To free a column and then bound one side is an idiom, and loses nothing. */
  private warnOfSecond(side: string, before: number, value: number): void {
    if (before === value || !Number.isFinite(before)) return;
    const text = (): string =>
      `line ${this.line()}: the ${side} bound of ${this.subject()} is given twice; ${value} replaces ${before}`;
    this.warnings.add("second bound", text);
  }

  private resize(length: number): void {
    this.lower = resized(this.lower.subarray(0, length), length);
    this.upper = resized(this.upper.subarray(0, length), length);
    this.flags = resized(this.flags.subarray(0, length), length);
  }

  private warn(column: number, text: string): void {
    this.column = column;
    this.warnings.add(text, () => `${this.subject()} ${text}`);
  }
}
