import type { FactorCount, NewtonPattern, Ordering } from "../engine/cholesky.js";
import type { Engine } from "../engine/engine.js";
import type { Run } from "../context/run.js";
import { emptyMatrix, type SparseMatrix } from "../model/sparse-matrix.js";
import { ifItFits } from "../run/limits.js";
import { COSTS } from "./cost-table.js";
import { directIterationCost, factorCost, type FactorSize } from "./costs.js";
import type { NewtonSystem } from "./newton-solver.js";

/**
 * A form of the Newton system and an order of elimination, with the size of the factor. The holder releases `pattern`.
 */
export interface Analysis extends FactorSize {
  readonly pattern: NewtonPattern;
  readonly order: Int32Array;
  /** How many columns are kept out of the normal matrix because of their length; 0 for the normal equations. */
  readonly kept: number;
}

/** A column is dense if it has more than `DENSE_LENGTH` entries, and more than `DENSE_RATIO` times the mean. */
const DENSE_LENGTH = 30;
const DENSE_RATIO = 6;

const { forecast, margin } = COSTS;

/** The length above which a column of this matrix is dense. */
export function denseLength({ columns, index }: SparseMatrix): number {
  return Math.max(DENSE_LENGTH, (DENSE_RATIO * index.length) / Math.max(columns, 1));
}

/** The least that a factorization costs if it has these products, and a column of `A` this long makes a dense block. */
function leastFactorCost(products: number, length: number, engine: Engine): number {
  return factorCost({ flops: length ** 3 / 3, nonzeros: 0, products }, engine);
}

/** The columns' lengths, but 0 for those that the Hessian couples, which every form keeps. */
function eliminableLengths({ matrix: { columns, start }, hessian }: NewtonSystem): Int32Array {
  const lengths = new Int32Array(columns);
  for (let j = 0; j < columns; j++) {
    const first = hessian ? hessian.start[j] : 0;
    const entries = hessian ? hessian.start[j + 1] - first : 0;
    if (entries === 0 || (entries === 1 && hessian?.index[first] === j)) lengths[j] = start[j + 1] - start[j];
  }
  return lengths;
}

/** A choice of the columns to keep out of the normal matrix, with what their lengths alone tell. */
interface FormChoice {
  readonly keep: Uint8Array;
  readonly kept: number;
  readonly keptEntries: number;
  readonly products: number;
  /** The longest column that is eliminated. */
  readonly clique: number;
  /** A factor on its cost when forms are compared. */
  readonly handicap: number;
}

/** The form that keeps the columns longer than `limit`. */
function formOf(lengths: Int32Array, limit: number, handicap: number): FormChoice {
  const keep = new Uint8Array(lengths.length);
  let kept = 0;
  let keptEntries = 0;
  let products = 0;
  let clique = 0;
  for (let j = 0; j < lengths.length; j++) {
    const length = lengths[j];
    if (length > limit) {
      keep[j] = 1;
      kept++;
      keptEntries += length;
    } else {
      products += (length * (length + 1)) / 2;
      if (length > clique) clique = length;
    }
  }
  return { keep, kept, keptEntries, products, clique, handicap };
}

/** The cost of an iteration if every product made an entry of the factor, and there were no fill. */
function roughCost({ keptEntries, products, clique, handicap }: FormChoice, engine: Engine): number {
  return handicap * directIterationCost({ flops: clique ** 3 / 3, nonzeros: keptEntries + products, products }, engine);
}

/**
 * The cheapest of three forms, each ordered by minimum degree: the normal equations, the same with the dense columns
 * kept out, and the augmented system. Returns nothing if none can even be analysed within the memory limit.
 */
export function analyse(system: NewtonSystem, run: Run): Analysis | undefined {
  const { rows } = system.matrix;
  const lengths = eliminableLengths(system);
  let longest = 0;
  let structural = 0;
  for (let j = 0; j < lengths.length; j++) {
    if (lengths[j] > longest) longest = lengths[j];
    if (lengths[j] > 1) structural++;
  }
  const dense = denseLength(system.matrix);
  // A form is given by the greatest length of the columns that it eliminates.
  const limits = [longest];
  if (longest > dense) limits.push(dense);
  // With more rows than columns, eliminating the rows first leaves the smaller matrix: the dual form.
  if (longest > 1 && (rows > structural || system.hessian)) limits.push(1);
  const forms = limits.map((limit) => formOf(lengths, limit, limit === longest ? 1 : margin.normalPreference));
  // An ordering can take longer than all the iterations, so the forms that look cheap go first and rule out the others.
  forms.sort((a, b) => roughCost(a, run.engine) - roughCost(b, run.engine));

  let best: Analysis | undefined;
  let bestCost = Infinity;
  for (const form of forms) {
    const candidate = analyseForm(system, form, bestCost / form.handicap, run);
    if (!candidate) continue;
    const cost = form.handicap * directIterationCost(candidate, run.engine);
    (cost < bestCost ? best : candidate)?.pattern.release();
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
    if (form.kept === 0 && cost < margin.cheapIteration) break;
  }
  return best;
}

/** The normal equations, to replace the form `present` with kept columns, if they are affordable in time and memory. */
export function stablerForm(system: NewtonSystem, present: Analysis, run: Run): Analysis | undefined {
  const { engine } = run;
  const limit = margin.stabilityPrice * Math.max(margin.cheapIteration, directIterationCost(present, engine));
  const first = analyseForm(system, formOf(eliminableLengths(system), Infinity, 1), limit, run);
  const normal =
    first && forecast.dissectedShare * directIterationCost(first, engine) <= limit ? dissect(first, engine) : first;
  if (!normal) return undefined;
  const fits = forecast.factorEntryBytes * normal.nonzeros <= engine.bytesLeft;
  if (fits && directIterationCost(normal, engine) <= limit) return normal;
  normal.pattern.release();
  return undefined;
}

/** Orders a form, unless it must cost over `costToBeat` or does not fit. */
function analyseForm(system: NewtonSystem, form: FormChoice, costToBeat: number, run: Run): Analysis | undefined {
  const { columns } = system.matrix;
  const { keep, kept, products, clique } = form;
  if (leastFactorCost(products, clique, run.engine) > costToBeat) return undefined;
  const hessian = system.hessian ?? emptyMatrix(columns, columns);
  const pattern = ifItFits(() => run.engine.newtonPattern(system.matrix, hessian, keep));
  // Ordering takes far longer than this bound, by which the factor has no fill.
  const promising =
    pattern && directIterationCost({ flops: 0, nonzeros: pattern.edges, products }, run.engine) < costToBeat;
  const ordered = promising && orderBy("minimum-degree", pattern);
  if (pattern && ordered) return { pattern, kept, products, ...ordered };
  pattern?.release();
  return undefined;
}

function orderBy(ordering: Ordering, pattern: NewtonPattern): (FactorCount & { order: Int32Array }) | undefined {
  return ifItFits(() => {
    const order = pattern.order(ordering);
    return { order, ...pattern.count(order) };
  });
}

/** The same analysis, or one by nested dissection if the engine has that, it is worth trying and it is cheaper. */
export function dissect(analysis: Analysis, engine: Engine): Analysis {
  const { pattern } = analysis;
  if (!engine.orderings.includes("dissection")) return analysis;
  const worthwhile = Math.max(margin.cheapIteration, margin.dissectionPerEdge * pattern.edges);
  if (analysis.flops / engine.denseSpeed < worthwhile) return analysis;
  const dissected = { ...analysis, ...orderBy("dissection", pattern) };
  return directIterationCost(dissected, engine) < directIterationCost(analysis, engine) ? dissected : analysis;
}
