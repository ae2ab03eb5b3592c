import { PROMISED_ACCURACY } from "../check/residuals.js";
import type { Problem } from "../model/problem.js";
import { unitsOf } from "../model/units.js";
import { circuitOf, supportOf, type Weighted } from "./circuit.js";
import { type Thinned, thinned } from "./deletion.js";
import { boundOf, finiteSides, isOfRow, subsystem } from "./sides.js";
import type { Solver } from "./solver.js";

/** A smaller share in a vertex's certificate may be rounding error, so whether its side is needed is tested. */
const SURE_SHARE = 1e-7;
/** Sides with a smaller share are first tried without, all at once. */
const NOISE_SHARE = 1e-12;

/**
 * An irreducible infeasible set of an infeasible problem, with rows first and each kind in order of importance.
 * @param ray the problem's Farkas certificate, if it has one
 */
export function findConflict(problem: Problem, ray: Float64Array | null, solve: Solver): Thinned {
  const empty = emptyInterval(problem);
  if (empty >= 0) return { sides: [2 * empty, 2 * empty + 1], doubt: null };

  const linear = { ...problem, hessian: null, integer: null, cost: new Float64Array(problem.cost.length) };
  const units = unitsOf(linear);
  const confirmed = (support: Weighted[] | null): Weighted[] | undefined =>
    [support?.filter(({ share }) => share > NOISE_SHARE), support].find(
      (some): some is Weighted[] =>
        !!some && solve(subsystem(linear, sidesOf(some)).problem).summary.status === "infeasible",
    );
  const circuit = confirmed(circuitOf(linear, units, solve));
  const support = circuit ?? (ray && supportOf(linear, units, ray));
  const sides = support ? sidesOf(byImportance(problem, support)) : finiteSides(problem);
  const rows = sides.filter((side) => isOfRow(problem, side));
  const columns = sides.filter((side) => !isOfRow(problem, side));

  // Without a member of a circuit there is a point, but it need not be an integer one.
  const sure = circuit && !subsystem(problem, sides).problem.integer ? circuit : [];
  const needed = new Set(sidesOf(sure.filter(({ share }) => share >= SURE_SHARE)));
  const suspects = [...rows.toReversed(), ...columns.toReversed()].filter((side) => !needed.has(side));
  return thinned(problem, [...rows, ...columns], suspects, solve);
}

function sidesOf(support: readonly Weighted[]): number[] {
  return support.map(({ side }) => side);
}

/** By their terms in the certificate's sum `Σ multiplier · bound`, so that a bound which is out of scale leads. */
function byImportance(problem: Problem, support: readonly Weighted[]): Weighted[] {
  const term = ({ side, multiplier }: Weighted): number => multiplier * Math.abs(boundOf(problem, side));
  return support.toSorted((a, b) => term(b) - term(a) || b.share - a.share);
}

/** The first column or row whose own two bounds leave it no value, or -1. */
function emptyInterval({ lower, upper, rowLower, rowUpper, integer }: Problem): number {
  const column = lower.findIndex(
    (low, j) =>
      (integer?.[j] ? Math.ceil(low - PROMISED_ACCURACY) > Math.floor(upper[j] + PROMISED_ACCURACY) : false) ||
      low > upper[j],
  );
  const row = rowLower.findIndex((low, i) => low > rowUpper[i]);
  return column >= 0 || row < 0 ? column : lower.length + row;
}
