import type { Check } from "../check/check.js";
import type { Run } from "../context/run.js";
import type { Point } from "../model/problem.js";
import { addProduct } from "../model/sparse-matrix.js";
import type { Outcome } from "../run/outcome.js";
import { simplexOutcome } from "./outcome.js";
import { Pushes } from "./pushes.js";
import type { Simplex, Start } from "./simplex.js";
import { EITHER, type Tableau } from "./tableau.js";
import { factorVariables, loadPoint } from "./translate.js";

/** A value this near its bound is on it, and a reduced cost this small is zero. */
const NEGLIGIBLE = 1e-10;

/** A guessed basis whose solves are wrong by more than this is nearly singular, and not worth starting from. */
const GUESS_ERROR = 1e-7;

/**
 * Makes the point complementary: of a variable's distance from its bound and its reduced cost, the smaller becomes zero.
 * Returns the variables that stay between their bounds.
 */
function separate(tableau: Tableau): number[] {
  const { size, x, d, lower, upper, move } = tableau;
  const between: number[] = [];
  for (let j = 0; j < size; j++) {
    const atUpper = upper[j] - x[j] < x[j] - lower[j];
    const distance = atUpper ? upper[j] - x[j] : x[j] - lower[j];
    if (lower[j] === upper[j] || distance <= Math.max(NEGLIGIBLE, atUpper ? -d[j] : d[j])) {
      tableau.rest(j, atUpper);
      if (Math.abs(d[j]) <= NEGLIGIBLE || move[j] * d[j] < 0) d[j] = 0;
    } else {
      move[j] = EITHER;
      d[j] = 0;
      between.push(j);
    }
  }
  return between;
}

/** Solves for a known irregular solution. */
function solvesWell({ m, n, size, matrix, basic, factor, scratch }: Tableau): boolean {
  const known = new Float64Array(size);
  for (let k = 0; k < m; k++) known[basic[k]] = Math.sin(k + 1);
  scratch.values.set(known.subarray(n));
  addProduct(matrix, known, 1, scratch.values);
  scratch.listNonzeros();
  factor.solve(scratch);
  return basic.every((j, k) => Math.abs(scratch.values[k] - known[j]) <= GUESS_ERROR);
}

/** Factors the first of the guesses that is well conditioned. The pushes can start from any basis. */
function startBasis(tableau: Tableau, between: number[], hint?: Int32Array): void {
  const { m, n, x, lower, upper, move } = tableau;
  const distance = (j: number): number => Math.min(x[j] - lower[j], upper[j] - x[j], Number.MAX_VALUE);
  if (between.length > m) between.sort((a, b) => Number(b >= n) - Number(a >= n) || distance(b) - distance(a));
  const moves = move.slice();
  const guesses = [between, []];
  if (hint) guesses.unshift(hint.length === m ? [...hint] : [...between, ...hint.filter((j) => moves[j] !== EITHER)]);
  for (const guess of guesses) {
    factorVariables(tableau, guess);
    move.set(moves);
    if (solvesWell(tableau)) break;
  }
  tableau.indexBasis();
}

/**
 * From an optimal point of a linear problem, interior or not, to an optimal basis (Megiddo, 1991).
 * @param hint columns of `[A I]` that are likely to be basic: a whole basis, or a part of one
 */
export function crossover(check: Check, point: Point, run: Run, hint?: Int32Array): Outcome {
  run.report({ kind: "stage", stage: "crossover" });
  const prepare = ({ tableau, control }: Simplex): Start => {
    loadPoint(tableau, point);
    startBasis(tableau, separate(tableau), hint);
    const pushes = new Pushes(tableau, control);
    pushes.pushDuals();
    pushes.pushValues();
    return "warm";
  };
  return simplexOutcome(check, { iterationLimit: Infinity, scaled: true, prepare }, run);
}
