/** Why a solve ended without an answer. */
export type StopStatus = "time-limit" | "iteration-limit" | "memory-limit" | "cancelled" | "inaccurate";

/** `optimal`, `infeasible` and `unbounded` are proven on the model as given; the others are stops. */
export type Status = "optimal" | "infeasible" | "unbounded" | StopStatus;

/** Where a column, or a row's activity, stands in a basis. `FREE` is nonbasic with no bound to rest on. */
export const BASIC = 0;
export const AT_LOWER = 1;
export const AT_UPPER = 2;
export const FREE = 3;

export interface Basis {
  readonly columns: Uint8Array;
  readonly rows: Uint8Array;
}

/** What an algorithm found out about a `Problem`, in that problem's rows and columns. */
export interface Outcome {
  readonly status: Status;
  /** Why, for any status but `optimal`. */
  readonly message?: string;
  readonly x?: Float64Array;
  readonly y?: Float64Array;
  /** Over the rows if infeasible, over the columns if unbounded. */
  readonly ray?: Float64Array;
  readonly basis?: Basis;
  /** Of an interior point: columns of `[A I]` that an optimal basis is likely to have. */
  readonly likelyBasic?: Int32Array;
  /** What the check makes of a point that is near an optimum. */
  readonly error?: number;
  /** Whether the method has seen both a primal and a dual feasible point. */
  readonly hasOptimum?: boolean;
  /** Whether an optimum is a vertex. It has no `basis` all the same if it is that of a presolved problem. */
  readonly atVertex?: boolean;
  /** With integer columns: the next best points after `x`, in order. */
  readonly runnersUp?: readonly Float64Array[];
  /** With integer columns: no integer point has a lower objective. It is the user's objective, as `Run` states it. */
  readonly bound?: number;
  /** How far that bound is below the point's objective, free of the rounding error of any constant. */
  readonly distance?: number;
}
