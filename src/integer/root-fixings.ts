import type { Domain } from "./domain.js";
import type { Relaxation } from "./relaxation.js";
import { roundingError } from "./tolerances.js";

/** A column that reduced costs leave more values than this is not worth a restriction. */
export const LONGEST_REACH = 1e6;

/** How far the objective may rise from a proven bound before it passes the cutoff. */
export function roomBelow(cutoff: number, bound: number): number {
  return cutoff - bound + roundingError(0, Math.abs(cutoff) + Math.abs(bound));
}

/** The reduced costs of a root, which rule out more values with each better point. */
export class RootFixings {
  private readonly bound: number;
  /** The bound rises at least by its slope for each step of a column from its base. Infinite for a fixed column. */
  private readonly slopes: Float64Array;
  private readonly bases: Float64Array;
  private integers = 0;

  constructor({ bound, proof }: Relaxation, { integer, lower, upper }: Domain) {
    this.bound = bound;
    this.slopes = new Float64Array(integer.length);
    this.bases = new Float64Array(integer.length);
    for (let j = 0; j < integer.length && bound > -Infinity; j++) {
      if (!integer[j]) continue;
      this.integers++;
      const slope = lower[j] === upper[j] ? Infinity : proof.slope(j);
      this.bases[j] = slope > 0 ? lower[j] : upper[j];
      if (Number.isFinite(this.bases[j])) this.slopes[j] = Math.abs(slope);
    }
  }

  /** The share of the integer columns that have one value left below this cutoff. */
  share(cutoff: number): number {
    const room = Math.max(0, Math.min(roomBelow(cutoff, this.bound), Number.MAX_VALUE));
    return this.slopes.reduce((count, slope) => count + Number(slope > room), 0) / (this.integers || 1);
  }

  /** Returns false if no point of the domain is below the cutoff. */
  apply(domain: Domain, cutoff: number): boolean {
    const room = roomBelow(cutoff, this.bound);
    return this.bases.every((base, j) => {
      const reach = Math.floor(room / this.slopes[j]);
      return !(reach >= 0 && reach <= LONGEST_REACH) || domain.restrict(j, base - reach, base + reach);
    });
  }
}
