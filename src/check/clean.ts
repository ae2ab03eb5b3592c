import type { Point } from "../model/problem.js";
import { addProduct, addTransposedProduct } from "../model/sparse-matrix.js";
import type { ModelCheck } from "./check.js";
import { project } from "./projection.js";
import { convergedResidual, gradientAt } from "./residuals.js";

/**
 * An interior optimum without its traces, or the point itself if that would cost accuracy. Near the end of the central
 * path `distance · multiplier ≈ μ` for every bound, and the smaller of the two is the one that tends to zero. So a
 * variable nearer to a bound than its reduced cost is large goes onto it, a dual smaller than its row's slack becomes 0,
 * and the other variables make up for the change (Mehrotra and Ye, 1993).
 */
export function cleanOptimum(check: ModelCheck, point: Point, tolerance: number): Point {
  // In the model's own units, nothing larger than the error that is allowed is taken for zero.
  const trace = convergedResidual(tolerance);
  const allowed = Math.max(check.error(point), trace);
  const x = onBounds(check, point, trace);
  const { y, targets } = withoutIdleDuals(check, point, trace);
  project(check.problem, check.units, x, targets, trace);
  return check.error({ x, y }) <= allowed ? { x, y } : point;
}

function onBounds({ problem, units }: ModelCheck, { x, y }: Point, trace: number): Float64Array {
  const { lower, upper } = problem;
  const { column, objective } = units;
  // Each reduced cost makes way for the value.
  const clean = gradientAt(problem, x).slice();
  addTransposedProduct(problem.matrix, y, -1, clean);
  for (let j = 0; j < x.length; j++) {
    const atUpper = upper[j] - x[j] < x[j] - lower[j];
    const distance = (atUpper ? upper[j] - x[j] : x[j] - lower[j]) / column[j];
    const pressure = ((atUpper ? -clean[j] : clean[j]) * column[j]) / objective;
    clean[j] = distance > Math.max(0, Math.min(pressure, trace)) ? x[j] : atUpper ? upper[j] : lower[j];
  }
  return clean;
}

/** `targets` has the activity that each row is to keep or reach, and NaN for a row with room to spare. */
function withoutIdleDuals(
  { problem, units }: ModelCheck,
  point: Point,
  trace: number,
): { y: Float64Array; targets: Float64Array } {
  const { rowLower, rowUpper } = problem;
  const y = point.y.slice();
  const targets = new Float64Array(y.length);
  addProduct(problem.matrix, point.x, 1, targets);
  for (let i = 0; i < y.length; i++) {
    const unit = units.row[i];
    const atUpper = rowUpper[i] - targets[i] < targets[i] - rowLower[i];
    const slack = (atUpper ? rowUpper[i] - targets[i] : targets[i] - rowLower[i]) / unit;
    const dual = (Math.abs(y[i]) * unit) / units.objective;
    if (rowLower[i] < rowUpper[i] && dual < Math.min(slack, trace)) y[i] = 0;
    if (rowLower[i] === rowUpper[i] || slack <= Math.min(dual, trace)) targets[i] = atUpper ? rowUpper[i] : rowLower[i];
    else if (y[i] === 0 && slack > trace) targets[i] = NaN;
  }
  return { y, targets };
}
