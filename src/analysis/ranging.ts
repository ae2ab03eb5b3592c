import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import type { Range } from "../result/findings.js";
import type { Basis } from "../run/outcome.js";
import { DOWN, EITHER, STILL, Tableau, UP } from "../simplex/tableau.js";
import { loadBasis } from "../simplex/translate.js";

/** A smaller entry of the scaled tableau is taken for rounding error. */
const SMALLEST_ENTRY = 1e-11;

/** `cost` over the columns; `lower` and `upper` over the columns and then the rows. */
export interface Ranges {
  readonly cost: Range[];
  readonly lower: Range[];
  readonly upper: Range[];
}

/** The range of each cost and each bound over which an optimal basis stays so. Each takes a ratio test. */
export function rangesOf(problem: Problem, basis: Basis, run: Run): Ranges {
  const tableau = new Tableau(problem, run);
  try {
    // The simplex methods leave out huge bounds, which count here.
    tableau.lower.set(tableau.trueLower);
    tableau.upper.set(tableau.trueUpper);
    loadBasis(tableau, basis);
    tableau.computePrimal();
    tableau.refinePrimal();
    tableau.computeDual(2);
    const { n, size, scaling } = tableau;
    const ranges: Ranges = { cost: [], lower: [], upper: [] };
    for (let j = 0; j < size; j++) {
      run.limits.pollAt(j);
      const unit = scaling.unit[j];
      if (j < n) {
        const [down, up] = costSteps(tableau, j);
        const perStep = scaling.costUnit / unit;
        ranges.cost.push([problem.cost[j] + down * perStep, problem.cost[j] + up * perStep]);
      }
      // A row's variable is minus its activity.
      const stated = ([from, to]: Range): Range =>
        j < n ? [from * unit + 0, to * unit + 0] : [0 - to * unit, 0 - from * unit];
      const [lower, upper] = boundRanges(tableau, j);
      ranges.lower.push(stated(j < n ? lower : upper));
      ranges.upper.push(stated(j < n ? upper : lower));
    }
    return ranges;
  } finally {
    tableau.release();
  }
}

/** How far a cost can fall and rise before some reduced cost has the wrong sign. */
function costSteps(tableau: Tableau, j: number): Range {
  const { move, d, position } = tableau;
  let [down, up] = [-Infinity, Infinity];
  /** The reduced cost of `k` changes by `rate` times the step. */
  const keepSign = (k: number, rate: number): void => {
    if (move[k] === STILL || Math.abs(rate) < SMALLEST_ENTRY) return;
    const step = move[k] === EITHER ? 0 : Math.max(0, move[k] * d[k]) / Math.abs(rate);
    if (move[k] === EITHER || move[k] * rate > 0) down = Math.max(down, -step);
    if (move[k] === EITHER || move[k] * rate < 0) up = Math.min(up, step);
  };
  if (position[j] < 0) {
    keepSign(j, 1);
  } else {
    tableau.computeRow(position[j]);
    const { values, index, count } = tableau.row;
    for (let k = 0; k < count; k++) keepSign(index[k], -values[index[k]]);
  }
  return [down, up];
}

/** A bound that is not active can come as far as the value. An active one can move until a basic variable meets a bound. */
function boundRanges(tableau: Tableau, j: number): [lower: Range, upper: Range] {
  const { x, lower, upper, move, position, basic, column } = tableau;
  const at = Math.min(Math.max(x[j], lower[j]), upper[j]);
  const fixed = lower[j] === upper[j];
  if (position[j] >= 0 || move[j] === EITHER) {
    return fixed
      ? [
          [at, at],
          [at, at],
        ]
      : [
          [-Infinity, at],
          [at, Infinity],
        ];
  }
  tableau.factor.solveColumn(j, column);
  let [down, up] = [Infinity, Infinity];
  for (let k = 0; k < column.count; k++) {
    const rate = -column.values[column.index[k]];
    if (Math.abs(rate) < SMALLEST_ENTRY) continue;
    const b = basic[column.index[k]];
    const [below, above] = [Math.max(0, x[b] - lower[b]), Math.max(0, upper[b] - x[b])];
    up = Math.min(up, (rate > 0 ? above : below) / Math.abs(rate));
    down = Math.min(down, (rate > 0 ? below : above) / Math.abs(rate));
  }
  const [from, to] = [at - down, at + up];
  return [
    move[j] === DOWN ? [-Infinity, at] : [from, fixed ? to : Math.min(to, upper[j])],
    move[j] === UP ? [at, Infinity] : [fixed ? from : Math.max(from, lower[j]), to],
  ];
}
