import { presolve } from "../presolve/presolve.js";
import type { Transformation } from "./transformation.js";

/** With no more entries, rows or columns than this, the simplex method is done sooner than presolve. */
const TINY = 12;

export const presolving: Transformation = (problem, wishes, run) => {
  const { index, rows, columns } = problem.matrix;
  const tiny = wishes.method !== "interior-point" && Math.max(index.length, rows, columns) <= TINY;
  if (!wishes.presolve || tiny) return undefined;
  run.report({ kind: "stage", stage: "presolve" });
  return presolve(problem, run);
};
