import { acceptedResidual } from "../check/residuals.js";
import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { SAME_OBJECTIVE } from "../model/units.js";
import { Stopped } from "../run/limits.js";
import type { Outcome } from "../run/outcome.js";
import { stopOf } from "../run/stop.js";
import { BestPoints } from "./best-points.js";
import { completeStart } from "./heuristics/start-point.js";
import { withImpliedIntegers } from "./implied-integers.js";
import { ObjectiveScale } from "./objective-scale.js";
import { Pseudocosts } from "./pseudocosts.js";
import type { InteriorBasis } from "./root.js";
import { Search, searchPart } from "./search.js";

const INFEASIBLE: Outcome = { status: "infeasible" };
const UNDECIDED =
  "some nodes could not be decided: their relaxations ran into rounding errors, or an unbounded integer variable " +
  "led the search on without end";
const UNUSED_START = "no integer point was found that agrees with the start point";

const NODES_BETWEEN_REPORTS = 5000;

/** What a caller may add to a search. */
export interface IntegerRequest {
  /** Values to try first, with NaN for those left open. Only the integer columns' are read. */
  readonly start?: Float64Array;
  /** How many of the best points are wanted. By default one. */
  readonly count?: number;
  /** Whether the search may presolve again as it fixes columns. By default it follows the option. */
  readonly presolve?: boolean;
  readonly interior?: InteriorBasis;
  /** Called with each new best point. */
  readonly onPoint?: (x: Float64Array) => void;
}

/** With rational data, one integer point and a ray of the relaxation make the problem unbounded. */
function unboundedIfFeasible(problem: Problem, run: Run, request: IntegerRequest, ray?: Float64Array): Outcome {
  const { status, message, x } = solveInteger(
    { ...problem, cost: new Float64Array(problem.cost.length) },
    { ...run, objective: SAME_OBJECTIVE },
    { ...request, count: 1, onPoint: undefined },
  );
  if (status !== "optimal") return { status, message, x };
  return { status: "unbounded", x, ray };
}

function conclusion(best: BestPoints, lowestOpen: number, { settings }: Run): Pick<Outcome, "status" | "message"> {
  if (!best.isWithin(Math.max(settings.gap, acceptedResidual(settings.tolerance)), lowestOpen))
    return { status: "inaccurate", message: UNDECIDED };
  return best.x ? { status: "optimal" } : INFEASIBLE;
}

function findings(best: BestPoints, lowestOpen: number, unit: number): Omit<Outcome, "status"> {
  const { x, objective, scale, runnersUp } = best;
  const bound = best.bound(lowestOpen);
  if (!x && !Number.isFinite(bound)) return {};
  return { x, runnersUp, bound: scale.stated(bound), distance: x && unit * (objective - bound) };
}

/**
 * Branch and cut for a linear problem. The integer columns of a returned point are exactly integral. A stop returns
 * the best points, if there are any, and the bound.
 */
export function solveInteger(given: Problem, run: Run, request: IntegerRequest = {}): Outcome {
  const { settings, tally } = run;
  const { count = 1 } = request;
  const { offset, unit } = run.objective;
  const problem = { ...(count === 1 ? withImpliedIntegers(given) : given), offset: 0 };
  const scale = new ObjectiveScale(problem.cost, { offset: offset + unit * given.offset, unit });
  const report = (): void => {
    const [objective, bound] = [best.x ? scale.stated(best.objective) : null, best.bound(search.lowestOpen)];
    if (bound > -Infinity) run.report({ kind: "nodes", nodes: tally.nodes, objective, bound: scale.stated(bound) });
  };
  const best: BestPoints = new BestPoints(problem, scale, { gap: settings.gap, count }, (x) => {
    request.onPoint?.(x);
    report();
  });
  const plan = { run, effort: { spent: 0 } };
  const search: Search = new Search({
    ...plan,
    restarts: (request.presolve ?? settings.presolve) && count === 1,
    interior: request.interior,
    onRoot({ domain, relaxation }) {
      scale.anchor(domain, relaxation.values());
      best.updateCutoffs();
    },
    onNode() {
      if (tally.nodes >= settings.nodeLimit) throw new Stopped("iteration-limit", "the node limit was reached");
      if (++tally.nodes % NODES_BETWEEN_REPORTS === 0) report();
    },
  });
  try {
    run.limits.require(8 * count * problem.cost.length);
    const scope = { problem, incumbent: best, pseudocosts: new Pseudocosts(problem.cost.length) };
    const start = request.start?.map((value, j) => (given.integer?.[j] ? value : NaN));
    if (start && !completeStart(scope, start, (part, allowed) => searchPart(part, plan, allowed)))
      run.report({ kind: "warning", text: UNUSED_START });
    search.run(scope);
    if (search.unbounded) return unboundedIfFeasible(problem, run, request, search.unbounded.ray);
    return { ...conclusion(best, search.lowestOpen, run), ...findings(best, search.lowestOpen, unit) };
  } catch (error) {
    const { status, message } = stopOf(error);
    return { status, message, ...findings(best, search.lowestOpen, unit) };
  }
}
