import { solveMultiple } from "./multi-objective.js";
import { DEFAULT_PRECISION, simplified, solveSingle } from "./single-objective.js";
import { checkShape, objectivesOf } from "./tabulate.js";
import { modelFromText, textFromModel } from "./text-format.js";
import type { FullSolution, IModel, Model, MultiObjectiveResult, Solution } from "./types.js";
import { amount } from "../solving.js";

/**
 * Solves a model in the format of the `javascript-lp-solver` package, to a vertex. With several objectives it returns
 * what `MultiObjective` does.
 *
 * @param precision results are rounded to this; 1e-8 if it is absent, 0 or `false`
 * @param full keep the values apart from the other fields, as `solutionSet`
 * @param validate has no effect: every model is validated
 * @throws InputError for a model that cannot be used.
 * @example
 * Solve({ optimize: "profit", opType: "max", constraints: { wood: { max: 300 } }, variables: { table: { wood: 30, profit: 12 } } });
 * // { feasible: true, result: 120, bounded: true, table: 10 }
 */
export function Solve<TVariable extends string = string>(
  model: Model,
  precision?: number,
  full?: false,
  validate?: boolean,
): Solution<TVariable>;
export function Solve(model: Model, precision: number | undefined, full: true, validate?: boolean): FullSolution;
export function Solve<TVariable extends string, TInternal extends string>(
  model: IModel<TVariable, TInternal>,
  precision?: number | false | null,
  full?: false,
  validate?: boolean,
): Solution<TVariable>;
export function Solve(
  model: Model | IModel,
  precision: number | false | null | undefined,
  full: true,
  validate?: boolean,
): FullSolution;
export function Solve(model: Model, precision?: number, full?: boolean, validate?: boolean): unknown;
export function Solve(given: Model | IModel, precision?: number | false | null, full?: boolean): unknown {
  const model = given as Model;
  checkShape(model);
  const step = amount(precision || DEFAULT_PRECISION, "precision", 0);
  if (objectivesOf(model).length > 1) return solveMultiple(model, step);
  const solution = solveSingle(model, step);
  return full ? solution : simplified(solution);
}

/** Optimizes each objective of `optimize: { profit: "max", risk: "min" }` alone, and finds a point between the optima. */
export function MultiObjective(model: Model): MultiObjectiveResult {
  checkShape(model);
  return solveMultiple(model, DEFAULT_PRECISION);
}

/** Turns text such as `["max: 3 x 2 y", "x + y <= 4", "int x"]` into a model, or a model into text. */
export function ReformatLP(text: string | readonly string[]): Model & IModel;
export function ReformatLP(model: Model): string;
export function ReformatLP(model: IModel): string;
export function ReformatLP(source: string | readonly string[] | Model | IModel): Model | string {
  return typeof source === "string" || Array.isArray(source) ? modelFromText(source) : textFromModel(source as Model);
}
