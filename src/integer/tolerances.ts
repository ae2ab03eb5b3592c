import { PROMISED_ACCURACY } from "../check/residuals.js";

/** A value this near an integer is tried as that integer. The rounded point must still pass the check. */
export const INTEGRALITY = 1e-6;

/** The residual that an integer point may have, leaving some of the promise to postsolve. */
export const FEASIBILITY = PROMISED_ACCURACY / 2;

/** The relative error of a relaxation's objective. */
export const OBJECTIVE_ERROR = 1e-9;

export function distanceToInteger(value: number): number {
  return Math.abs(value - Math.round(value));
}
