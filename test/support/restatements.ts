import { dot, type Interval } from "./dense-problem.js";
import type { Generated } from "./generators.js";
import type { Random } from "./random.js";

/** With `x = column · x' − shift`, each row times `row`, and the objective times `cost` plus `constant`. */
export interface Restatement {
  cost?: number;
  constant?: number;
  shift?: (bounds: Interval) => number;
  column?: (random: Random) => number;
  row?: (random: Random) => number;
}

const anyUnit = (random: Random): number => 10 ** random.integer(-5, 5);

export const RESTATEMENTS: Record<string, Restatement> = {
  "tiny costs": { cost: 1e-13 },
  "huge costs": { cost: 1e8 },
  "tiny quantities": { column: () => 1e10, row: () => 1e-10 },
  "huge quantities": { column: () => 1e-6, row: () => 1e6 },
  "mixed units": { column: anyUnit, row: anyUnit, cost: 1e-7 },
  "a large constant": { constant: 1e14 },
  "a distant origin": { shift: ([lower]) => (lower > -Infinity ? 1e5 : 0) },
  "a distant origin on the other side": { shift: ([, upper]) => (upper < Infinity ? -1e5 : 0) },
};

/** The same problem in other units, and the way from its values back to the original's. */
export function restated(random: Random, lp: Generated, restatement: Restatement) {
  const { cost = 1, constant = 0, shift = () => 0, column = () => 1, row = () => 1 } = restatement;
  const columns = lp.cost.map(() => column(random));
  const rows = lp.rows.map(() => row(random));
  const shifts = lp.bounds.map(shift);
  const moved = ([lower, upper]: Interval, by: number, factor: number): Interval => [
    (lower + by) * factor,
    (upper + by) * factor,
  ];
  const problem: Generated = {
    offset: constant,
    cost: lp.cost.map((c, j) => cost * columns[j] * (c - (lp.hessian ? dot(lp.hessian[j], shifts) : 0))),
    hessian: lp.hessian?.map((line, i) => line.map((q, j) => cost * q * (columns[i] * columns[j]))),
    rows: lp.rows.map((line, i) => line.map((a, j) => a * rows[i] * columns[j])),
    sides: lp.sides.map((side, i) => moved(side, dot(lp.rows[i], shifts), rows[i])),
    bounds: lp.bounds.map((bounds, j) => moved(bounds, shifts[j], 1 / columns[j])),
  };
  return { problem, back: (values: Float64Array) => Array.from(values, (x, j) => x * columns[j] - shifts[j]) };
}
