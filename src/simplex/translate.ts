import type { Point } from "../model/problem.js";
import { addProduct } from "../model/sparse-matrix.js";
import { AT_LOWER, AT_UPPER, BASIC, type Basis, FREE } from "../run/outcome.js";
import { DOWN, EITHER, STILL, type Tableau } from "./tableau.js";

// Between a tableau's scaled variables and its problem's own rows and columns.

/** A scaled value or dual this small is taken for rounding error. */
const NOISE = 1e-11;

/** Values, or a direction, over the columns. */
export function columnValues({ n, scaling }: Tableau, scaled: Float64Array): Float64Array {
  const values = new Float64Array(n);
  for (let j = 0; j < n; j++) values[j] = scaled[j] * scaling.unit[j] + 0;
  return values;
}

/** Duals, or a ray, over the rows. */
export function rowMultipliers({ m, n, scaling }: Tableau, scaled: Float64Array, factor: number): Float64Array {
  const multipliers = new Float64Array(m);
  for (let i = 0; i < m; i++) multipliers[i] = (factor * scaled[i]) / scaling.unit[n + i] + 0;
  return multipliers;
}

export function pointOf(tableau: Tableau): Point {
  const { m, n, position, scaling } = tableau;
  const y = rowMultipliers(tableau, tableau.y, scaling.costUnit);
  for (let i = 0; i < m; i++) if (position[n + i] >= 0) y[i] = 0;
  return { x: columnValues(tableau, tableau.x), y };
}

/**
 * The point with what looks like rounding error removed: values next to a bound are on it, and tiny duals are zero. In
 * a model of huge numbers, that error can be all that a row or a column has.
 */
export function cleanPointOf(tableau: Tableau): Point {
  const { n, x, trueLower, trueUpper } = tableau;
  const values = x.slice(0, n);
  for (let j = 0; j < n; j++) {
    if (Math.abs(x[j]) < NOISE) values[j] = 0;
    if (Math.abs(x[j] - trueLower[j]) < NOISE) values[j] = trueLower[j];
    if (Math.abs(x[j] - trueUpper[j]) < NOISE) values[j] = trueUpper[j];
  }
  const y = pointOf(tableau).y.map((dual, i) => (Math.abs(tableau.y[i]) < NOISE ? 0 : dual));
  return { x: columnValues(tableau, values), y };
}

/** Sets every value and reduced cost, whatever the basis. */
export function loadPoint(tableau: Tableau, point: Point): void {
  const { m, n, x, y } = tableau;
  const { unit, costUnit } = tableau.scaling;
  for (let j = 0; j < n; j++) x[j] = point.x[j] / unit[j];
  addProduct(tableau.matrix, x, -1, x.subarray(n).fill(0));
  for (let i = 0; i < m; i++) y[i] = (point.y[i] * unit[n + i]) / costUnit;
  tableau.priceDuals();
}

function statusOf({ n, position, move, d }: Tableau, j: number): number {
  if (position[j] >= 0) return BASIC;
  if (move[j] === EITHER) return FREE;
  const atUpper = move[j] === STILL ? d[j] < 0 : move[j] === DOWN;
  return atUpper === j < n ? AT_UPPER : AT_LOWER;
}

export function basisOf(tableau: Tableau): Basis {
  const { m, n } = tableau;
  const columns = new Uint8Array(n);
  const rows = new Uint8Array(m);
  for (let j = 0; j < n; j++) columns[j] = statusOf(tableau, j);
  for (let i = 0; i < m; i++) rows[i] = statusOf(tableau, n + i);
  return { columns, rows };
}

/**
 * Makes the first m of `variables` the basis, and factors it. Rows that they leave uncovered get their own variables.
 * Those that turn out dependent are left between their bounds.
 */
export function factorVariables(tableau: Tableau, variables: ArrayLike<number>): void {
  const { m, n, basic } = tableau;
  // A repeated variable is dependent, so the factorization replaces it.
  for (let k = 0; k < m; k++) basic[k] = k < variables.length ? variables[k] : k > 0 ? basic[0] : n;
  tableau.indexBasis();
  tableau.refactor();
}

/** The basis may be that of a smaller problem: new columns are nonbasic, and new rows basic. */
export function loadBasis(tableau: Tableau, { columns, rows }: Basis): void {
  const { n, size } = tableau;
  const variables: number[] = [];
  for (let j = size - 1; j >= 0; j--) {
    const status = j < n ? (columns[j] ?? AT_LOWER) : (rows[j - n] ?? BASIC);
    tableau.rest(j, status === (j < n ? AT_UPPER : AT_LOWER));
    if (status === BASIC) variables.push(j);
  }
  factorVariables(tableau, variables);
}
