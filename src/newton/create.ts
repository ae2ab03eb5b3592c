import type { Run } from "../context/run.js";
import { isDiagonal } from "../model/sparse-matrix.js";
import { Stopped } from "../run/limits.js";
import { analyse, dissect } from "./analysis.js";
import { krylovCost } from "./costs.js";
import { DirectSolver } from "./direct.js";
import { FullFactor } from "./full-factor.js";
import { HybridSolver } from "./hybrid.js";
import type { NewtonSolver, NewtonSystem } from "./newton-solver.js";

export type Method = "auto" | "direct" | "hybrid" | "minres";

/** A full factor that costs no more than this many Krylov iterations is used from the start. */
const CHEAP_FACTOR = 250;

export function createNewtonSolver(system: NewtonSystem, method: Method, run: Run): NewtonSolver {
  run.report({ kind: "stage", stage: "ordering" });
  const { matrix, hessian } = system;
  const { krylov } = run.settings;
  if (method === "hybrid") return new HybridSolver(matrix, krylov, run);
  if (method === "minres") return new HybridSolver(matrix, "minres", run);
  if (method === "direct" || (hessian && !isDiagonal(hessian))) {
    const analysis = analyse(system, run);
    if (!analysis) throw new Stopped("memory-limit");
    return new DirectSolver(system, dissect(analysis, run.engine), run);
  }
  const full = new FullFactor(system, run);
  const cheap = CHEAP_FACTOR * krylovCost(matrix, matrix.index.length);
  return full.cost(cheap) <= cheap ? full.solver() : new HybridSolver(matrix, krylov, run, full);
}
