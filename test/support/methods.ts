// The methods, called on a problem by themselves or through the pipeline.
import { ModelCheck, plainCheck } from "../../src/check/check.js";
import type { Run } from "../../src/context/run.js";
import type { Point, Problem } from "../../src/model/problem.js";
import type { Basis } from "../../src/run/outcome.js";
import * as crossing from "../../src/simplex/crossover.js";
import * as simplex from "../../src/simplex/solve-simplex.js";
import { transformed } from "../../src/solve/pipeline.js";
import { solveProblem } from "../../src/solve/solve-problem.js";

export const solveSimplex = (problem: Problem, run: Run, start?: Basis) =>
  simplex.solveSimplex(plainCheck(problem), run, start);

export const crossover = (problem: Problem, point: Point, run: Run, hint?: Int32Array) =>
  crossing.crossover(plainCheck(problem), point, run, hint);

export const solveBySimplex = (problem: Problem, run: Run) =>
  solveProblem(new ModelCheck(problem), { ...run, settings: { ...run.settings, method: "simplex" } });

export const solveInterior = (problem: Problem, run: Run) =>
  solveProblem(new ModelCheck(problem), { ...run, settings: { ...run.settings, method: "direct" } });

export const solveByBranching = (problem: Problem, run: Run) => solveProblem(new ModelCheck(problem), run);

/** What the full factor is handed by default but for folding, or nothing if presolve finds no optimum. */
export function transformedProblem(problem: Problem, run: Run): Problem | undefined {
  const model = new ModelCheck({ ...problem, integer: null });
  const stage = transformed(
    model,
    { method: "interior-point", units: model.units, presolve: true, fullRowRank: false },
    { ...run, settings: { ...run.settings, folding: false } },
  );
  return "status" in stage ? undefined : stage.check.problem;
}
