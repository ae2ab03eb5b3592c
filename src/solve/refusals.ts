import type { Run } from "../context/run.js";
import { InputError } from "../model/input-error.js";
import type { Problem } from "../model/problem.js";
import { isDiagonal } from "../model/sparse-matrix.js";
import { convexityOf } from "./convexity.js";

/** Throws `InputError` for an objective that is nonconvex, and for a model that the options cannot go with. */
export function refuseUnsupported({ hessian, integer }: Problem, run: Run): void {
  const { settings, engine } = run;
  if (settings.sensitivity && integer) {
    throw new InputError("sensitivity cannot go with integer variables; use the relax option, or fix them first");
  }
  if (!hessian) return;
  const refuse = (what: string, remedy: string): never => {
    throw new InputError(`${what} cannot go with a quadratic objective; ${remedy}`);
  };
  if (integer) refuse("integer variables", "use the relax option to ignore integrality");
  if (settings.sensitivity) refuse("sensitivity", "its ranges are those of a vertex");
  if (settings.crossover) refuse("crossover", "its optimum need not be a vertex");
  if (settings.method === "simplex") refuse("the simplex method", "use the method auto or direct");
  const iterative = settings.method === "hybrid" || settings.method === "minres";
  if (iterative && !isDiagonal(hessian)) {
    throw new InputError(`the method ${settings.method} takes only a diagonal Q; use the method auto or direct`);
  }
  const convexity = convexityOf(hessian, engine);
  if (convexity === "rounded") {
    const text =
      "Q is semidefinite only up to a rounding of its entries to six digits, so the optimum may be a local one";
    run.report({ kind: "warning", text });
  } else if (convexity === "nonconvex") {
    throw new InputError(
      "the objective is nonconvex: Q must be positive semidefinite to minimize, negative to maximize",
    );
  }
}
