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
  /** The bound rises at least by `|slope|` for each step of a column from `base`, one of its bounds. */
  private readonly slopes: { column: number; slope: number; base: number }[] = [];
  private readonly open: number;

  constructor({ bound, proof }: Relaxation, { integer, lower, upper }: Domain) {
    this.bound = bound;
    let open = 0;
    for (let column = 0; column < integer.length; column++) {
      if (!integer[column]) continue;
      open++;
      const slope = lower[column] === upper[column] ? Infinity : proof.slope(column);
      const base = slope > 0 ? lower[column] : upper[column];
      if (slope !== 0 && Number.isFinite(base) && bound > -Infinity) this.slopes.push({ column, slope, base });
    }
    this.open = open;
  }

  /** The share of the integer columns that have one value left below this cutoff. */
  share(cutoff: number): number {
    const room = Math.min(roomBelow(cutoff, this.bound), Number.MAX_VALUE);
    return this.slopes.reduce((count, { slope }) => count + Number(Math.abs(slope) > room), 0) / (this.open || 1);
  }

  /** Returns false if no point of the domain is below the cutoff. */
  apply(domain: Domain, cutoff: number): boolean {
    const room = roomBelow(cutoff, this.bound);
    return this.slopes.every(({ column, slope, base }) => {
      const reach = Math.floor(room / Math.abs(slope));
      return !(reach >= 0 && reach <= LONGEST_REACH) || domain.restrict(column, base - reach, base + reach);
    });
  }
}
