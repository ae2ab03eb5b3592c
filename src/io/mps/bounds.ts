import { show } from "../../model/input-error.js";
import { INFINITE_BOUND, type Problem } from "../../model/problem.js";
import { lowerBound, upperBound } from "../../model/validate.js";
import { Vector } from "../../model/vector.js";
import type { ColumnBounds } from "../column-bounds.js";
import type { NameTable } from "../name-table.js";
import { keyword } from "./line.js";

const [LESS, GREATER] = ["L", "G"].map(keyword);
const [UP, LO, FX, UI, LI, FR, MI, PL, BV] = "UP LO FX UI LI FR MI PL BV".split(" ").map(keyword);

/** The bounds of a row from its right-hand side and its range, which is NaN if there is none. */
export function rangedBounds(kind: number, rhs: number, range: number): [number, number] {
  if (Number.isNaN(range)) return [kind === LESS ? -Infinity : rhs, kind === GREATER ? Infinity : rhs];
  const width = Math.abs(range) < INFINITE_BOUND ? Math.abs(range) : Infinity;
  return kind === LESS || (kind !== GREATER && range < 0) ? [rhs - width, rhs] : [rhs, rhs + width];
}

/** What ROWS, RHS and RANGES say of each row. */
export class RowBounds {
  private readonly kind = new Vector();
  private readonly rhs = new Vector();
  private readonly range = new Vector();

  add(kind: number): void {
    this.kind.push(kind);
    this.rhs.push(NaN);
    this.range.push(NaN);
  }

  /** False if this replaces another value. */
  set(range: boolean, row: number, value: number): boolean {
    const values = range ? this.range : this.rhs;
    const before = values.get(row);
    values.set(row, value);
    return Number.isNaN(before) || before === value;
  }

  finish(names: NameTable): Pick<Problem, "rowLower" | "rowUpper"> {
    const rowLower = new Float64Array(names.size);
    const rowUpper = new Float64Array(names.size);
    let i = 0;
    const subject = (): string => `row ${show(names.name(i))}`;
    for (; i < names.size; i++) {
      const bounds = rangedBounds(this.kind.get(i), this.rhs.get(i) || 0, this.range.get(i));
      rowLower[i] = lowerBound(bounds[0], subject);
      rowUpper[i] = upperBound(bounds[1], subject);
    }
    return { rowLower, rowUpper };
  }
}

/** Whether a type of bound comes with a number; undefined for an unknown type. */
export function boundNeedsValue(kind: number): boolean | undefined {
  if (kind === UP || kind === LO || kind === FX || kind === UI || kind === LI) return true;
  if (kind === FR || kind === MI || kind === PL || kind === BV) return false;
  return undefined;
}

export function applyBound(bounds: ColumnBounds, kind: number, column: number, value: number): void {
  if (kind === LO || kind === LI || kind === FX) bounds.setLower(column, value);
  if (kind === UP || kind === UI || kind === FX) bounds.setUpper(column, value);
  if (kind === FR || kind === MI || kind === BV) bounds.setLower(column, kind === BV ? 0 : -Infinity);
  if (kind === FR || kind === PL || kind === BV) bounds.setUpper(column, kind === BV ? 1 : Infinity);
  if (kind === BV || kind === UI || kind === LI) bounds.markInteger(column);
}
