export type { Format } from "./io/parser.js";
export { parseModel, readModel } from "./io/read.js";
export { formatModel, writeModel, type WriteOptions } from "./io/write.js";
export type { CompressedColumns, ModelArrays, ModelOptions } from "./model/arrays.js";
export type { Change } from "./model/change.js";
export {
  type Constraint,
  type Expression,
  type Linear,
  type LinearExpression,
  type QuadraticExpression,
  type Relation,
  sum,
  type Variable,
} from "./model/expression.js";
export { type Family, range } from "./model/family.js";
export { InputError } from "./model/input-error.js";
export type { Sense } from "./model/model-data.js";
export { type Bounds, type Coefficients, Model, type VariableOptions } from "./model/model.js";
export type { ConstraintKey, VariableKey } from "./model/parts.js";
export { QueueFullError } from "./pool/queue-full-error.js";
export type { PoolOptions } from "./pool/options.js";
export { Pool, solveAsync, type Variations } from "./pool/pool.js";
export type {
  Conflict,
  ConstraintRanges,
  NamedBound,
  Relaxation,
  RelaxedBound,
  Sensitivity,
  VariableRanges,
} from "./result/findings.js";
export type { BasisStatus, Result, ResultJson } from "./result/result.js";
export type { WarmStart } from "./result/warm-start.js";
export type { ReadOptions } from "./run/options.js";
export type { Status } from "./run/outcome.js";
export type { IntegerPoint, Iteration, Progress } from "./run/progress.js";
export { solve, type SolveOptions } from "./solve/solve.js";
export type { StartPoint } from "./solve/start-point.js";
export { type DependentRow, type DependentRowsOptions, findDependentRows } from "./solve/find-dependent-rows.js";
export {
  type GradientMethod,
  type GradientStep,
  minimizeQuadratic,
  type Quadratic,
  type QuadraticOptions,
  type QuadraticResult,
} from "./quadratic/minimize.js";
