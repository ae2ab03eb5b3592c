import { integerPointFault } from "../check/integer-point.js";
import { dot } from "../model/dense.js";
import type { Problem } from "../model/problem.js";
import { Triplets } from "../model/triplets.js";
import { Domain } from "./domain.js";
import { Relaxation } from "./relaxation.js";
import { roundingError } from "./tolerances.js";
import type { Workspace } from "./workspace.js";

type RowBounds = Pick<Problem, "rowLower" | "rowUpper">;

/**
 * Makes integer points of the relaxation's solutions: rounds the integer columns, and solves for the continuous ones
 * again. In that program the integer terms are part of the rows' bounds, so that no big M blurs it.
 */
export class Completion {
  /** The problem with only the rows that have no continuous column. */
  private readonly integerRows: Problem;
  /** The problem with empty integer columns, fixed at zero, if it has others. Its row bounds are yet to be shifted. */
  private readonly rest?: Problem;

  constructor(private readonly workspace: Workspace) {
    const { problem, domain } = workspace;
    const { rows, columns, start, index, value } = problem.matrix;
    const entries = new Triplets();
    const mixed = new Uint8Array(rows);
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1] && !domain.integer[j]; p++) {
        entries.add(index[p], j, value[p]);
        mixed[index[p]] = 1;
      }
    }
    const rowsWhere = (kind: number): RowBounds => ({
      rowLower: problem.rowLower.map((bound, i) => (mixed[i] === kind ? bound : -Infinity)),
      rowUpper: problem.rowUpper.map((bound, i) => (mixed[i] === kind ? bound : Infinity)),
    });
    this.integerRows = { ...problem, ...rowsWhere(0) };
    if (!domain.integer.includes(0)) return;
    const continuous = (values: Float64Array): Float64Array => values.map((v, j) => (domain.integer[j] ? 0 : v));
    this.rest = {
      ...problem,
      ...rowsWhere(1),
      cost: continuous(problem.cost),
      lower: continuous(problem.lower),
      upper: continuous(problem.upper),
      matrix: entries.compress(rows, columns),
      integer: null,
    };
  }

  /**
   * Offers the incumbent the best point with the rounded integers of `values`. Returns a bound on the objective of the
   * points with those integers that it has not seen: infinite if there is none.
   */
  offer(values: Float64Array): number {
    return this.offerWithin(values, this.workspace.domain, true);
  }

  /** The same for a point that need not be in the present node. */
  offerAnywhere(values: Float64Array): void {
    this.offerWithin(values, this.workspace.problem, false);
  }

  private offerWithin(values: Float64Array, { lower, upper }: Pick<Problem, "lower" | "upper">, warm: boolean): number {
    const { domain, incumbent } = this.workspace;
    const x = values.map(
      (value, j) => Math.max(lower[j], Math.min(domain.integer[j] ? Math.round(value) : value, upper[j])) + 0,
    );
    if (!x.every(Number.isFinite)) return -Infinity;
    if (!this.rest) {
      incumbent.offer(x);
      return Infinity;
    }
    if (integerPointFault(this.integerRows, x) !== null) return Infinity;
    const [shifted, widened] = this.shiftedRows(this.rest, x);
    const bound = this.solve({ ...this.rest, ...shifted }, x, warm);
    return bound === Infinity && widened ? this.solve({ ...this.rest, ...widened }, x, warm) : bound;
  }

  /** The rows' bounds less their integer terms, and the same widened by the rounding error, if there is any. */
  private shiftedRows({ rowLower, rowUpper }: Problem, x: Float64Array): [RowBounds, RowBounds | undefined] {
    const { rows, integer } = this.workspace.domain;
    const shifted = { rowLower: rowLower.slice(), rowUpper: rowUpper.slice() };
    const widened = { rowLower: rowLower.slice(), rowUpper: rowUpper.slice() };
    let inexact = false;
    for (let i = 0; i < rowLower.length; i++) {
      let [sum, size, count] = [0, 0, 0];
      let whole = Math.floor(rowLower[i]) === rowLower[i] && Math.floor(rowUpper[i]) === rowUpper[i];
      for (let p = rows.start[i]; p < rows.start[i + 1]; p++) {
        const term = integer[rows.index[p]] ? rows.value[p] * x[rows.index[p]] : 0;
        if (term === 0) continue;
        sum += term;
        size += Math.abs(term);
        count++;
        whole &&= Number.isInteger(rows.value[p]);
      }
      const error = whole && size <= Number.MAX_SAFE_INTEGER ? 0 : roundingError(count, size);
      widened.rowLower[i] = (shifted.rowLower[i] -= sum) - error;
      widened.rowUpper[i] = (shifted.rowUpper[i] -= sum) + error;
      inexact ||= error > 0;
    }
    return [shifted, inexact ? widened : undefined];
  }

  private solve(rest: Problem, x: Float64Array, warm: boolean): number {
    const { problem, run, effort, incumbent } = this.workspace;
    const { integer } = this.workspace.domain;
    const domain = new Domain(rest, new Uint8Array(x.length));
    if (!domain.propagate()) return Infinity;
    const integers = x.map((value, j) => (integer[j] ? value : 0));
    const relaxation = new Relaxation(
      { ...rest, offset: problem.offset + dot(problem.cost, integers) },
      domain,
      run,
      effort,
    );
    // The program's optimum counts as seen if nothing but rounding error lies between it and its bound.
    const bound = (): number => relaxation.bound + 2 * relaxation.proof.error;
    const isDone = (): boolean =>
      incumbent.offer(relaxation.values().map((value, j) => (integer[j] ? x[j] : value))) && bound() > incumbent.cutoff;
    try {
      if (relaxation.start(warm ? this.workspace.relaxation.basis() : undefined) === "infeasible") return Infinity;
      return !isDone() && relaxation.sharpen(isDone) === "infeasible" ? Infinity : bound();
    } finally {
      relaxation.release();
    }
  }
}
