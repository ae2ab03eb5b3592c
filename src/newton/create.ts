import type { Run } from "../context/run.js";
import { isDiagonal } from "../model/sparse-matrix.js";
import { Stopped } from "../run/limits.js";
import { analyse, dissect } from "./analysis.js";
import { COSTS } from "./cost-table.js";
import { splittingKrylovCost } from "./costs.js";
import { DirectSolver } from "./direct.js";
import { FullFactor } from "./full-factor.js";
import { HybridSolver } from "./hybrid.js";
import type { NewtonSolver, NewtonSystem } from "./newton-solver.js";

export type Method = "auto" | "direct" | "hybrid" | "minres";

/**
 * The solver for a method. `auto` takes the full factor from the start if it is cheap, or if the Hessian is not
 * diagonal, which only that can solve. Otherwise it starts the hybrid method, and offers it the full factor for later.
 */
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
  const cheap = COSTS.margin.cheapFactor * splittingKrylovCost(matrix, matrix.index.length);
  full.sharpen(cheap);
  return full.cost <= cheap ? full.solver() : new HybridSolver(matrix, krylov, run, full);
}
