import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { isDiagonal } from "../model/sparse-matrix.js";
import type { Attempt } from "./search.js";

/** The attempts to make, in order, each with the words that announce it. No rung leaves the method that was named. */
export function ladder({ hessian }: Problem, { settings }: Run): { attempt: Attempt; change: string }[] {
  const method = settings.method === "simplex" ? "auto" : settings.method;
  const usual: Attempt = { method, presolve: settings.presolve, scaling: "geometric", damping: 1, retry: true };
  const rungs: [string, Partial<Attempt>][] = [
    ["", { retry: false }],
    [
      settings.presolve ? "more regularization and no presolve" : "more regularization",
      { damping: 1e3, presolve: false, method: method === "auto" ? "direct" : method },
    ],
    ["another scaling and less regularization", { scaling: "equilibrate", damping: 1e-3 }],
    ["much more regularization", { damping: 1e7 }],
  ];
  if (settings.presolve) rungs.push(["no presolve", { presolve: false }]);
  if (method === "auto" && (!hessian || isDiagonal(hessian)))
    rungs.push(["the iterative solver", { method: "hybrid", presolve: false }]);
  return rungs.map(([change, attempt]) => ({ change, attempt: { ...usual, ...attempt } }));
}
