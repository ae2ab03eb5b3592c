import { NONE } from "../linked-matrix.js";
import { CONTRADICTION, HUGE_BOUND } from "../tolerances.js";
import { QUADRATIC, type Workspace } from "../workspace.js";
import { fixByPropagatedDuals } from "./dual-propagation.js";
import { fixColumn } from "./fixed-column.js";

const SEVERAL = -2;

/**
 * Bounds on the row duals, at `2i` on `y_i` from above and at `2i + 1` on `−y_i` from above. Each follows from the
 * duals' signs and at most one column, whose infinite bound settles the sign of its reduced cost.
 */
class DualBounds {
  /** Whether any bound is tighter than the signs, with which alone dual fixing has done all there is. */
  informative = false;
  private readonly bySign: Float64Array;
  private readonly implied: Float64Array;
  private readonly source: Int32Array;

  constructor(private readonly work: Workspace) {
    const { rows, columns } = work.matrix;
    this.bySign = work.arena.float64(2 * rows.count);
    for (let i = 0; i < rows.count; i++) {
      if (work.rowLower[i] !== -Infinity) this.bySign[2 * i] = Infinity;
      if (work.rowUpper[i] !== Infinity) this.bySign[2 * i + 1] = Infinity;
    }
    this.implied = work.arena.copy(this.bySign);
    this.source = work.arena.int32(2 * rows.count).fill(NONE);
    for (let j = 0; j < columns.count; j++) {
      if (columns.size[j] === 0 || work.kind[j] !== 0) continue;
      work.spend(columns.size[j]);
      if (work.upper[j] === Infinity) this.deriveFrom(j, 1);
      if (work.lower[j] === -Infinity) this.deriveFrom(j, -1);
    }
  }

  /** The one entry of `sign · aᵀy` whose term the signs let be negative, `NONE`, or `SEVERAL`. */
  private unlimitedEntry(column: number, sign: number): number {
    const { columns, rowOf, value } = this.work.matrix;
    let unlimited = NONE;
    for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) {
      if (this.bySign[2 * rowOf[p] + (sign * value[p] > 0 ? 1 : 0)] === 0) continue;
      if (unlimited !== NONE) return SEVERAL;
      unlimited = p;
    }
    return unlimited;
  }

  /** From `sign · aᵀy ≤ sign · c`. */
  private deriveFrom(column: number, sign: number): void {
    const { columns, rowOf, value } = this.work.matrix;
    const unlimited = this.unlimitedEntry(column, sign);
    if (unlimited === SEVERAL) return;
    for (let p = columns.first[column]; p !== NONE; p = columns.next[p]) {
      if (unlimited !== NONE && p !== unlimited) continue;
      const slot = 2 * rowOf[p] + (sign * value[p] > 0 ? 0 : 1);
      const bound = (sign * this.work.cost[column]) / Math.abs(value[p]);
      if (bound >= this.implied[slot]) continue;
      this.implied[slot] = bound;
      this.source[slot] = column;
      this.informative = true;
    }
  }

  /** The bound in a slot that holds without column `ignored` and those that have been removed. */
  private at(slot: number, ignored: number): number {
    const source = this.source[slot];
    return source === NONE || source === ignored || this.work.columnGone[source]
      ? this.bySign[slot]
      : this.implied[slot];
  }

  /**
   * Holds a row at its upper bound (`slot` even) or its lower if the slot's bound is negative. That frees the dual's
   * sign, so no later proof may rest on it.
   */
  holdIfActive(slot: number): void {
    const { work } = this;
    const row = slot >> 1;
    const side = slot & 1 ? work.rowLower[row] : work.rowUpper[row];
    if (!(this.at(slot, NONE) < -CONTRADICTION) || !Number.isFinite(side) || work.isEquation(row)) return;
    const column = this.source[slot];
    const entry = this.unlimitedEntry(column, -Math.sign(work.cost[column]));
    if (entry < 0 || work.matrix.rowOf[entry] !== row) return;
    work.setRowBounds(row, side, side);
    this.bySign.fill(Infinity, 2 * row, 2 * row + 2);
  }

  /** Whether the other columns see to it that `sign` times this one's reduced cost is not negative. */
  dominates(column: number, sign: number): boolean {
    const { columns, rowOf, value } = this.work.matrix;
    let margin = sign * this.work.cost[column];
    const noise = this.work.noise(Math.abs(margin));
    for (let p = columns.first[column]; p !== NONE && margin !== -Infinity; p = columns.next[p]) {
      margin -= Math.abs(value[p]) * this.at(2 * rowOf[p] + (sign * value[p] > 0 ? 0 : 1), column);
    }
    return margin >= -noise;
  }
}

/**
 * Fixes the columns whose reduced cost has one sign for all feasible duals, and holds as equations the rows whose dual
 * cannot be zero. The columns that prove it stay, so the restored duals have those signs.
 */
export function fixDominatedColumns(work: Workspace): void {
  const { rows, columns } = work.matrix;
  const bounds = new DualBounds(work);
  if (!bounds.informative) return;
  for (let j = 0; j < columns.count; j++) {
    if (columns.size[j] === 0 || work.kind[j] & QUADRATIC) continue;
    work.spend(columns.size[j]);
    if (Math.abs(work.lower[j]) < HUGE_BOUND && bounds.dominates(j, 1)) fixColumn(work, j, work.lower[j]);
    else if (Math.abs(work.upper[j]) < HUGE_BOUND && bounds.dominates(j, -1)) fixColumn(work, j, work.upper[j]);
  }
  for (let slot = 0; slot < 2 * rows.count; slot++) bounds.holdIfActive(slot);
  fixByPropagatedDuals(work);
}
