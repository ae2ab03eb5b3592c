import type { Run } from "../context/run.js";
import { dot } from "../model/dense.js";
import type { Point, Problem } from "../model/problem.js";
import { appendColumns, type SparseMatrix, transpose } from "../model/sparse-matrix.js";
import {
  cleanedRay,
  primalResidual,
  provesInfeasible,
  provesUnbounded,
  recessionCone,
  unitRay,
} from "../check/residuals.js";
import type { Outcome } from "../run/outcome.js";
import { ladder } from "./ladder.js";
import { Search } from "./search.js";

/** A point within this residual shows a model to be feasible. */
const FEASIBLE = 1e-9;
/** An interior ray has a trace of every row; entries below these sizes are dropped if it still proves its claim. */
const TRACES = [1e-4, 1e-7, 1e-10, 0];

/**
 * Looks for a proof that a problem has no optimum, by two LPs that always have one. They are built on the problem as
 * given, so their answers need no postsolve. Returns nothing if there is no proof.
 */
export function certify(problem: Problem, outer: Run): Outcome | undefined {
  outer.report({ kind: "stage", stage: "certificate" });
  // The sizes that presolve leaves of these LPs are not the model's.
  const run = { ...outer, tally: { ...outer.tally, presolve: { ...outer.tally.presolve } } };
  const { columns } = problem.matrix;
  const feasible = (x: Float64Array): boolean => primalResidual(problem, x.subarray(0, columns)) <= FEASIBLE;
  const farkas = (y: Float64Array): Float64Array | undefined =>
    cleanedRay(y, TRACES, (ray) => provesInfeasible(problem, ray));

  const nearest = solveAuxiliary(elastic(problem), ({ x, y }) => feasible(x) || farkas(y) !== undefined, run);
  if (!nearest) return undefined;
  const conflict = feasible(nearest.x) ? undefined : farkas(nearest.y);
  if (conflict) return { status: "infeasible", ray: conflict };

  const x = nearest.x.slice(0, columns);
  const improving = (d: Float64Array): Float64Array | undefined =>
    cleanedRay(d, TRACES, (ray) => provesUnbounded(problem, x, ray));
  const cone = steepestRay(problem);
  const flat = (d: Float64Array): boolean => dot(cone.cost, d) > -FEASIBLE;
  const steepest = solveAuxiliary(cone, (point) => flat(point.x) || improving(point.x) !== undefined, run);
  const ray = steepest && !flat(steepest.x) ? improving(steepest.x) : undefined;
  return ray && { status: "unbounded", x, ray };
}

function solveAuxiliary(problem: Problem, serves: (point: Point) => boolean, run: Run): Point | undefined {
  const search = new Search(problem, run, serves);
  for (const { attempt } of ladder(problem, run)) if (!search.try(attempt)) break;
  return search.near ? search.best : undefined;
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
