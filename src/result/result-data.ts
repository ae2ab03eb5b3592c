import type { ResultResiduals } from "../check/verdict.js";
import type { Violation } from "../check/violation.js";
import type { Folding } from "../run/folding.js";
import type { Basis, Status } from "../run/outcome.js";
import type { IntegerPoint, Iteration, Phase } from "../run/progress.js";
import type { Findings } from "./findings.js";

/** All of a result but its arrays. */
export interface Summary extends Findings {
  /** `optimal`, `infeasible` and `unbounded` are proven on the model as given; the others are stops. */
  readonly status: Status;
  /** Why, for any status but `optimal`. */
  readonly message: string | null;
  /** Null without a point. */
  readonly objective: number | null;
  /** Of the interior point method, or of the simplex method if that ran alone. */
  readonly iterations: number;
  /** Those of crossover and of branch and bound included. */
  readonly simplexIterations: number;
  /** Null if the solve stopped before it needed one. */
  readonly engine: "native" | "typescript" | null;
  /** Measured on the model as given; null without a point. */
  readonly residuals: ResultResiduals | null;
  /** The largest amount by which the point passes a bound, in the model's units, and where; null without a point. */
  readonly violation: Violation | null;
  /** With integer variables: no integer point has a better objective. */
  readonly bound: number | null;
  /** With integer variables: the distance from `objective` to `bound`, over `1 + |objective|`. */
  readonly gap: number | null;
  /** Of branch and bound. */
  readonly nodes: number;
  readonly seconds: {
    readonly read: number;
    readonly presolve: number;
    readonly solve: number;
    readonly total: number;
  };
  /** The sizes that presolve left, and the count of rows found dependent. */
  readonly presolve: {
    readonly rows: number;
    readonly columns: number;
    readonly nonzeros: number;
    readonly dependentRows: number;
  };
  /** The sizes before and after a symmetric model was folded; null if it was not. */
  readonly folding: Folding | null;
  /** Whether the interior point method was given the dual of the presolved model. */
  readonly dualForm: boolean;
  /** The independent parts that it solved one after the other, whose iterations follow each other in `history`. */
  readonly blocks: number;
  /** The kinds of linear algebra that the interior point method used, in order. */
  readonly phases: readonly Phase[];
  /** An entry for each interior point iteration. */
  readonly history: readonly Iteration[];
  /** Those of reading the model, then those of the solve. */
  readonly warnings: readonly string[];
}

/** A result as plain data, which can be posted to another thread. Objectives and duals are in the user's sense. */
export interface ResultData {
  readonly summary: Summary;
  readonly x: Float64Array | null;
  readonly y: Float64Array | null;
  readonly ray: Float64Array | null;
  readonly basis: Basis | null;
  /** With integer variables: the next best points after `x`, if more than one was asked for. */
  readonly runnersUp?: readonly IntegerPoint[];
}

/** The summary for an input that never became a model. */
export function unsolved<S extends string>(
  status: S,
  message: string,
  seconds: number,
): Omit<Summary, "status"> & { status: S } {
  return {
    status,
    message,
    objective: null,
    iterations: 0,
    simplexIterations: 0,
    engine: null,
    residuals: null,
    violation: null,
    bound: null,
    gap: null,
    nodes: 0,
    seconds: { read: seconds, presolve: 0, solve: 0, total: seconds },
    presolve: { rows: 0, columns: 0, nonzeros: 0, dependentRows: 0 },
    folding: null,
    dualForm: false,
    blocks: 1,
    phases: [],
    history: [],
    warnings: [],
  };
}
