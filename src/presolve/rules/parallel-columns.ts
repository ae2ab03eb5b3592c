import { forParallelLines } from "../parallel-lines.js";
import type { Solution, Tape } from "../tape.js";
import { HUGE_BOUND } from "../tolerances.js";
import { INTEGER, QUADRATIC, type Workspace } from "../workspace.js";
import { restingValue } from "./dual-fixing.js";
import { fixColumn } from "./fixed-column.js";

/** Two columns that are multiples of each other become one, or the dearer one goes to its bound. */
export function reduceParallelColumns(work: Workspace): void {
  forParallelLines(work, work.matrix.columns, reducePair);
}

function reducePair(work: Workspace, column: number, base: number, ratio: number): void {
  const kinds = work.kind[column] | work.kind[base];
  if (kinds & QUADRATIC) return;
  if (fixIfDominated(work, column, base, ratio) || fixIfDominated(work, base, column, 1 / ratio)) return;
  if (kinds === 0 && work.cancellingSum(work.cost[column], -ratio * work.cost[base]) === 0)
    merge(work, column, base, ratio);
}

/** If `base` can take over any amount of `column` and costs no more, `column` is not needed beyond its bound. */
function fixIfDominated(work: Workspace, column: number, base: number, ratio: number): boolean {
  if (work.kind[base] & INTEGER && !(work.kind[column] & INTEGER && Number.isInteger(ratio))) return false;
  const extraCost = work.cancellingSum(work.cost[column], -ratio * work.cost[base]);
  const baseRises = work.upper[base] === Infinity;
  const baseFalls = work.lower[base] === -Infinity;
  const toLower = extraCost >= 0 && (ratio > 0 ? baseRises : baseFalls) && Math.abs(work.lower[column]) < HUGE_BOUND;
  const toUpper = extraCost <= 0 && (ratio > 0 ? baseFalls : baseRises) && Math.abs(work.upper[column]) < HUGE_BOUND;
  if (toLower || toUpper) fixColumn(work, column, toLower ? work.lower[column] : work.upper[column]);
  return toLower || toUpper;
}

/** `base` comes to stand for `x_base + ratio · x_column`. */
function merge(work: Workspace, column: number, base: number, ratio: number): void {
  const { lower, upper, tape } = work;
  tape.begin(undoMerge).write(column).write(base).write(ratio);
  tape.write(lower[column]).write(upper[column]).write(lower[base]).write(upper[base]);
  work.removeColumn(column);
  work.setBounds(
    base,
    lower[base] + ratio * (ratio > 0 ? lower[column] : upper[column]),
    upper[base] + ratio * (ratio > 0 ? upper[column] : lower[column]),
  );
}

/** Any split within the bounds has the same objectives. */
function undoMerge(tape: Tape, { x, z }: Solution): void {
  const column = tape.readIndex();
  const base = tape.readIndex();
  const ratio = tape.read();
  const lower = tape.read();
  const upper = tape.read();
  const baseAtLower = (x[base] - tape.read()) / ratio;
  const baseAtUpper = (x[base] - tape.read()) / ratio;
  const least = Math.max(lower, Math.min(baseAtLower, baseAtUpper));
  const most = Math.min(upper, Math.max(baseAtLower, baseAtUpper));
  x[column] = Math.min(Math.max(restingValue(least, most), lower), upper);
  x[base] -= ratio * x[column];
  z[column] = ratio * z[base];
}
