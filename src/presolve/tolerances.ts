import { INTEGER_POINT_VIOLATION } from "../check/integer-point.js";

/** What is left of a sum below this share of its terms is taken for the error of a cancellation, and so for zero. */
export const CANCELLATION = 1e-12;

/** A relative violation that proves a model wrong: far above rounding error, and a tenth of what the check accepts. */
export const CONTRADICTION = 1e-7;

/** The violation that proves an integer model wrong. It is absolute, and half of what the check accepts. */
export const INTEGER_CONTRADICTION = INTEGER_POINT_VIOLATION / 2;

/** The most that one rounding may change a number of an integer model by: a hundredth of what the check accepts. */
export const INTEGER_NOISE = INTEGER_POINT_VIOLATION / 100;

/** Up to this magnitude, rounding changes a number by less than `INTEGER_NOISE`. */
const FINELY_SPACED = INTEGER_NOISE / (Number.EPSILON / 2);

/** A pivot is at least this fraction of the largest entry in its row or in its column, so errors grow slowly. */
export const PIVOT_THRESHOLD = 0.01;

/** A bound this large stands for "no limit". A value put there by choice would swamp the digits of its rows. */
export const HUGE_BOUND = 1e9;

/** Unwinds from a reduction that would round a number of an integer model by more than `INTEGER_NOISE`. */
export class PrecisionLost extends Error {}

/** Whether the sum or product `result` of `a` and `b` is right to `INTEGER_NOISE`: it is small, or all are whole. */
export function isPrecise(a: number, b: number, result: number): boolean {
  if (Math.abs(result) < FINELY_SPACED || !Number.isFinite(result)) return true;
  return Number.isInteger(a) && Number.isInteger(b) && Number.isSafeInteger(result);
}

/** Whether a number is small or whole. A large fraction is off its decimal by more than `INTEGER_NOISE` as given. */
export function isSharp(value: number): boolean {
  return isPrecise(value, 0, value);
}
