import { type Check, plainCheck } from "../check/check.js";
import { cleanedRay, INTERIOR_TRACES, PROMISED_ACCURACY, recessionCone, unitRay } from "../check/residuals.js";
import type { Run } from "../context/run.js";
import { dot } from "../model/dense.js";
import type { Point, Problem } from "../model/problem.js";
import { appendColumns, type SparseMatrix, transpose } from "../model/sparse-matrix.js";
import { SAME_OBJECTIVE } from "../model/units.js";
import { Stopped } from "../run/limits.js";
import type { Outcome } from "../run/outcome.js";

/** A point within this residual shows a model to be feasible. */
const FEASIBLE = 1e-9;

type Solver = (check: Check, run: Run) => Outcome;

/** Looks for a proof that a problem has no optimum, by two LPs that always have one. Returns nothing if there is none. */
export function certify(check: Check, solve: Solver, outer: Run): Outcome | undefined {
  outer.report({ kind: "stage", stage: "certificate" });
  // The objectives of these LPs, and the sizes that presolve leaves of them, are not the model's.
  const tally = { ...outer.tally, presolve: { ...outer.tally.presolve } };
  const run = { ...outer, tally, objective: SAME_OBJECTIVE };
  const { problem } = check;
  const { columns } = problem.matrix;
  const feasible = (x: Float64Array): boolean => check.primalError(x.subarray(0, columns)) <= FEASIBLE;
  const farkas = (y: Float64Array): Float64Array | undefined =>
    cleanedRay(y, INTERIOR_TRACES, (ray) => check.provesInfeasible(ray));

  const nearest = solveUntil(elastic(problem), ({ x, y }) => feasible(x) || farkas(y) !== undefined, solve, run);
  if (!nearest) return undefined;
  const conflict = feasible(nearest.x) ? undefined : farkas(nearest.y);
  if (conflict) return { status: "infeasible", ray: conflict };

  const x = nearest.x.slice(0, columns);
  if (!(check.primalError(x) <= PROMISED_ACCURACY)) return undefined;
  const improving = (d: Float64Array): Float64Array | undefined =>
    cleanedRay(d, INTERIOR_TRACES, (ray) => check.isImprovingRay(ray));
  const cone = steepestRay(problem);
  const flat = (d: Float64Array): boolean => dot(cone.cost, d) > -FEASIBLE;
  const steepest = solveUntil(cone, (point) => flat(point.x) || improving(point.x) !== undefined, solve, run);
  const ray = steepest && !flat(steepest.x) ? improving(steepest.x) : undefined;
  return ray && { status: "unbounded", x, ray };
}

/** The first point near the optimum that serves the purpose, or else the nearest. */
function solveUntil(problem: Problem, serves: (point: Point) => boolean, solve: Solver, run: Run): Point | undefined {
  const plain = plainCheck(problem);
  const check = { ...plain, error: (point: Point) => (serves(point) ? 0 : 1 + plain.error(point)) };
  const { status, message, x, y, error } = solve(check, run);
  if (status !== "optimal" && status !== "inaccurate" && status !== "infeasible" && status !== "unbounded") {
    throw new Stopped(status, message);
  }
  return x && y && error !== undefined ? { x, y } : undefined;
}

function extended(values: Float64Array, length: number, filler: number): Float64Array {
  const result = new Float64Array(length).fill(filler);
  result.set(values);
  return result;
}

/** Minimizes the rows' summed violation. Where that is positive, the duals are a Farkas ray. */
function elastic(problem: Problem): Problem {
  const { rows, columns } = problem.matrix;
  const index: number[] = [];
  const value: number[] = [];
  for (let i = 0; i < rows; i++) {
    for (const sign of [1, -1]) {
      if (!Number.isFinite(sign > 0 ? problem.rowLower[i] : problem.rowUpper[i])) continue;
      index.push(i);
      value.push(sign);
    }
  }
  const violations: SparseMatrix = {
    rows,
    columns: index.length,
    start: Int32Array.from({ length: index.length + 1 }, (_, k) => k),
    index: Int32Array.from(index),
    value: Float64Array.from(value),
  };
  const width = columns + index.length;
  return {
    ...problem,
    offset: 0,
    cost: new Float64Array(width).fill(1, columns),
    lower: extended(problem.lower, width, 0),
    upper: extended(problem.upper, width, Infinity),
    matrix: appendColumns(problem.matrix, violations),
    hessian: null,
    integer: null,
  };
}

/** Minimizes the slope over the directions, within the unit box, that never leave the feasible set nor curve up. */
function steepestRay(problem: Problem): Problem {
  const cone = recessionCone(problem);
  const matrix = problem.hessian
    ? transpose(appendColumns(transpose(problem.matrix), problem.hessian))
    : problem.matrix;
  return {
    offset: 0,
    cost: unitRay(problem.cost),
    lower: cone.lower.map((bound) => Math.max(bound, -1)),
    upper: cone.upper.map((bound) => Math.min(bound, 1)),
    rowLower: extended(cone.rowLower, matrix.rows, 0),
    rowUpper: extended(cone.rowUpper, matrix.rows, 0),
    matrix,
    hessian: null,
    integer: null,
  };
}
