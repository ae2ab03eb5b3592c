import type { Run } from "../context/run.js";
import { InputError } from "../model/input-error.js";
import type { Problem } from "../model/problem.js";
import { isDiagonal } from "../model/sparse-matrix.js";
import type { Basis, Outcome } from "../run/outcome.js";
import { convexityOf } from "./convexity.js";
import { solveByBranching } from "./integer.js";
import { solveInterior } from "./interior.js";
import { solveBySimplex, toVertex } from "./vertex.js";

/** The simplex method takes about an iteration a row, each up to a pass over the matrix. Up to this product it wins. */
const SIMPLEX_WORK = 2e4;

/** Chooses the algorithm for a problem and runs it. Throws `InputError` for a problem that none can take. */
export function solveProblem(problem: Problem, run: Run, start?: Basis): Outcome {
  refuseUnsupported(problem, run);
  const { method, crossover } = run.settings;
  if (start && (problem.integer || problem.hessian || (method !== "auto" && method !== "simplex"))) {
    run.report({
      kind: "warning",
      text: "the option warmStart was not used: it is for the simplex method on a linear model",
    });
  }
  if (problem.integer) return solveByBranching(problem, run);
  const bySimplex = (): Outcome => solveBySimplex(problem, run, start);
  const byInterior = (): Outcome => {
    const outcome = solveInterior(problem, run);
    return crossover ? toVertex(problem, outcome, run) : outcome;
  };
  if (method === "simplex") return bySimplex();
  if (method !== "auto" || problem.hessian) return byInterior();
  const simplexFirst = start !== undefined || isSmall(problem);
  const first = simplexFirst ? bySimplex() : byInterior();
  if (first.status !== "inaccurate") return first;
  run.report({
    kind: "note",
    text: `${first.message}; trying the ${simplexFirst ? "interior point" : "simplex"} method`,
  });
  const second = simplexFirst ? byInterior() : bySimplex();
  return second.status === "inaccurate" ? first : second;
}

function isSmall({ matrix }: Problem): boolean {
  return matrix.rows * (matrix.index.length + matrix.columns) <= SIMPLEX_WORK;
}

function refuseUnsupported({ hessian, integer }: Problem, run: Run): void {
  if (!hessian) return;
  const { settings, engine } = run;
  const refuse = (what: string, remedy: string): never => {
    throw new InputError(`${what} cannot go with a quadratic objective; ${remedy}`);
  };
  if (integer) refuse("integer variables", "use the relax option to ignore integrality");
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
