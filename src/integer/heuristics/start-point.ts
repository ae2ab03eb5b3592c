import { rootDomain } from "../root.js";
import type { Scope } from "../scope.js";
import type { PartSearch } from "./neighbourhoods.js";

/** The effort allowed for the columns that a start leaves open. */
const COMPLETION_EFFORT = 2e8;

/**
 * Searches for a point with the start's integers, rounded. Those that contradict the ones before them, or are NaN, are
 * left open. Returns whether there is a point now.
 */
export function completeStart(scope: Scope, start: Float64Array, search: PartSearch): boolean {
  const root = rootDomain(scope.problem);
  if (!root) return false;
  const { problem, domain } = root;
  start.forEach((value, j) => {
    if (domain.integer[j] && !Number.isNaN(value)) domain.tryWithin(j, Math.round(value) + 0, Math.round(value) + 0);
  });
  search({ ...scope, problem: domain.bounded(problem) }, COMPLETION_EFFORT);
  return scope.incumbent.x !== undefined;
}
