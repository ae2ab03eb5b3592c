import { addTransposedProduct } from "../model/sparse-matrix.js";
import { provesInfeasible } from "../check/residuals.js";
import type { Names } from "../model/names.js";
import type { NamedBound } from "./findings.js";
import type { Result } from "./result.js";

/** A multiplier this far below the largest is left over from an interior point or from rounding. */
const NEGLIGIBLE = 1e-7;

/** The entries of the matrix that may be visited in trying to do without single rows. */
const THINNING_WORK = 2e7;

/** Bounds that cannot all hold: those that `explain` found, or else those that the ray rests on. */
export function conflictingBounds(result: Result): readonly NamedBound[] | null {
  return result.conflict?.members ?? boundsOfRay(result);
}

/** Finds a few of the ray's heaviest rows that prove the infeasibility by themselves. */
function boundsOfRay({ status, ray, model }: Result): NamedBound[] | null {
  if (status !== "infeasible" || !ray) return null;
  const { matrix, lower, upper, rowLower, rowUpper } = model.problem;
  const size = new Float64Array(matrix.rows);
  matrix.index.forEach((i, p) => (size[i] = Math.max(size[i], Math.abs(matrix.value[p]))));
  const order = heaviestFirst(ray.map((entry, i) => entry * (size[i] || 1)));

  const kept = new Float64Array(matrix.rows);
  let count = 0;
  do {
    const next = Math.min(order.length, count < 16 ? count + 1 : 2 * count);
    for (; count < next; count++) kept[order[count]] = ray[order[count]];
  } while (count < order.length && !provesInfeasible(model.problem, kept));

  const tries = THINNING_WORK / (matrix.index.length + matrix.rows + matrix.columns);
  for (let k = count - 1; k >= 0 && count - k < tries; k--) {
    kept[order[k]] = 0;
    if (!provesInfeasible(model.problem, kept)) kept[order[k]] = ray[order[k]];
  }
  const rows = order.filter((i) => kept[i] !== 0);

  const pull = new Float64Array(matrix.columns);
  addTransposedProduct(matrix, kept, -1, pull);
  const columns = heaviestFirst(pull).filter(
    (j) => Math.abs(pull[j]) > NEGLIGIBLE * Math.abs(kept[rows[0]]) * size[rows[0]],
  );
  return [
    ...named("constraint", model.rows, rows, kept, { lower: rowLower, upper: rowUpper }),
    ...named("variable", model.columns, columns, pull, { lower, upper }),
  ];
}

/** The positions of the entries that are not zero. */
export function heaviestFirst(weights: Float64Array): number[] {
  return [...weights.keys()]
    .filter((k) => weights[k] !== 0)
    .sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a]));
}

/** In the order of their terms in the proof's sum `Σ multiplier · bound`, so that a bound which is out of scale leads. */
function named(
  kind: NamedBound["kind"],
  names: Names,
  positions: readonly number[],
  multipliers: Float64Array,
  bounds: Record<NamedBound["side"], Float64Array>,
): NamedBound[] {
  const sideOf = (k: number): NamedBound["side"] => (multipliers[k] < 0 ? "upper" : "lower");
  const term = (k: number): number => Math.abs(multipliers[k] * bounds[sideOf(k)][k]);
  return positions
    .filter((k) => Number.isFinite(term(k)))
    .sort((a, b) => term(b) - term(a))
    .map((k) => ({ kind, name: names.all()[k], side: sideOf(k), bound: bounds[sideOf(k)][k] }));
}
