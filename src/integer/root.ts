import { crossedBounds } from "../check/verdict.js";
import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import type { Basis } from "../run/outcome.js";
import type { SimplexStatus } from "../simplex/control.js";
import { roundedRowBounds } from "./divisibility.js";
import { Domain } from "./domain.js";
import type { Relaxation } from "./relaxation.js";

/** From this many rows on, a root that the simplex method has not solved in this many iterations is given to another. */
const LARGE_ROWS = 1000;
const SIMPLEX_ITERATIONS = 2000;

/** An optimal basis of a linear problem by the interior point method, or nothing if that finds none. */
export type InteriorBasis = (problem: Problem, run: Run) => Basis | undefined;

/** A problem with its bounds rounded to values that can be taken, and its domain. Nothing if that leaves no point. */
export function rootDomain(given: Problem): { problem: Problem; domain: Domain } | undefined {
  const domain = new Domain(given, given.integer ?? new Uint8Array(given.cost.length));
  const problem = {
    ...given,
    ...roundedRowBounds(given, domain),
    lower: domain.lower.slice(),
    upper: domain.upper.slice(),
  };
  return crossedBounds(problem) || !domain.propagate() ? undefined : { problem, domain };
}

/** The first solve of a relaxation that has no basis to start from. */
export function solveRoot(relaxation: Relaxation, run: Run, interior?: InteriorBasis): SimplexStatus {
  const { problem } = relaxation;
  if (!interior || problem.matrix.rows < LARGE_ROWS) return relaxation.start();
  const verdict = relaxation.start(undefined, SIMPLEX_ITERATIONS);
  if (verdict !== "cut-off") return verdict;
  return relaxation.start(interior({ ...problem, integer: null }, run) ?? relaxation.basis());
}
