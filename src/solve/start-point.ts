import { InputError, show } from "../model/input-error.js";
import type { Model } from "../model/model.js";
import type { Key } from "../model/names.js";
import { isList } from "../model/validate.js";

/** Values of some variables by name or position, or of all in the model's order with NaN for those left open. */
export type StartPoint = Readonly<Record<string, number>> | ReadonlyMap<Key, number> | ArrayLike<number>;

function entriesOf(given: unknown, count: number): Iterable<readonly [Key, unknown]> {
  if (given instanceof Map) return given as Map<Key, unknown>;
  if (isList(given)) {
    const values = Array.from(given);
    if (values.length === count) return values.entries();
    throw new InputError(`the option startPoint has ${values.length} values, but the model has ${count} variables`);
  }
  if (Object.prototype.toString.call(given) === "[object Object]") return Object.entries(given as object);
  throw new InputError(`the option startPoint must be an object, a Map or an array of values, not ${show(given)}`);
}

/** A value for each variable, NaN if it has none: those of an earlier result, and over them those that are given. */
export function startValues(model: Model, given?: StartPoint, earlier?: Float64Array | null): Float64Array | undefined {
  if (given === undefined && !earlier) return undefined;
  const values = new Float64Array(model.variableCount).fill(NaN);
  if (earlier && earlier.length > values.length) {
    throw new InputError("the option warmStart is the result of a model with more variables");
  }
  if (earlier) values.set(earlier);
  for (const [key, value] of given === undefined ? [] : entriesOf(given, values.length)) {
    const column = model.columns.find(key);
    if (typeof value !== "number" || Math.abs(value) === Infinity) {
      const variable = model.columns.describe(column);
      throw new InputError(`the option startPoint must have a finite number for ${variable}, not ${show(value)}`);
    }
    values[column] = value;
  }
  return values;
}
