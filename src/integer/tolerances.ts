import { INTEGER_POINT_VIOLATION } from "../check/integer-point.js";

/** A value this near an integer is tried as that integer. The rounded point must still pass the check. */
export const INTEGRALITY = 1e-6;

/** A row that is violated by no more than this refutes nothing: a point that the check accepts may be there. */
export const FEASIBILITY = INTEGER_POINT_VIOLATION / 2;

/**
 * A bound on the error of a sum of `count` products whose magnitudes add up to `size`: half a unit in the last place
 * for each addition, and a few for the products and for the data's own rounding from decimals.
 */
export function roundingError(count: number, size: number): number {
  return 0.5 * Number.EPSILON * (count + 4) * size;
}

export function distanceToInteger(value: number): number {
  return Math.abs(value - Math.round(value));
}
