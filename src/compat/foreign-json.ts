import { InputError } from "../model/input-error.js";
import type { ModelData } from "../model/model-data.js";
import { Model } from "../model/model.js";
import { prioritiesOf, violationCost } from "./lp-solver/soft-constraints.js";
import { checkShape, objectivesOf, tabulate as tabulateLpSolver } from "./lp-solver/tabulate.js";
import type { Model as LpSolverModel } from "./lp-solver/types.js";
import type { Table } from "./table.js";
import { tabulate as tabulateYalps } from "./yalps/tabulate.js";
import type { Model as YalpsModel } from "./yalps/types.js";

type Json = Record<string, unknown>;

const YALPS_FIELDS = ["direction", "objective", "integers"];
const LP_SOLVER_FIELDS = ["optimize", "opType", "ints", "unrestricted"];
const OPTION_FIELDS = ["options", "tolerance", "timeout"];
const USE_THE_ADAPTER = "solve it with ritzlp/javascript-lp-solver";

function isObject(value: unknown): value is Json {
  return typeof value === "object" && value !== null;
}

function isYalps(json: Json): boolean {
  const [own, other] = [YALPS_FIELDS, LP_SOLVER_FIELDS].map((fields) => fields.find((field) => field in json));
  if (own && other) throw new InputError(`"${own}" is a field of yalps, and "${other}" one of javascript-lp-solver`);
  if (own || other) return !other;
  return typeof json.binaries === "boolean" || [json.binaries, json.variables, json.constraints].some(Array.isArray);
}

/** Keys may repeat or be empty, and names may not. */
function namesOf(keys: readonly unknown[]): string[] {
  const names = new Set<string>();
  keys.forEach((key, position) => {
    let name = typeof key === "string" ? key : JSON.stringify(key);
    while (!name || names.has(name)) name = `${name ?? ""}#${position}`;
    names.add(name);
  });
  return [...names];
}

function named(table: Table): ModelData {
  return { ...table.toData(), columnNames: namesOf(table.columnKeys), rowNames: namesOf(table.rowKeys) };
}

/** yalps maximizes under any word but `minimize`, so `MAXIMIZE` has one meaning, and `MINIMIZE` stays refused. */
function fromYalps(json: Json): ModelData {
  const maximizes = typeof json.direction === "string" && json.direction.toLowerCase() === "maximize";
  return named(tabulateYalps((maximizes ? { ...json, direction: "maximize" } : json) as YalpsModel<unknown, unknown>));
}

function fromLpSolver(model: LpSolverModel): ModelData {
  checkShape(model);
  if (objectivesOf(model).length > 1) throw new InputError(`the model has several objectives: ${USE_THE_ADAPTER}`);
  const { table, violations } = tabulateLpSolver(model);
  const data = named(table);
  if (violations.length === 0) return data;
  const priorities = prioritiesOf(violations);
  if (priorities.length > 1 || data.problem.cost.some((cost) => cost !== 0)) {
    throw new InputError(`the model's soft constraints take several solves: ${USE_THE_ADAPTER}`);
  }
  const cost = violationCost(data.problem.cost.length, violations, priorities[0]);
  const warnings = ["the objective is the weighted violation of the soft constraints"];
  return { ...data, sense: "minimize", problem: { ...data.problem, cost }, warnings };
}

/** A model of `yalps` or of `javascript-lp-solver`, alone or as the field `model`; null if the JSON is neither. */
export function modelFromForeignJson(file: Json): Model | null {
  const json = isObject(file.model) ? file.model : file;
  if (!isObject(json.variables) || !isObject(json.constraints)) return null;
  if (Array.isArray(json.variables) && !json.variables.every(Array.isArray)) return null;
  const data = isYalps(json) ? fromYalps(json) : fromLpSolver(json as unknown as LpSolverModel);
  const ignored = OPTION_FIELDS.filter((field) => field in file || field in json);
  const warnings = [...data.warnings, ...ignored.map((field) => `the field "${field}" is ignored; use the flags`)];
  return Model.fromData({ ...data, name: typeof json.name === "string" ? json.name : "", warnings });
}
