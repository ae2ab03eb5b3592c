import { crossedBounds } from "../check/verdict.js";
import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import type { Basis } from "../run/outcome.js";
import type { SimplexStatus } from "../simplex/control.js";
import { roundedRowBounds } from "./divisibility.js";
import { Domain } from "./domain.js";
import type { Relaxation } from "./relaxation.js";

/** A root is large from this many rows or entries on. */
const LARGE_ROWS = 1000;
const LARGE_ENTRIES = 100_000;
/** The simplex method gets this many iterations on a large root, but none beyond this count times the entries. */
const SIMPLEX_ITERATIONS = 2000;
const SIMPLEX_ENTRIES = 2e8;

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
  const { rows, index } = problem.matrix;
  if (!interior || (rows < LARGE_ROWS && index.length < LARGE_ENTRIES)) return relaxation.start();
  const verdict = relaxation.start(undefined, Math.min(SIMPLEX_ITERATIONS, SIMPLEX_ENTRIES / index.length));
  if (verdict !== "cut-off") return verdict;
  return relaxation.start(interior({ ...problem, integer: null }, run) ?? relaxation.basis());
}
