import type { Problem } from "../model/problem.js";
import { transpose } from "../model/sparse-matrix.js";
import { Triplets } from "../model/triplets.js";
import type { Units } from "../model/units.js";
import { BASIC } from "../run/outcome.js";
import { boundOf, finiteSides, isOfRow } from "./sides.js";
import type { Solver } from "./solver.js";

/** A reduced cost below this share of its terms is the rounding error of their sum. */
const CANCELLED = 1e-11;

/** A side's part in a Farkas certificate. */
export interface Weighted {
  readonly side: number;
  /** Positive. */
  readonly multiplier: number;
  /** The multiplier in the model's own units, over the largest. */
  readonly share: number;
}

/**
 * The sides that a ray over the rows presses on.
 * @param statuses of the columns in a basis that the ray comes from
 */
export function supportOf(problem: Problem, units: Units, y: Float64Array, statuses?: Uint8Array): Weighted[] {
  const { columns, start, index, value } = problem.matrix;
  const support: Weighted[] = [];
  let largest = 0;
  const add = (k: number, z: number, unit: number): void => {
    const side = 2 * k + (z < 0 ? 1 : 0);
    if (z === 0 || !Number.isFinite(boundOf(problem, side))) return;
    support.push({ side, multiplier: Math.abs(z), share: Math.abs(z) * unit });
    largest = Math.max(largest, Math.abs(z) * unit);
  };
  y.forEach((z, i) => add(columns + i, z, units.row[i]));
  for (let j = 0; j < columns; j++) {
    let [z, size] = [0, 0];
    for (let p = start[j]; p < start[j + 1]; p++) {
      z -= value[p] * y[index[p]];
      size += Math.abs(value[p] * y[index[p]]);
    }
    if (statuses?.[j] !== BASIC && Math.abs(z) > CANCELLED * size) add(j, z, units.column[j]);
  }
  return support.map((entry) => ({ ...entry, share: entry.share / largest }));
}

/**
 * An irreducible infeasible set of a linear problem, up to rounding error, from one solve. Such sets are the supports of
 * the extreme Farkas rays (Gleeson and Ryan, 1990), and the duals at a vertex of
 *
 *     minimize t   subject to   rowLower − t·unit ≤ Ax ≤ rowUpper + t·unit,   lower ≤ x ≤ upper
 *
 * are one: that of the set which is violated most, and so is the least in doubt. Null if `t` is not positive.
 */
export function circuitOf(problem: Problem, units: Units, solve: Solver): Weighted[] | null {
  const { rows, columns } = problem.matrix;
  const { start, index, value } = transpose(problem.matrix);
  const sides = finiteSides(problem).filter((side) => isOfRow(problem, side));
  const entries = new Triplets();
  sides.forEach((side, r) => {
    const i = (side >> 1) - columns;
    for (let p = start[i]; p < start[i + 1]; p++) entries.add(r, index[p], value[p]);
    entries.add(r, columns, side & 1 ? -units.row[i] : units.row[i]);
  });
  const withT = (values: Float64Array, last: number): Float64Array => Float64Array.from([...values, last]);
  const { summary, x, y, basis } = solve(
    {
      offset: 0,
      cost: withT(new Float64Array(columns), 1),
      lower: withT(problem.lower, 0),
      upper: withT(problem.upper, Infinity),
      rowLower: Float64Array.from(sides, (side) => (side & 1 ? -Infinity : boundOf(problem, side))),
      rowUpper: Float64Array.from(sides, (side) => (side & 1 ? boundOf(problem, side) : Infinity)),
      matrix: entries.compress(sides.length, columns + 1),
      hessian: null,
      integer: null,
    },
    { crossover: true },
  );
  if (summary.status !== "optimal" || !x || !y || !basis || !(x[columns] > 0)) return null;
  const ray = new Float64Array(rows);
  sides.forEach((side, r) => (ray[(side >> 1) - columns] += y[r]));
  return supportOf(problem, units, ray, basis.columns);
}
