import type { Problem } from "../model/problem.js";
import { isOfRow, subsystem } from "./sides.js";
import { endsSearch, type Solver } from "./solver.js";

/** The nodes of branch and bound for one test, round by round. Hard tests wait, since the set may shrink meanwhile. */
const NODE_LIMITS = [200, 5000, 125_000];

/** An infeasible set of sides. */
export interface Thinned {
  readonly sides: readonly number[];
  /** Why some of them may be needless, or null if none is. */
  readonly doubt: string | null;
}

/**
 * The deletion filter (Chinneck and Dravnieks, 1991): drops each suspect without which the rest is still infeasible.
 * Suspects go in runs that double while that succeeds, so a small set in a large model takes few solves.
 */
export function thinned(problem: Problem, sides: readonly number[], suspects: number[], solve: Solver): Thinned {
  let kept = sides;
  let open = suspects;
  for (const nodeLimit of problem.integer ? NODE_LIMITS : [Infinity]) {
    const undecided: number[] = [];
    for (let length = 1; open.length > 0;) {
      const run = new Set(open.slice(0, length));
      const rest = kept.filter((side) => !run.has(side));
      const answer = solve(subsystem(problem, rest).problem, { nodeLimit });
      const { status, message } = answer.summary;
      if (endsSearch(answer)) return { sides: kept, doubt: message };
      if (status === "infeasible") {
        kept = withoutIdleBounds(problem, rest);
        const left = new Set(kept);
        open = open.filter((side) => left.has(side));
        length = Math.min(2 * length, open.length);
      } else if (length > 1) {
        length >>= 1;
      } else {
        if (status !== "optimal") undecided.push(open[0]);
        open = open.slice(1);
      }
    }
    const left = new Set(kept);
    open = undecided.filter((side) => left.has(side));
  }
  const doubt = `whether ${open.length} of its members are needed could not be decided`;
  return { sides: kept, doubt: open.length > 0 ? doubt : null };
}

/** The bounds of a variable that is in none of the rows conflict with nothing, unless with each other. */
function withoutIdleBounds(problem: Problem, sides: readonly number[]): number[] {
  const ofRows = sides.filter((side) => isOfRow(problem, side));
  const used = new Set(subsystem(problem, ofRows).columns);
  return sides.filter((side) => isOfRow(problem, side) || used.has(side >> 1));
}
