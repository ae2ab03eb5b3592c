import type { Point } from "../model/problem.js";
import { addProduct, addTransposedProduct } from "../model/sparse-matrix.js";
import type { ModelCheck } from "./check.js";
import { acceptedResidual, gradientAt } from "./residuals.js";

/** A clean point may stand this factor above the tolerance, as a converged iterate may. */
const TOLERANCE_MARGIN = 10;
/** The most that is taken for zero, in the model's own units: first generously, and then with care. */
const LARGEST_TRACES = [1e-4, 1e-8];

/**
 * An interior optimum without its traces, or the point itself if that would cost accuracy. Near the end of the central
 * path `distance · multiplier ≈ μ` for every bound, and the smaller of the two is the one that tends to zero. So a
 * variable nearer to a bound than its reduced cost is large goes onto it, and a dual smaller than its row's slack is 0.
 */
export function cleanOptimum(check: ModelCheck, point: Point, tolerance: number): Point {
  const allowed = Math.max(check.error(point), Math.min(acceptedResidual(tolerance), TOLERANCE_MARGIN * tolerance));
  for (const trace of LARGEST_TRACES) {
    const clean = { x: onBounds(check, point, trace), y: withoutIdleDuals(check, point, trace) };
    if (check.error(clean) <= allowed) return clean;
  }
  return point;
}

function onBounds({ problem, units }: ModelCheck, { x, y }: Point, trace: number): Float64Array {
  const { lower, upper } = problem;
  // Each reduced cost makes way for the value.
  const clean = gradientAt(problem, x).slice();
  addTransposedProduct(problem.matrix, y, -1, clean);
  for (let j = 0; j < x.length; j++) {
    const unit = units.column[j];
    const atUpper = upper[j] - x[j] < x[j] - lower[j];
    const distance = (atUpper ? upper[j] - x[j] : x[j] - lower[j]) / unit;
    const pressure = ((atUpper ? -clean[j] : clean[j]) * unit) / units.objective;
    clean[j] = distance > Math.max(0, Math.min(pressure, trace)) ? x[j] : atUpper ? upper[j] : lower[j];
  }
  return clean;
}

function withoutIdleDuals({ problem, units }: ModelCheck, { x, y }: Point, trace: number): Float64Array {
  const { rowLower, rowUpper } = problem;
  // Each activity makes way for the dual.
  const clean = new Float64Array(y.length);
  addProduct(problem.matrix, x, 1, clean);
  for (let i = 0; i < y.length; i++) {
    const unit = units.row[i];
    const slack = (y[i] < 0 ? rowUpper[i] - clean[i] : clean[i] - rowLower[i]) / unit;
    const idle = rowLower[i] < rowUpper[i] && (Math.abs(y[i]) * unit) / units.objective < Math.min(slack, trace);
    clean[i] = idle ? 0 : y[i];
  }
  return clean;
}
