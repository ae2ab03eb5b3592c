import { InputError, show } from "../../model/input-error.js";
import type { Sense } from "../../model/model-data.js";
import { isIterable } from "../../model/validate.js";
import { intervalOf, requireObject, Table, type Total } from "../table.js";
import type { Model } from "./types.js";

type Pair = readonly [unknown, unknown];

function checked(pair: Pair): Pair {
  if (Array.isArray(pair)) return pair;
  throw new InputError(`expected a pair of a key and a value, not ${show(pair)}`);
}

function forEachPair(pairs: unknown, what: string, visit: (key: unknown, value: unknown) => void): void {
  requireObject(pairs, what);
  if (isIterable<Pair>(pairs)) for (const pair of pairs) visit(checked(pair)[0], pair[1]);
  else for (const key of Object.keys(pairs as object)) visit(key, (pairs as Record<string, unknown>)[key]);
}

/** A set of keys, or whether all are meant. */
function selectionOf(keys: unknown, what: string): ReadonlySet<unknown> | boolean {
  if (!keys || keys === true) return keys === true;
  if (isIterable(keys)) return keys instanceof Set ? keys : new Set(keys);
  throw new InputError(`${what} must be true, false or a list of variables, not ${show(keys)}`);
}

function selects(selection: ReadonlySet<unknown> | boolean, key: unknown): boolean {
  return typeof selection === "boolean" ? selection : selection.has(key);
}

function senseOf(direction: unknown): Sense {
  if (direction === "minimize") return direction;
  if (direction === "maximize" || direction === undefined || direction === null) return "maximize";
  throw new InputError(`direction must be "maximize" or "minimize", not ${show(direction)}`);
}

export function tabulate(model: Model<unknown, unknown>): Table {
  requireObject(model, "the model");
  const table = new Table(senseOf(model.direction), model.objective);
  const integers = selectionOf(model.integers, "integers");
  const binaries = selectionOf(model.binaries, "binaries");
  forEachPair(model.constraints, "constraints", (key, total) => {
    if (total === undefined) return;
    const interval = intervalOf(total as Total, key);
    table.bound(key, interval[0], interval[1]);
  });
  forEachPair(model.variables, "variables", (key, coefficients) => {
    if (coefficients === undefined) return;
    const binary = selects(binaries, key);
    table.addColumn(key, 0, binary ? 1 : Infinity, binary || selects(integers, key));
    if (!isIterable<Pair>(coefficients)) return table.setAll(coefficients as Record<string, unknown>);
    const distinct = coefficients instanceof Map ? coefficients : new Map(Array.from(coefficients, checked));
    distinct.forEach((value, attribute) => table.set(attribute, value));
  });
  return table;
}
