import type { Problem } from "../model/problem.js";
import { presolve } from "../presolve/presolve.js";
import type { Limits } from "../run/limits.js";
import { BASIC, type Basis } from "../run/outcome.js";
import { type Incumbent, InnerIncumbent } from "./incumbent.js";
import type { Pseudocosts } from "./pseudocosts.js";
import { roundingError } from "./tolerances.js";

/** A problem to search, with what earlier searches have found out about it. */
export interface Scope {
  readonly problem: Problem;
  readonly incumbent: Incumbent;
  readonly pseudocosts: Pseudocosts;
  readonly basis?: Basis;
}

/** By how much presolve's sums may have moved the objective of a point. */
function objectiveError({ cost, lower, upper, offset }: Problem, reduced: Problem): number {
  let size = Math.abs(offset) + Math.abs(reduced.offset);
  for (let j = 0; j < cost.length; j++) {
    const reach = Math.max(Math.abs(lower[j]), Math.abs(upper[j]));
    if (reach < Infinity) size += Math.abs(cost[j]) * Math.min(reach, 1 + 2 * Math.abs(lower[j]));
  }
  return roundingError(0, size);
}

/**
 * The scope after presolve, `"empty"` if it has no point, or nothing if presolve cannot tell that from unboundedness.
 * @param proves whether what the search of it leaves open counts for the bound
 */
export function presolvedScope(outer: Scope, limits: Limits, proves: boolean): Scope | "empty" | undefined {
  const reduced = presolve(outer.problem, { limits });
  if (reduced.status !== "reduced") return reduced.status === "infeasible" ? "empty" : undefined;
  const { rows, columns } = reduced;
  const offset = reduced.problem.offset - objectiveError(outer.problem, reduced.problem);
  const problem = { ...reduced.problem, offset };
  const { basis } = outer;
  return {
    problem,
    incumbent: new InnerIncumbent(outer.incumbent, reduced, problem, proves),
    pseudocosts: outer.pseudocosts.of(columns),
    basis: basis && {
      columns: Uint8Array.from(columns, (j) => basis.columns[j]),
      rows: Uint8Array.from(rows, (i) => basis.rows[i] ?? BASIC),
    },
  };
}
