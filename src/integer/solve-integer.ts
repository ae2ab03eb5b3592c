import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { SAME_OBJECTIVE } from "../model/units.js";
import { acceptedResidual } from "../check/residuals.js";
import { crossedBounds } from "../check/verdict.js";
import type { Outcome } from "../run/outcome.js";
import { stopOf } from "../run/stop.js";
import { strengthen } from "./cuts/strengthen.js";
import { roundedRowBounds } from "./divisibility.js";
import { Domain } from "./domain.js";
import { Incumbent } from "./incumbent.js";
import { ObjectiveScale } from "./objective-scale.js";
import { Pseudocosts } from "./pseudocosts.js";
import { Relaxation } from "./relaxation.js";
import { Tree } from "./tree.js";

const INFEASIBLE: Outcome = { status: "infeasible" };
const UNDECIDED =
  "some nodes could not be decided: their relaxations ran into rounding errors, or an unbounded integer variable " +
  "led the search on without end";

/** Easy problems are done by then. The others start again with cuts, keeping their best point and pseudocosts. */
const NODES_BEFORE_CUTS = 150;
/** Cuts slow every node down, so they must close this share of the gap. */
const LEAST_CLOSED_SHARE = 0.1;
/** The relative gap to assume while there is no integer point. */
const ASSUMED_GAP = 0.01;

function cutsPay(before: number, after: number, { x, objective }: Incumbent): boolean {
  return after - before > LEAST_CLOSED_SHARE * (x ? objective - before : ASSUMED_GAP * (1 + Math.abs(before)));
}

/** With rational data, one integer point and a ray of the relaxation make the problem unbounded. */
function unboundedIfFeasible(problem: Problem, run: Run, ray?: Float64Array): Outcome {
  const { status, message, x } = solveInteger(
    { ...problem, cost: new Float64Array(problem.cost.length) },
    { ...run, objective: SAME_OBJECTIVE },
  );
  if (status !== "optimal") return { status, message, x };
  return { status: "unbounded", x, ray };
}

function conclusion(incumbent: Incumbent, bound: number, { settings }: Run): Pick<Outcome, "status" | "message"> {
  if (!incumbent.x && bound === Infinity) return INFEASIBLE;
  if (incumbent.isWithin(Math.max(settings.gap, acceptedResidual(settings.tolerance)), bound))
    return { status: "optimal" };
  return { status: "inaccurate", message: UNDECIDED };
}

function findings({ x, objective, scale }: Incumbent, bound: number, unit: number): Omit<Outcome, "status"> {
  if (!x && bound === Infinity) return {};
  return { x, bound: scale.stated(bound), distance: x && unit * (objective - bound) };
}

/**
 * Branch and bound for a linear problem. The integer columns of a returned point are exactly integral. A stop returns
 * the best point, if there is one, and the bound.
 */
export function solveInteger(given: Problem, run: Run): Outcome {
  const { offset, unit } = run.objective;
  const problem = { ...given, offset: 0 };
  const units = { offset: offset + unit * given.offset, unit };
  const integer = problem.integer ?? new Uint8Array(problem.cost.length);
  const domain = new Domain(problem, integer);
  const rounded = {
    ...problem,
    ...roundedRowBounds(problem, domain),
    lower: domain.lower.slice(),
    upper: domain.upper.slice(),
  };
  if (crossedBounds(rounded) || !domain.propagate()) return INFEASIBLE;
  let relaxation: Relaxation | undefined;
  let search: Tree | undefined;
  let proven = -Infinity;
  try {
    relaxation = new Relaxation(rounded, domain, run);
    const verdict = relaxation.start();
    if (verdict === "infeasible") return INFEASIBLE;
    if (verdict === "unbounded") return unboundedIfFeasible(problem, run, relaxation.simplex.ray);
    const [rootBound, rootBasis] = [relaxation.estimate, relaxation.basis()];
    const scale = new ObjectiveScale(problem.cost, domain, relaxation.values(), units);
    const incumbent = new Incumbent(problem, scale, run.settings.gap);
    const pseudocosts = new Pseudocosts(integer.length);
    search = new Tree({ problem, run, domain, relaxation, incumbent }, pseudocosts);
    if (!search.run(NODES_BEFORE_CUTS)) {
      const root = strengthen(search.workspace, rounded, rootBasis);
      if (root && cutsPay(rootBound, root.relaxation.estimate, incumbent)) {
        relaxation.release();
        relaxation = root.relaxation;
        proven = search.bound;
        search = new Tree(root, pseudocosts);
      } else {
        root?.relaxation.release();
      }
      search.run();
    }
    const bound = Math.max(proven, search.bound);
    return { ...conclusion(incumbent, bound, run), ...findings(incumbent, bound, unit) };
  } catch (error) {
    const { status, message } = stopOf(error);
    return {
      status,
      message,
      ...(search && findings(search.workspace.incumbent, Math.max(proven, search.bound), unit)),
    };
  } finally {
    relaxation?.release();
  }
}
