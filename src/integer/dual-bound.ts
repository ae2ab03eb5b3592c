import type { Tableau } from "../simplex/tableau.js";
import type { Domain } from "./domain.js";
import { roundingError } from "./tolerances.js";

/**
 * On a column without a bound, no reduced cost but zero proves anything, and computed multipliers never give that. One
 * within this share of `|c_j| + Σ|a_ij y_i|` is taken for their error: for duals, and for a ray, which is a single solve.
 */
const DUAL_NOISE = 1e-11;
const RAY_NOISE = 1e-14;

/** Multipliers below these shares of the largest are left out, in turn, until the rest prove something. */
const TRACES = [0, 1e-11];

/** A continuous column's bound of this size stands for "no limit", and would only magnify the multipliers' error. */
const NO_LIMIT = 1e9;

/**
 * Proofs from row multipliers that hold however inexact those are (Neumaier and Shcherbina, "Safe bounds in linear and
 * mixed-integer linear programming", 2004). With `d = c − [A I]ᵀy`, every feasible point has `cᵀx = dᵀx`, which is at
 * least `Σ min(d_j l_j, d_j u_j)` over the domain. The rounding error of that sum is taken off it.
 */
export class DualBound {
  /** What the last bound was lowered by for rounding error. */
  error = 0;
  /** In the last bound: each reduced cost less its error, scaled. */
  private readonly slopes: Float64Array;
  private readonly y: Float64Array;

  constructor(
    private readonly tableau: Tableau,
    private readonly domain: Domain,
  ) {
    this.slopes = new Float64Array(tableau.n);
    this.y = new Float64Array(tableau.m);
  }

  /** No point of the domain has a lower objective, by the tableau's duals. */
  objective(): number {
    const { tableau, y } = this;
    const { m, n, cost, d, scaling, problem } = tableau;
    for (let i = 0; i < m; i++) y[i] = cost[n + i] - d[n + i];
    const least = this.leastOverTraces(1, DUAL_NOISE);
    this.error = this.error * scaling.costUnit + roundingError(0, Math.abs(problem.offset));
    return problem.offset + scaling.costUnit * least - roundingError(0, Math.abs(problem.offset));
  }

  /** Whether `sign` times the tableau's `rho` proves that the domain has no point. */
  refutes(sign: number): boolean {
    const { y } = this;
    const { values } = this.tableau.rho;
    for (let i = 0; i < y.length; i++) y[i] = sign * values[i];
    return this.leastOverTraces(0, RAY_NOISE) > 0;
  }

  /** The last bound rises at least at this rate as a column leaves its lower bound or, if negative, its upper. */
  slope(j: number): number {
    const { costUnit, unit } = this.tableau.scaling;
    return (this.slopes[j] * costUnit) / unit[j];
  }

  private leastOverTraces(costWeight: number, noise: number): number {
    const { y } = this;
    const { n, trueLower, trueUpper } = this.tableau;
    let largest = 0;
    for (let i = 0; i < y.length; i++) {
      if (y[i] > 0 ? trueUpper[n + i] === Infinity : trueLower[n + i] === -Infinity) y[i] = 0;
      else if (Math.abs(y[i]) > largest) largest = Math.abs(y[i]);
    }
    for (const trace of TRACES) {
      if (trace > 0) for (let i = 0; i < y.length; i++) if (Math.abs(y[i]) < trace * largest) y[i] = 0;
      const least = this.least(costWeight, noise);
      if (least > -Infinity) return least;
    }
    return -Infinity;
  }

  /** The sum is compensated, so that its error is that of its terms. */
  private least(costWeight: number, noise: number): number {
    const { y, slopes, tableau } = this;
    const { m, n, x, trueCost, trueLower, trueUpper } = tableau;
    const { start, index, value } = tableau.matrix;
    const { unit } = tableau.scaling;
    const { lower, upper, integer } = this.domain;
    let [sum, tail, error] = [0, 0, 0];
    for (let j = 0; j < n + m; j++) {
      let term: number;
      if (j >= n) {
        if (y[j - n] === 0) continue;
        term = -y[j - n] * (y[j - n] > 0 ? trueUpper[j] : trueLower[j]);
        error += roundingError(0, Math.abs(term));
      } else {
        if (lower[j] === 0 && upper[j] === 0) continue;
        let d = costWeight * trueCost[j];
        let size = Math.abs(d);
        for (let p = start[j], end = start[j + 1]; p < end; p++) {
          const pull = value[p] * y[index[p]];
          d -= pull;
          size += Math.abs(pull);
        }
        const doubt = roundingError(start[j + 1] - start[j], size);
        const certain = Math.abs(d) > doubt;
        const bound = d > 0 ? lower[j] : upper[j];
        const reach = certain ? Math.abs(bound) : Math.max(-lower[j], upper[j]);
        const isNoise = reach >= (integer[j] ? Infinity : NO_LIMIT) && Math.abs(d) <= doubt + noise * size;
        if (reach === Infinity && !isNoise) return -Infinity;
        slopes[j] = certain && !isNoise ? d - Math.sign(d) * doubt : 0;
        if (d === 0 && size === 0) continue;
        term = d * (isNoise ? x[j] : bound / unit[j]);
        error += doubt * (isNoise ? Math.abs(x[j]) : (certain ? reach : 2 * reach) / unit[j]);
        if (term === 0) continue;
      }
      const after = sum + term;
      tail += Math.abs(sum) > Math.abs(term) ? sum - after + term : term - after + sum;
      sum = after;
    }
    this.error = error;
    return sum + tail - error;
  }
}
