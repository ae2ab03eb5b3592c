import type { Problem } from "../model/problem.js";
import type { Settings } from "../run/options.js";

/** Whether solves of this problem may use the simplex method, and so start from a basis. */
export function startsWarm({ integer, hessian }: Problem, { method = "auto", relax }: Partial<Settings>): boolean {
  return (!integer || relax === true) && !hessian && (method === "auto" || method === "simplex");
}
