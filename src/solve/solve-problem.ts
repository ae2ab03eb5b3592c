import type { ModelCheck } from "../check/check.js";
import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import type { Basis, Outcome } from "../run/outcome.js";
import { Attempts } from "./attempts.js";
import { type Attempt, BY_BRANCHING, BY_INTERIOR_POINT, BY_SIMPLEX, TO_VERTEX } from "./recovery.js";
import { refuseUnsupported } from "./refusals.js";
import { startsWarm } from "./warm-base.js";

/** The simplex method takes about an iteration a row, each up to a pass over the matrix. Up to this product it wins. */
const SIMPLEX_WORK = 2e4;

/** Chooses the algorithm for a model and runs it. Throws `InputError` for a model that none can take. */
export function solveProblem(model: ModelCheck, run: Run, start?: Basis, startPoint?: Float64Array): Outcome {
  const { problem } = model;
  refuseUnsupported(problem, run);
  const { crossover } = run.settings;
  const mayPivot = startsWarm(problem, run.settings);
  if (start && !mayPivot) {
    run.report({
      kind: "warning",
      text: "the option warmStart was not used: it is for the simplex method on a linear model",
    });
  }
  if (problem.integer) return new Attempts(model, run, undefined, startPoint).follow(BY_BRANCHING);
  if (startPoint) run.report({ kind: "warning", text: "the option startPoint was not used: it is for integer models" });

  const attempts = new Attempts(model, run, mayPivot ? start : undefined);
  const outcome = attempts.follow(mayPivot ? linearRoute(problem, run, start) : BY_INTERIOR_POINT);
  const wantsBasis = crossover || outcome.atVertex;
  return outcome.status === "optimal" && wantsBasis && !outcome.basis ? attempts.follow(TO_VERTEX) : outcome;
}

function linearRoute({ matrix }: Problem, run: Run, start?: Basis): readonly Attempt[] {
  if (run.settings.method === "simplex") return BY_SIMPLEX;
  const small = matrix.rows * (matrix.index.length + matrix.columns) <= SIMPLEX_WORK;
  return start || small ? [...BY_SIMPLEX, ...BY_INTERIOR_POINT] : [...BY_INTERIOR_POINT, ...BY_SIMPLEX];
}
