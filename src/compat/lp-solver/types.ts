export type ObjectiveDirection = "max" | "min";

export type ConstraintRelation = "min" | "max" | "equal";

export interface SolveOptions {
  /** For integer problems: accept a result within this fraction of the best. @defaultValue `0` */
  tolerance?: number;
  /** For integer problems: the time limit in milliseconds. */
  timeout?: number;
  /** This option and those below steer the original's search, and have no effect here. */
  useMIRCuts?: boolean;
  exitOnCycles?: boolean;
  keep_solutions?: boolean;
  nodeSelection?: "best-first" | "depth-first" | "hybrid";
  branching?: "most-fractional" | "pseudocost" | "strong";
  presolve?: boolean;
  useIncremental?: boolean;
}

/** Bounds on the total of one attribute. With a `weight` or a `priority` they are soft, and may be violated. */
export interface ConstraintBound {
  min?: number;
  max?: number;
  /** Overrides `min` and `max`. */
  equal?: number;
  /** The cost of a unit of violation, among the constraints of the same priority. @defaultValue `1` */
  weight?: number;
  /** Violations are minimized after the objective, priority 1 (`strong`) first. 0 (`required`) is not soft. */
  priority?: number | "required" | "strong" | "medium" | "weak";
}

export interface VariableCoefficients {
  [constraintName: string]: number;
}

export interface Model {
  name?: string;
  /** The attribute to optimize, or several with their directions. */
  optimize: string | Record<string, ObjectiveDirection>;
  /** @defaultValue `"min"` */
  opType?: ObjectiveDirection;
  constraints: Record<string, ConstraintBound | ConstraintRelation>;
  variables: Record<string, VariableCoefficients>;
  ints?: Record<string, boolean | 0 | 1>;
  binaries?: Record<string, boolean | 0 | 1>;
  /** The variables that may be negative. */
  unrestricted?: Record<string, boolean | 0 | 1>;
  tolerance?: number;
  timeout?: number;
  options?: SolveOptions;
  /** Refused: this is the solver. */
  external?: { solver: string; [key: string]: unknown };
}

export type ModelDefinition = Model;

type Some<Key extends string, Value> = { [key in Key]?: Value };

/** A model as version 0.4 types it, with the names of its variables and of their attributes. */
export interface IModel<TVariable extends string = string, TInternal extends string = string> extends Pick<
  Model,
  "name" | "opType" | "tolerance" | "timeout" | "options"
> {
  optimize: TVariable | TInternal;
  constraints: Some<TVariable | TInternal, ConstraintBound>;
  variables: Some<TVariable, Some<TVariable | TInternal, number>>;
  ints?: Some<TVariable | TInternal, boolean | 0 | 1>;
  binaries?: Some<TVariable | TInternal, boolean | 0 | 1>;
  unrestricted?: Some<TVariable | TInternal, boolean | 0 | 1>;
}

export type ISolutionStatus = Pick<SolveResult, "feasible" | "result" | "bounded" | "isIntegral">;

/** The values that are not zero, by name, beside these fields. */
export interface SolveResult {
  feasible: boolean;
  result: number;
  bounded?: boolean;
  isIntegral?: boolean;
  [variable: string]: number | boolean | undefined;
}

export type Solution<TVariable extends string = string> = SolveResult & Record<TVariable, number | undefined>;

/** What `Solve` returns if `full` is set. */
export interface FullSolution {
  feasible: boolean;
  evaluation: number;
  bounded: boolean;
  solutionSet: Record<string, number>;
  /** For integer problems: the nodes of branch and bound. */
  iter?: number;
}

export interface MultiObjectiveResult {
  /** A point at which each objective has its mean over the vertices. */
  midpoint: SolveResult;
  /** The distinct optima of the single objectives, with the total of each objective there. */
  vertices: Record<string, number>[];
  ranges: Record<string, { min: number; max: number }>;
}
