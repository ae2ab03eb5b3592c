// What a branch and bound needs from the rest of a solve: the way back for its points, and a method for large roots.
import type { Run } from "../context/run.js";
import type { InteriorBasis } from "../integer/root.js";
import { solveInteger } from "../integer/solve-integer.js";
import type { Outcome } from "../run/outcome.js";
import type { Stage } from "./stage.js";

export interface BranchingRequest {
  /** Over the user's columns, which the stage must have kept. */
  readonly start?: Float64Array;
  readonly presolve: boolean;
  readonly interior: InteriorBasis;
  /** Takes points of the user's model. */
  readonly onPoint: (x: Float64Array) => void;
}

/** Presolve would cut off a start, or all but one of the best points, so it is then left to the search. */
export function keepsColumns({ settings }: Run, start?: Float64Array): boolean {
  return start !== undefined || settings.bestPoints > 1;
}

export function branchAndBound(stage: Stage, request: BranchingRequest): Outcome {
  const { check, run } = stage;
  run.report({ kind: "stage", stage: "branch-and-bound" });
  return solveInteger(check.problem, run, {
    ...request,
    count: run.settings.bestPoints,
    onPoint: (x) => request.onPoint(stage.carryBack({ status: "optimal", x }).x ?? x),
  });
}

/** A run for a linear problem within a search. Only its simplex iterations count, and it reports nothing. */
export function runAside(run: Run): Run {
  return {
    ...run,
    settings: { ...run.settings, method: "auto", iterationLimit: Infinity },
    tally: { ...run.tally, history: [], simplexIterations: 0, presolve: { ...run.tally.presolve } },
    report: () => {},
  };
}
