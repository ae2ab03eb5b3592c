import { presolve } from "../presolve/presolve.js";
import type { Transformation, Wishes } from "./transformation.js";

/** With no more entries, rows or columns than this, a method is done sooner than presolve and the way back from it. */
const TINY: Partial<Record<Wishes["method"], number>> = { simplex: 200, "branch-and-bound": 12 };

export const presolving: Transformation = (problem, wishes, run) => {
  const { index, rows, columns } = problem.matrix;
  if (!wishes.presolve || Math.max(index.length, rows, columns) <= (TINY[wishes.method] ?? -1)) return undefined;
  run.report({ kind: "stage", stage: "presolve" });
  return presolve(problem, run);
};
