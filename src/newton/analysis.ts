import type { FactorCount, NewtonPattern, Ordering } from "../engine/cholesky.js";
import type { Engine } from "../engine/engine.js";
import type { Run } from "../context/run.js";
import { emptyMatrix, type SparseMatrix } from "../model/sparse-matrix.js";
import { ifItFits } from "../run/limits.js";
import { ASSEMBLY_COST, factorCost, SOLVES_PER_ITERATION, solveCost } from "./costs.js";
import type { NewtonSystem } from "./newton-solver.js";

/** A way to factor the Newton system, with what it would take. Its pattern is the holder's to release. */
export interface Analysis extends FactorCount {
  readonly pattern: NewtonPattern;
  readonly order: Int32Array;
  /** Columns that stay out of the normal matrix. */
  readonly kept: number;
  /** Products that forming the normal matrix takes. */
  readonly products: number;
}

/** A column is dense if it is longer than this, and this many times the mean. */
const DENSE_LENGTH = 30;
const DENSE_RATIO = 6;
/** An iteration this cheap is not worth another analysis. */
const CHEAP_ITERATION = 5e5;
/** The normal equations are the stabler form, so another must be this much cheaper. */
const NORMAL_PREFERENCE = 3;
/** Accuracy is worth a form that costs this many times as much. */
const STABILITY_PRICE = 30;
/** Bytes for an entry of the factor, with its share of stored zeros and indices. */
export const ENTRY_BYTES = 10;
/** Dissection takes this long for each edge, spread over a solve's factorizations, of which it may save half. */
const DISSECTION_COST = 25;
/** Dissection seldom makes an iteration cheaper than this share of what minimum degree does. */
export const DISSECTED_SHARE = 0.2;

/** Columns longer than this are dense. */
export function denseLength({ columns, index }: SparseMatrix): number {
  return Math.max(DENSE_LENGTH, (DENSE_RATIO * index.length) / Math.max(columns, 1));
}

export function iterationCost(analysis: Analysis, engine: Engine): number {
  return factorCost(analysis, engine) + SOLVES_PER_ITERATION * solveCost(analysis);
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

/** The cheapest that fits in memory of the normal equations, the same without dense columns, and the augmented system. */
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
  const limits = [longest];
  if (longest > dense) limits.push(dense);
  // With more rows than columns, eliminating the rows first leaves the smaller matrix: the dual form.
  if (longest > 1 && (rows > structural || system.hessian)) limits.push(1);
  // The clique of a long column may be too large even to write down, so such a form is tried last.
  if (longest ** 3 / 3 / run.engine.denseSpeed > CHEAP_ITERATION) limits.reverse();

  let best: Analysis | undefined;
  let bestCost = Infinity;
  for (const limit of limits) {
    const weight = limit === longest ? 1 : NORMAL_PREFERENCE;
    const candidate = analyseForm(system, lengths, limit, bestCost / weight, run);
    if (!candidate) continue;
    const cost = weight * iterationCost(candidate, run.engine);
    (cost < bestCost ? best : candidate)?.pattern.release();
    if (cost < bestCost) [best, bestCost] = [candidate, cost];
    if (limit === longest && cost < CHEAP_ITERATION) break;
  }
  return best;
}

/** The normal equations in place of a form with kept columns, if they are affordable. */
export function stablerForm(system: NewtonSystem, present: Analysis, run: Run): Analysis | undefined {
  if (present.kept === 0) return undefined;
  const { engine } = run;
  const limit = STABILITY_PRICE * Math.max(CHEAP_ITERATION, iterationCost(present, engine));
  const first = analyseForm(system, eliminableLengths(system), Infinity, limit, run);
  const normal = first && DISSECTED_SHARE * iterationCost(first, engine) <= limit ? dissect(first, engine) : first;
  if (normal && iterationCost(normal, engine) <= limit && ENTRY_BYTES * normal.nonzeros <= engine.bytesLeft)
    return normal;
  normal?.pattern.release();
  return undefined;
}

/** Keeps the columns longer than `limit`. Returns nothing if that cannot cost less than `costToBeat`, or fit. */
function analyseForm(
  system: NewtonSystem,
  lengths: Int32Array,
  limit: number,
  costToBeat: number,
  run: Run,
): Analysis | undefined {
  const { columns } = system.matrix;
  const keep = new Uint8Array(columns);
  let kept = 0;
  let products = 0;
  let clique = 0;
  for (let j = 0; j < columns; j++) {
    const length = lengths[j];
    if (length > limit) {
      keep[j] = 1;
      kept++;
    } else {
      products += (length * (length + 1)) / 2;
      clique = Math.max(clique, length);
    }
  }
  if (ASSEMBLY_COST * products + clique ** 3 / 3 / run.engine.denseSpeed > costToBeat) return undefined;
  const hessian = system.hessian ?? emptyMatrix(columns, columns);
  const pattern = ifItFits(() => run.engine.newtonPattern(system.matrix, hessian, keep));
  const ordered = pattern && orderBy("minimum-degree", pattern);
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

/** The same analysis, or one by nested dissection if that is worth trying and turns out cheaper. */
export function dissect(analysis: Analysis, engine: Engine): Analysis {
  const { pattern } = analysis;
  if (!engine.orderings.includes("dissection")) return analysis;
  if (analysis.flops / engine.denseSpeed < Math.max(CHEAP_ITERATION, DISSECTION_COST * pattern.edges)) return analysis;
  const dissected = { ...analysis, ...orderBy("dissection", pattern) };
  return iterationCost(dissected, engine) < iterationCost(analysis, engine) ? dissected : analysis;
}
