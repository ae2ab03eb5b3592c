import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { Stopped } from "../run/limits.js";
import type { Outcome } from "../run/outcome.js";
import { certify } from "./certificates.js";
import { ladder } from "./ladder.js";
import { Search } from "./search.js";
import { vertexNear } from "./vertex.js";

/** A second attempt mends most failures, and on a large degenerate model costs far less than the simplex method. */
const ATTEMPTS_BEFORE_CROSSOVER = 2;

/** Solves a continuous problem whose bounds do not cross by the interior point method, whatever that takes. */
export function solveInterior(problem: Problem, run: Run): Outcome {
  const search = new Search(problem, run);
  const mayPivot = run.settings.method === "auto" && !problem.hessian;
  let reason = "";
  try {
    for (const [made, { attempt, change }] of ladder(problem, run).entries()) {
      if (mayPivot && made === ATTEMPTS_BEFORE_CROSSOVER && search.near && search.best) {
        run.report({ kind: "note", text: `${reason}; going on from the best point by crossover` });
        const vertex = vertexNear(problem, search.best, run);
        if (vertex) return vertex;
      }
      if (made > 0) run.report({ kind: "note", text: `${reason}; trying again with ${change}` });
      const failure = search.try(attempt);
      if (!failure) return { status: "optimal", ...search.best };
      if (made === 0 && !search.acceptable && !(failure.primalFeasible && failure.dualFeasible)) {
        run.report({ kind: "note", text: `${failure.reason}; looking for a certificate` });
        const proof = certify(problem, run);
        if (proof) return proof;
      }
      reason = failure.reason;
    }
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return { status: error.status, message: error.message, ...search.best };
  }
  if (search.acceptable) return { status: "optimal", ...search.best };
  return { status: "inaccurate", message: `no attempt reached the required accuracy: ${reason}`, ...search.best };
}
