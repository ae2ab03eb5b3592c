import { InputError } from "../../model/input-error.js";
import { rounded } from "../solving.js";
import { coefficientOf } from "../table.js";
import { simplified, solveSingle } from "./single-objective.js";
import { namesVariable, objectivesOf } from "./tabulate.js";
import type { Model, MultiObjectiveResult, ObjectiveDirection, SolveResult } from "./types.js";

type Vertex = Map<string, number>;

/** Keeps the totals of a vertex exact, for the equations of the midpoint. */
const UNROUNDED = 0;

/** The model with each objective as an attribute, also one that names a variable. */
function withAttributes(model: Model, objectives: readonly string[]): Model {
  const variables = { ...model.variables };
  for (const name of objectives) if (namesVariable(model, name)) variables[name] = { ...variables[name], [name]: 1 };
  return { ...model, variables };
}

function vertexOf(model: Model, objectives: readonly string[], values: Record<string, number>): Vertex {
  const pairs = Object.entries(values);
  const variables = pairs.filter(([name]) => Object.hasOwn(model.variables, name));
  const total = (attribute: string): number =>
    variables.reduce((sum, [name, x]) => sum + x * coefficientOf(model.variables[name][attribute], attribute, name), 0);
  return new Map([...pairs, ...objectives.map((attribute): [string, number] => [attribute, total(attribute)])]);
}

/** Of the points at which each objective has its mean, the original takes the one with the largest sum of variables. */
function midpointOf(model: Model, objectives: readonly string[], vertices: Vertex[], precision: number): SolveResult {
  const mean = (name: string): number => vertices.reduce((sum, v) => sum + (v.get(name) ?? 0), 0) / vertices.length;
  const means = Object.fromEntries(objectives.map((name) => [name, { equal: mean(name) }]));
  const sum = "\0sum of the variables";
  const variables = Object.fromEntries(
    Object.entries(model.variables).map(([name, own]) => [name, { ...own, [sum]: 1 }]),
  );
  const constraints = { ...model.constraints, ...means };
  return simplified(solveSingle({ ...model, optimize: sum, opType: "max", constraints, variables }, precision));
}

export function solveMultiple(given: Model, precision: number): MultiObjectiveResult {
  const directions = objectivesOf(given);
  if (directions.length === 0) throw new InputError("optimize must name at least one objective");
  const objectives = directions.map(([name]) => name);
  const model = withAttributes(given, objectives);
  const distinct = new Map<string, Vertex>();
  let failure: SolveResult | undefined;
  for (const [optimize, opType] of directions) {
    const optimum = solveSingle({ ...model, optimize, opType: opType as ObjectiveDirection }, UNROUNDED);
    if (!optimum.feasible || !optimum.bounded) failure ??= simplified(optimum);
    const vertex = vertexOf(model, objectives, optimum.solutionSet);
    const key = objectives.map((name) => rounded(vertex.get(name) ?? 0, precision)).join();
    if (!distinct.has(key)) distinct.set(key, vertex);
  }

  const vertices = [...distinct.values()];
  const column = (name: string): number[] => vertices.map((vertex) => rounded(vertex.get(name) ?? 0, precision));
  const columns = [...new Set(vertices.flatMap((vertex) => [...vertex.keys()]))]
    .map((name) => ({ name, values: column(name) }))
    .filter(({ name, values }) => objectives.includes(name) || values.some((value) => value !== 0));
  return {
    midpoint: failure ?? midpointOf(model, objectives, vertices, precision),
    vertices: vertices.map((_, k) => Object.fromEntries(columns.map(({ name, values }) => [name, values[k]]))),
    ranges: Object.fromEntries(
      columns.map(({ name, values }) => [name, { min: Math.min(...values), max: Math.max(...values) }]),
    ),
  };
}
