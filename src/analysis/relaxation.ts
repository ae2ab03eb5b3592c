import { PROMISED_ACCURACY } from "../check/residuals.js";
import type { Problem } from "../model/problem.js";
import { Triplets } from "../model/triplets.js";
import { SUM_ERROR } from "../model/units.js";
import { boundOf, finiteSides, isOfRow } from "./sides.js";
import type { Solver } from "./solver.js";

/** The choice among equally small relaxations is worth no more work than this. */
const FOR_TIES = { nodeLimit: 200, iterationLimit: 3000 };

/** An amount that is no short decimal is raised by this share. On the very edge, rounding would decide feasibility. */
const MARGIN = 2e-7;

export interface Relaxed {
  /** Each side that must move, and how far. */
  readonly moves: readonly { readonly side: number; readonly amount: number }[];
  readonly least: boolean;
}

/**
 * Moves bounds by the least total that makes a problem feasible. In a network many choices have that total, so a second
 * solve takes the one that moves bounds by the least share of their size, which points at a number that is out of scale.
 */
export function leastRelaxation(given: Problem, solve: Solver): Relaxed | null {
  const problem = uncrossed(given);
  const { rows, columns } = problem.matrix;
  const sides = finiteSides(problem).filter(
    (side) => isOfRow(problem, side) || (boundOf(problem, side) !== 0 && !problem.integer?.[side >> 1]),
  );
  const first = solve(
    elastic(problem, sides, () => 1, Infinity),
    { crossover: true },
  );
  const { status, objective: total } = first.summary;
  // At a limit, only branch and bound leaves a point that is sure to be feasible.
  if (!first.x || total === null || (status !== "optimal" && !problem.integer)) return null;

  const sizes = sides.map((side) => Math.abs(boundOf(problem, side)));
  const smallest = sizes.reduce((least, size) => (size > 0 ? Math.min(least, size) : least), Infinity);
  const weight = (k: number): number => 1 / (1 + sizes[k] / smallest);
  const second = status === "optimal" ? solve(elastic(problem, sides, weight, total), FOR_TIES, first) : null;
  const chosen = second?.x && (problem.integer || second.summary.status === "optimal") ? second.x : first.x;

  const level = new Float64Array(columns + rows);
  const size = new Float64Array(columns + rows);
  level.set(chosen.subarray(0, columns));
  sides.forEach((side, k) => {
    if (!isOfRow(problem, side)) level[side >> 1] += side & 1 ? chosen[columns + k] : -chosen[columns + k];
  });
  const { start, index, value } = problem.matrix;
  for (let j = 0; j < columns; j++) {
    size[j] = Math.abs(level[j]);
    for (let p = start[j]; p < start[j + 1]; p++) {
      level[columns + index[p]] += value[p] * level[j];
      size[columns + index[p]] += Math.abs(value[p] * level[j]);
    }
  }
  // The others are passed by no more than the solve's own tolerance.
  const used = new Set(sides.filter((_, k) => chosen[columns + k] > 0));
  const moves = finiteSides(given).flatMap((side) => {
    const bound = boundOf(given, side);
    const amount = side & 1 ? level[side >> 1] - bound : bound - level[side >> 1];
    const error = SUM_ERROR * size[side >> 1];
    const moved = amount > error && (used.has(side) || bound !== boundOf(problem, side));
    return moved ? { side, amount: roundedUp(amount, error) } : [];
  });
  return { moves, least: status === "optimal" };
}

function roundedUp(amount: number, error: number): number {
  const short = Number(amount.toPrecision(9));
  return Math.abs(short - amount) <= error ? short : Number((amount * (1 + MARGIN)).toPrecision(8));
}

/** Crossed bounds change places, as every value between them costs the same. An integer gets a value to take. */
function uncrossed(problem: Problem): Problem {
  const { lower, upper, rowLower, rowUpper, integer } = problem;
  const low = lower.map((bound, j) => Math.min(bound, upper[j]));
  const high = upper.map((bound, j) => Math.max(bound, lower[j]));
  integer?.forEach((flag, j) => {
    if (!flag || Math.ceil(low[j] - PROMISED_ACCURACY) <= high[j] + PROMISED_ACCURACY) return;
    low[j] = high[j] = Math.round((low[j] + high[j]) / 2);
  });
  return {
    ...problem,
    lower: low,
    upper: high,
    rowLower: rowLower.map((bound, i) => Math.min(bound, rowUpper[i])),
    rowUpper: rowUpper.map((bound, i) => Math.max(bound, rowLower[i])),
  };
}

/**
 * With a new column for the amount of each side, and a last row that limits their sum. A variable passes its bound by
 * a copy of its column, which takes no new row.
 */
function elastic(problem: Problem, sides: readonly number[], weight: (k: number) => number, total: number): Problem {
  const { rows, columns, start, index, value } = problem.matrix;
  const width = columns + sides.length;
  const entries = new Triplets();
  entries.addMatrix(problem.matrix);
  sides.forEach((side, k) => {
    const [j, sign] = [side >> 1, side & 1 ? 1 : -1];
    if (j >= columns) entries.add(j - columns, columns + k, -sign);
    else for (let p = start[j]; p < start[j + 1]; p++) entries.add(index[p], columns + k, sign * value[p]);
    entries.add(rows, columns + k, 1);
  });
  const padded = (values: Float64Array, length: number, filler: number): Float64Array =>
    Float64Array.from({ length }, (_, k) => values[k] ?? filler);
  return {
    offset: 0,
    cost: Float64Array.from({ length: width }, (_, j) => (j < columns ? 0 : weight(j - columns))),
    lower: padded(problem.lower, width, 0),
    upper: padded(problem.upper, width, Infinity),
    rowLower: padded(problem.rowLower, rows + 1, -Infinity),
    rowUpper: padded(problem.rowUpper, rows + 1, total),
    matrix: entries.compress(rows + 1, width),
    hessian: null,
    integer: problem.integer && Uint8Array.from({ length: width }, (_, j) => problem.integer?.[j] ?? 0),
  };
}
