import { NONE } from "../linked-matrix.js";
import { CONTRADICTION, HUGE_BOUND } from "../tolerances.js";
import { WorkList } from "../work-list.js";
import type { Workspace } from "../workspace.js";
import { fixColumn } from "./fixed-column.js";

/** Bounds can creep along a cycle for ever, so the search may read the matrix only this many times. */
const READINGS = 4;
/** A bound that moves by less than this share is not worth handing on. */
const LEAST_GAIN = 1e-3;

/**
 * Bounds on the row duals, at `2i` on `y_i` from above and at `2i + 1` on `−y_i` from above. A column without an upper
 * bound has `aᵀy ≤ c`, and one without a lower bound `aᵀy ≥ c`: each bounds a dual by the bounds of its others.
 */
class PropagatedBounds {
  readonly bound: Float64Array;
  /** The columns that have had a part in some bound. */
  readonly proves: Uint8Array;
  private readonly queue: WorkList;
  private budget: number;

  constructor(private readonly work: Workspace) {
    const { rows, columns, nonzeros } = work.matrix;
    this.bound = work.arena.float64(2 * rows.count);
    for (let i = 0; i < rows.count; i++) {
      this.bound[2 * i] = work.rowLower[i] === -Infinity ? 0 : Infinity;
      this.bound[2 * i + 1] = work.rowUpper[i] === Infinity ? 0 : Infinity;
    }
    this.proves = work.arena.uint8(columns.count);
    this.queue = new WorkList(columns.count, work.arena);
    this.budget = READINGS * nonzeros;
  }

  propagate(): void {
    const { queue, work } = this;
    const { lower, upper, kind } = work;
    const { size } = work.matrix.columns;
    while (queue.length > 0 && this.budget > 0) {
      const column = queue.take();
      if (size[column] === 0 || kind[column] !== 0) continue;
      if (upper[column] === Infinity) this.deriveFrom(column, 1);
      if (lower[column] === -Infinity) this.deriveFrom(column, -1);
    }
  }

  /** From `sign · aᵀy ≤ sign · c`. */
  private deriveFrom(column: number, sign: number): void {
    const { bound, work } = this;
    const { columns, rowOf, value } = work.matrix;
    this.budget -= columns.size[column];
    let room = sign * work.cost[column];
    let unlimited = NONE;
    for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) {
      const term = Math.abs(value[p]) * bound[2 * rowOf[p] + (sign * value[p] > 0 ? 1 : 0)];
      if (term < Infinity) room += term;
      else if (unlimited === NONE) unlimited = p;
      else return;
    }
    for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) {
      if (unlimited !== NONE && p !== unlimited) continue;
      const slot = 2 * rowOf[p] + (sign * value[p] > 0 ? 0 : 1);
      const implied = room / Math.abs(value[p]) - (p === unlimited ? 0 : bound[slot ^ 1]);
      if (implied + LEAST_GAIN * Math.abs(implied) < bound[slot] && Math.abs(implied) < HUGE_BOUND) {
        this.tighten(slot, implied);
        this.proves[column] = 1;
      }
    }
  }

  private tighten(slot: number, value: number): void {
    const { rows, columnOf } = this.work.matrix;
    const row = slot >> 1;
    this.bound[slot] = value;
    this.budget -= rows.size[row];
    for (let p = rows.first[row]; p !== NONE; p = rows.next[p]) this.queue.add(columnOf[p]);
  }

  /** Whether `sign` times the column's reduced cost cannot be negative. */
  dominates(column: number, sign: number): boolean {
    const { columns, rowOf, value } = this.work.matrix;
    let margin = sign * this.work.cost[column];
    for (let p = columns.first[column]; p !== NONE && margin !== -Infinity; p = columns.next[p]) {
      margin -= Math.abs(value[p]) * this.bound[2 * rowOf[p] + (sign * value[p] > 0 ? 0 : 1)];
    }
    return margin >= 0;
  }
}

/**
 * As `fixDominatedColumns`, with bounds that are handed on from column to column. A column that proves a bound stays,
 * so the feasible duals remain as they were. An integer model has no check of its duals to catch a rounding error, and
 * is left alone.
 */
export function fixByPropagatedDuals(work: Workspace): void {
  if (work.absolute) return;
  const { columns, nonzeros } = work.matrix;
  const bounds = new PropagatedBounds(work);
  work.spend(nonzeros);
  bounds.propagate();
  const { bound } = bounds;
  if (!bounds.proves.includes(1)) return;
  for (let slot = 0; slot < bound.length; slot += 2) if (bound[slot] + bound[slot + 1] < -CONTRADICTION) return;
  work.spend(nonzeros);
  for (let j = 0; j < columns.count; j++) {
    if (columns.size[j] === 0 || work.kind[j] !== 0 || bounds.proves[j] === 1) continue;
    if (Math.abs(work.lower[j]) < HUGE_BOUND && bounds.dominates(j, 1)) fixColumn(work, j, work.lower[j]);
    else if (Math.abs(work.upper[j]) < HUGE_BOUND && bounds.dominates(j, -1)) fixColumn(work, j, work.upper[j]);
  }
}
