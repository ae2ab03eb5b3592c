import { SparseVector } from "../../engine/basis-factor.js";
import { INTEGRALITY, roundingError } from "../tolerances.js";
import type { Aggregation } from "./aggregation.js";
import { type Cut, LEAST_DEPTH } from "./cut.js";

/** Rounding a right-hand side that is nearer than this to an integer gives an unsafe cut. A big M makes useful ones near. */
const LEAST_FRACTION = 1e-3;
/** Beyond this quotient the fraction of a right-hand side is not known well enough. */
const LARGEST_QUOTIENT = 1e6;
/** Coefficients below this share of a cut's largest are traded for bounds: they would make bases ill conditioned. */
const SMALLEST_SHARE = 1e-6;
/** What is left of a cancellation, against the largest coefficient. Such a term is dropped, and counts as error. */
const NOISE = 1e-12;
const MOST_DIVISORS = 8;

/** A variable measured from one of its bounds: `z = sign · (variable − bound) ≥ 0`. */
interface Term {
  readonly variable: number;
  readonly integer: boolean;
  sign: number;
  coefficient: number;
  level: number;
}

/** The coefficient in the mixed-integer rounding of `Σ a z ≤ b`, where `b` has this fraction. */
function rounded(a: number, integer: boolean, fraction: number): number {
  if (!integer) return a < 0 ? a / (1 - fraction) : 0;
  const floor = Math.floor(a);
  return floor + Math.max(0, a - floor - fraction) / (1 - fraction);
}

/** Mixed-integer rounding of an aggregation. On a row of the tableau it gives Gomory's mixed-integer cut. */
export class Rounding {
  private readonly cut: SparseVector;
  /** `Σ coefficient · z = side`, to within `error`. */
  private terms: Term[] = [];
  private side = 0;
  private error = 0;

  constructor(private readonly aggregation: Aggregation) {
    this.cut = new SparseVector(aggregation.n);
  }

  /** The deepest cut from the aggregation's present sum over a few divisors, or with this divisor alone. */
  derive(onlyDivisor?: number): Cut | undefined {
    if (!this.measureFromBounds()) return undefined;
    if (onlyDivisor !== undefined) return this.depth(onlyDivisor) > 0 ? this.build(onlyDivisor) : undefined;
    const inside = this.terms.filter(({ integer, level }) => integer && level > INTEGRALITY).slice(0, MOST_DIVISORS);
    let [divisor, deepest] = [0, 0];
    const improves = (candidate: number): boolean => {
      const depth = this.depth(candidate);
      if (!(depth > deepest)) return false;
      [divisor, deepest] = [candidate, depth];
      return true;
    };
    for (const size of new Set(inside.map(({ coefficient }) => Math.abs(coefficient)))) {
      improves(size);
      improves(-size);
    }
    if (divisor === 0) return undefined;
    for (const smaller of [divisor / 2, divisor / 4, divisor / 8]) improves(smaller);
    for (const term of inside) if (this.complement(term) && !improves(divisor)) this.complement(term);
    return this.build(divisor);
  }

  private boundOf({ variable, sign }: Term): number {
    return sign > 0 ? this.aggregation.lower[variable] : this.aggregation.upper[variable];
  }

  /** Returns false if a variable has no bound. */
  private measureFromBounds(): boolean {
    const { sum, lower, upper, integer, point, reach } = this.aggregation;
    const negligible = NOISE * largestOf(sum);
    this.terms = [];
    this.side = 0;
    this.error = this.aggregation.error;
    for (let k = 0; k < sum.count; k++) {
      const variable = sum.index[k];
      const a = sum.values[variable];
      if (Math.abs(a) <= negligible) {
        this.error += Math.abs(a) * reach[variable];
        continue;
      }
      const sign = point[variable] - lower[variable] <= upper[variable] - point[variable] ? 1 : -1;
      const bound = sign > 0 ? lower[variable] : upper[variable];
      this.side -= a * bound;
      this.error += roundingError(0, Math.abs(a) * reach[variable] + Math.abs(this.side));
      if (lower[variable] === upper[variable]) continue;
      const level = sign * (point[variable] - bound);
      this.terms.push({ variable, integer: integer[variable] === 1, sign, coefficient: sign * a, level });
    }
    return Number.isFinite(this.side);
  }

  /** Measures a term from its other bound, if it has one within reach. */
  private complement(term: Term): boolean {
    const range = this.aggregation.upper[term.variable] - this.aggregation.lower[term.variable];
    if (range > LARGEST_QUOTIENT) return false;
    this.side -= term.coefficient * range;
    this.error += roundingError(0, Math.abs(term.coefficient * range) + Math.abs(this.side));
    term.sign = -term.sign;
    term.coefficient = -term.coefficient;
    term.level = range - term.level;
    return true;
  }

  /** The `b` with which `Σ coefficient / divisor · z ≤ b` holds for certain. */
  private quotient(divisor: number): number {
    return this.side / divisor + this.error / Math.abs(divisor);
  }

  private depth(divisor: number): number {
    const quotient = this.quotient(divisor);
    const fraction = quotient - Math.floor(quotient);
    if (Math.min(fraction, 1 - fraction) < LEAST_FRACTION || Math.abs(quotient) > LARGEST_QUOTIENT) return 0;
    let violation = -Math.floor(quotient);
    let squares = 0;
    for (const { coefficient, integer, level } of this.terms) {
      const a = rounded(coefficient / divisor, integer, fraction);
      violation += a * level;
      squares += a * a;
    }
    return violation / Math.sqrt(squares);
  }

  /** The rounded inequality, in the columns alone. */
  private build(divisor: number): Cut | undefined {
    const { cut } = this;
    const { n, rows, reach } = this.aggregation;
    const quotient = this.quotient(divisor);
    let limit = Math.floor(quotient);
    let size = Math.abs(limit);
    cut.clear();
    for (const term of this.terms) {
      const a = term.sign * rounded(term.coefficient / divisor, term.integer, quotient - Math.floor(quotient));
      if (a === 0) continue;
      limit += a * this.boundOf(term);
      size += Math.abs(a) * (Math.abs(this.boundOf(term)) + reach[term.variable]);
      const i = term.variable - n;
      if (i < 0) cut.add(term.variable, a);
      else for (let p = rows.start[i]; p < rows.start[i + 1]; p++) cut.add(rows.index[p], a * rows.value[p]);
    }
    // A rounded coefficient magnifies the error of its quotient by this.
    const magnified = 1 / (1 - (quotient - Math.floor(quotient)));
    return this.cleaned(limit + roundingError(this.terms.length + magnified, size));
  }

  private cleaned(limit: number): Cut | undefined {
    const { values, count } = this.cut;
    const { lower, upper, point, reach } = this.aggregation;
    const largest = largestOf(this.cut);
    const index: number[] = [];
    let [squares, activity] = [0, 0];
    for (let k = 0; k < count; k++) {
      const j = this.cut.index[k];
      const a = values[j];
      if (Math.abs(a) > SMALLEST_SHARE * largest && lower[j] < upper[j]) {
        index.push(j);
        squares += a * a;
        activity += a * point[j];
      } else if (Math.abs(a) > NOISE * largest) {
        limit -= a * (a > 0 ? lower[j] : upper[j]);
      } else {
        limit += Math.abs(a) * reach[j];
      }
    }
    const norm = Math.sqrt(squares);
    const depth = (activity - limit) / norm;
    if (!(depth > LEAST_DEPTH && norm > SMALLEST_SHARE)) return undefined;
    return { index, value: index.map((j) => values[j] / norm), limit: limit / norm, norm: 1, depth };
  }
}

function largestOf({ values, index, count }: SparseVector): number {
  let largest = 0;
  for (let k = 0; k < count; k++) largest = Math.max(largest, Math.abs(values[index[k]]));
  return largest;
}
