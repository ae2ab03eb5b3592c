import { MultiObjective, ReformatLP, Solve } from "./lp-solver/api.js";
import type * as types from "./lp-solver/types.js";

const solver = { Solve, MultiObjective, ReformatLP };

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to export types beside `export =`
declare namespace solver {
  export type ConstraintBound = types.ConstraintBound;
  export type ConstraintRelation = types.ConstraintRelation;
  export type Model = types.Model;
  export type ModelDefinition = types.ModelDefinition;
  export type ObjectiveDirection = types.ObjectiveDirection;
  export type SolveOptions = types.SolveOptions;
  export type SolveResult = types.SolveResult;
  export type VariableCoefficients = types.VariableCoefficients;
  export type Solution<TVariable extends string = string> = types.Solution<TVariable>;
  export type IModel<TVariable extends string = string, TInternal extends string = string> = types.IModel<
    TVariable,
    TInternal
  >;
  export type IModelOptions = types.SolveOptions;
  export type IModelVariableConstraint = types.ConstraintBound;
  export type ISolutionStatus = types.ISolutionStatus;
  export type SolverAPI = typeof solver;
}

// Node finds a CommonJS module's named exports by reading assignments like these in its text.
(exports as typeof solver).Solve = Solve;
(exports as typeof solver).MultiObjective = MultiObjective;
(exports as typeof solver).ReformatLP = ReformatLP;

export = solver;
