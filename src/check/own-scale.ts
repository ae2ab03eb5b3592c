import type { Point, Problem } from "../model/problem.js";
import { addProduct, addTransposedProduct, diagonalOf } from "../model/sparse-matrix.js";
import { SUM_ERROR, type Units } from "../model/units.js";
import { gradientAt, MULTIPLIER_NOISE, PROMISED_ACCURACY, type Residuals } from "./residuals.js";

/** Where every constraint is tight, the floor of the quantities falls to this share of their unit and no further. */
const LEAST_ROOM = 1e-4;
/** A quantity or an objective below this share of its unit counts as zero. */
const ZERO = 1e-2;

/** By how much a value is outside its bounds, beyond the rounding error of terms that add up to `size`. */
function excess(value: number, lower: number, upper: number, size: number): number {
  return Math.max(lower - value, value - upper) - SUM_ERROR * size;
}

/** The distance to the farther of the finite bounds, or -1 if there is none. */
function room(value: number, lower: number, upper: number): number {
  return Math.max(lower > -Infinity ? Math.abs(value - lower) : -1, upper < Infinity ? Math.abs(upper - value) : -1);
}

/** The dual residual and the duality gap, summed over rows and columns alike. */
class Complementarity {
  worst = 0;
  gap = 0;

  /**
   * @param distance from the value to the bound that the multiplier presses on, less rounding error
   * @param level the size of the value, and `scale` that of the multiplier's terms
   */
  add(multiplier: number, distance: number, level: number, scale: number): void {
    if (!(multiplier > 0)) return;
    if (distance === Infinity) this.worst = Math.max(this.worst, multiplier / scale);
    this.gap += multiplier * (distance === Infinity ? level : Math.max(0, distance));
  }
}

/**
 * The measures of `Residuals` in a form that no change of units or of origin moves. A model's own units take the place
 * of their `1 +`, and a variable's size is measured from its bounds and not from zero.
 */
export class OwnScale {
  constructor(
    private readonly problem: Problem,
    private readonly units: Units,
  ) {}

  primalResidual(x: Float64Array): number {
    return this.primalSide(x).residual;
  }

  residuals({ x, y }: Point): Residuals {
    const { problem, units } = this;
    const { matrix, hessian, cost, lower, upper, rowLower, rowUpper } = problem;
    const { start, index, value } = matrix;
    const { residual, floor, level, activity, rowSize, rowLevel } = this.primalSide(x);
    const sums = new Complementarity();
    for (let i = 0; i < y.length; i++) {
      const distance = Math.abs(activity[i] - (y[i] < 0 ? rowUpper[i] : rowLower[i])) - SUM_ERROR * rowSize[i];
      const scale = units.objective / units.row[i] + Math.abs(y[i]);
      sums.add(Math.abs(y[i]) - MULTIPLIER_NOISE * scale, distance, rowLevel[i], scale);
    }
    const gradient = gradientAt(problem, x);
    const curvature = hessian && diagonalOf(hessian);
    let objective = 0;
    let terms = 0;
    for (let j = 0; j < x.length; j++) {
      let reduced = gradient[j];
      let scale = units.objective / units.column[j] + Math.abs(reduced);
      for (let p = start[j]; p < start[j + 1]; p++) {
        const term = value[p] * y[index[p]];
        reduced -= term;
        scale += Math.abs(term);
      }
      if (x[j] === 0 && lower[j] === 0 && reduced >= 0) continue;
      const q = curvature ? curvature[j] : 0;
      const noise = MULTIPLIER_NOISE * scale + SUM_ERROR * Math.abs(q * x[j]);
      const distance = Math.abs(x[j] - (reduced < 0 ? upper[j] : lower[j])) - SUM_ERROR * Math.abs(x[j]);
      sums.add(Math.abs(reduced) - noise, distance, level[j], scale);
      objective += 0.5 * (cost[j] + gradient[j]) * x[j];
      terms += Math.abs(gradient[j]) * level[j];
    }
    const size = floor * units.objective + Math.min(Math.abs(objective), terms);
    return { primal: residual, dual: sums.worst, gap: sums.gap / size };
  }

  /** Whether a Farkas ray with this dual objective rules out every point up to a million units from the origin. */
  rulesOutPoints(ray: Float64Array, value: number): boolean {
    const { problem, units } = this;
    const pull = new Float64Array(problem.matrix.columns);
    addTransposedProduct(problem.matrix, ray, -1, pull);
    const unopposed = (multipliers: Float64Array, low: Float64Array, high: Float64Array, unit: Float64Array): boolean =>
      multipliers.every(
        (z, k) => Number.isFinite(z < 0 ? high[k] : low[k]) || Math.abs(z) * unit[k] <= PROMISED_ACCURACY * value,
      );
    return (
      unopposed(ray, problem.rowLower, problem.rowUpper, units.row) &&
      unopposed(pull, problem.lower, problem.upper, units.column)
    );
  }

  /** Whether a direction gains a million units of the objective before it passes any bound by one unit. */
  keepsBounds(ray: Float64Array): boolean {
    const { problem, units } = this;
    const allowed = (-PROMISED_ACCURACY * ray.reduce((sum, d, j) => sum + d * problem.cost[j], 0)) / units.objective;
    const activity = new Float64Array(problem.matrix.rows);
    const curve = new Float64Array(ray.length);
    addProduct(problem.matrix, ray, 1, activity);
    if (problem.hessian) addProduct(problem.hessian, ray, 1, curve);
    const unblocked = (changes: Float64Array, low: Float64Array, high: Float64Array, unit: Float64Array): boolean =>
      changes.every((d, k) => !Number.isFinite(d > 0 ? high[k] : low[k]) || Math.abs(d) <= allowed * unit[k]);
    return (
      unblocked(activity, problem.rowLower, problem.rowUpper, units.row) &&
      unblocked(ray, problem.lower, problem.upper, units.column) &&
      curve.every((q, j) => Math.abs(q) * units.column[j] <= allowed * units.objective)
    );
  }

  private primalSide(x: Float64Array): {
    residual: number;
    /** The share of their units below which quantities count as zero. */
    floor: number;
    /** Each variable's size, and for each row `aᵀx`, `Σ|a x|` and `Σ|a| · level`. */
    level: Float64Array;
    activity: Float64Array;
    rowSize: Float64Array;
    rowLevel: Float64Array;
  } {
    const { matrix, lower, upper, rowLower, rowUpper } = this.problem;
    const { rows, columns, start, index, value } = matrix;
    const { row, column } = this.units;
    const activity = new Float64Array(rows);
    addProduct(matrix, x, 1, activity);
    const reach = this.mostRoom(x, activity);
    const floor = ZERO * Math.min(1, reach);
    const level = new Float64Array(columns);
    const rowSize = new Float64Array(rows);
    const rowLevel = new Float64Array(rows);
    let residual = 0;
    for (let j = 0; j < columns; j++) {
      if (x[j] === 0 && lower[j] <= 0 && upper[j] >= 0) continue;
      const size = Math.abs(x[j]);
      const own = room(x[j], lower[j], upper[j]);
      level[j] = Math.min(size, own < 0 ? reach * column[j] : own);
      residual = Math.max(residual, excess(x[j], lower[j], upper[j], size) / (floor * column[j] + level[j]));
      for (let p = start[j]; p < start[j + 1]; p++) {
        rowSize[index[p]] += Math.abs(value[p]) * size;
        rowLevel[index[p]] += Math.abs(value[p]) * level[j];
      }
    }
    for (let i = 0; i < rows; i++) {
      const violation = excess(activity[i], rowLower[i], rowUpper[i], rowSize[i]);
      residual = Math.max(residual, violation / (floor * row[i] + rowLevel[i]));
    }
    return { residual, floor, level, activity, rowSize, rowLevel };
  }

  /**
   * The most room that any inequality leaves, in its units. A free variable may lie far from zero merely for the choice
   * of its origin, which also inflates the sides of its rows, so neither counts for more than this.
   */
  private mostRoom(x: Float64Array, activity: Float64Array): number {
    const { lower, upper, rowLower, rowUpper } = this.problem;
    const { row, column } = this.units;
    let most = -1;
    for (let j = 0; j < x.length; j++) {
      if (most >= 0 && x[j] === lower[j] && upper[j] === Infinity) continue;
      const own = lower[j] < upper[j] ? room(x[j], lower[j], upper[j]) : -1;
      if (own >= 0) most = Math.max(most, own / column[j]);
    }
    for (let i = 0; i < activity.length; i++) {
      const own = rowLower[i] < rowUpper[i] ? room(activity[i], rowLower[i], rowUpper[i]) : -1;
      if (own >= 0) most = Math.max(most, own / row[i]);
    }
    return most < 0 ? Infinity : Math.max(LEAST_ROOM, most);
  }
}
