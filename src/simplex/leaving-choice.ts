import type { SparseVector } from "../engine/basis-factor.js";
import type { Tableau } from "./tableau.js";

/** Updates lose small weights to cancellation, and one that is too small would win every choice. */
const LEAST_WEIGHT = 1e-4;
/** A list this short is cheaper to scan than to thin out. */
const SHORT_LIST = 100;
const SAMPLES = 64;

/**
 * Dual steepest edge: the basic variable to leave has the largest squared violation over `‖B⁻ᵀe‖²`. Only positions whose
 * merit passes a threshold are listed, so that a choice need not look at every violated one.
 */
export class LeavingChoice {
  readonly weights: Float64Array;
  private readonly merits: Float64Array;
  private readonly list: Int32Array;
  private readonly listed: Uint8Array;
  private count = 0;
  private threshold = 0;
  private tolerance = 0;

  constructor(private readonly tableau: Tableau) {
    this.weights = new Float64Array(tableau.m).fill(1);
    this.merits = new Float64Array(tableau.m);
    this.list = new Int32Array(tableau.m);
    this.listed = new Uint8Array(tableau.m);
  }

  /** After the basic values have been computed afresh. */
  reset(tolerance: number): void {
    this.tolerance = tolerance;
    this.threshold = Infinity;
    for (let k = 0; k < this.tableau.m; k++) this.review(k);
    this.relist();
  }

  /** After a position's value or weight has changed. */
  review(position: number): void {
    const { x, lower, upper, basic } = this.tableau;
    const j = basic[position];
    const below = lower[j] - x[j];
    const above = x[j] - upper[j];
    const violation = below > above ? below : above;
    const merit = violation > this.tolerance ? (violation * violation) / this.weights[position] : 0;
    this.merits[position] = merit;
    if (merit > this.threshold && this.listed[position] === 0) {
      this.listed[position] = 1;
      this.list[this.count++] = position;
    }
  }

  /** Leaves a position out until its next review. */
  skip(position: number): void {
    this.merits[position] = 0;
  }

  /** The best position, or -1 if none is violated. */
  choose(): number {
    const best = this.scan();
    if (best >= 0 || this.threshold === 0) return best;
    this.relist();
    return this.scan();
  }

  /** The weights after an exchange at `position`, given the entering column and `tau = B⁻¹B⁻ᵀe` from before it. */
  updateWeights(position: number, { values, index, count }: SparseVector, tau: Float64Array): void {
    const { weights } = this;
    const pivot = values[position];
    const pivotal = weights[position] / (pivot * pivot);
    const cross = 2 / pivot;
    for (let k = 0; k < count; k++) {
      const i = index[k];
      const weight = weights[i] + values[i] * (values[i] * pivotal - cross * tau[i]);
      weights[i] = weight > LEAST_WEIGHT ? weight : LEAST_WEIGHT;
    }
    weights[position] = Math.max(LEAST_WEIGHT, pivotal);
  }

  private scan(): number {
    const { merits, list, listed, threshold, count } = this;
    let best = -1;
    let bestMerit = threshold;
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const position = list[k];
      const merit = merits[position];
      if (merit <= threshold) {
        listed[position] = 0;
        continue;
      }
      list[kept++] = position;
      if (merit > bestMerit) {
        bestMerit = merit;
        best = position;
      }
    }
    this.count = kept;
    return best;
  }

  private relist(): void {
    const { merits, list, listed } = this;
    let count = 0;
    for (let k = 0; k < merits.length; k++) {
      listed[k] = merits[k] > 0 ? 1 : 0;
      if (merits[k] > 0) list[count++] = k;
    }
    this.count = count;
    this.threshold = 0;
    const wanted = SHORT_LIST + 2 * Math.sqrt(merits.length);
    if (count < 2 * wanted) return;
    const sample = new Float64Array(SAMPLES);
    for (let k = 0; k < SAMPLES; k++) sample[k] = merits[list[Math.floor((k * count) / SAMPLES)]];
    const level = sample.sort()[SAMPLES - Math.ceil((SAMPLES * wanted) / count)];
    if (level < Infinity) this.threshold = 0.999 * level;
  }
}
