import { InputError, show } from "./input-error.js";
import { type Bounds, Model } from "./model.js";
import { checkFields, checkObject } from "./validate.js";

/**
 * New costs and bounds, by name. Whatever is left out stays as it is.
 *
 * @example
 * { variables: { cake: { cost: 9, upper: 4 } }, constraints: { oven: { upper: 70 } } }
 */
export interface Change {
  readonly variables?: Readonly<Record<string, Bounds & { readonly cost?: number }>>;
  readonly constraints?: Readonly<Record<string, Bounds>>;
}

const FIELDS = ["variables", "constraints"];
const VARIABLE_FIELDS = ["cost", "lower", "upper", "equal"];

/** JSON has no infinity, and `JSON.stringify` writes null for one. */
export function withInfinities(item: unknown): Record<string, unknown> {
  checkObject(item, () => "the entry");
  return { ...item, ...(item.lower === null && { lower: -Infinity }), ...(item.upper === null && { upper: Infinity }) };
}

/** A model that differs from `base` by the change, and shares its names and its matrix. */
export function changed(base: Model, change: Change): Model {
  checkFields(change, FIELDS, () => "a change");
  const model = Model.variantOf(base);
  for (const [name, entry] of entriesOf(change, "variables")) {
    checkFields(entry, VARIABLE_FIELDS, () => `the change of variable ${show(name)}`);
    const { cost, ...bounds } = withInfinities(entry);
    if (cost !== undefined) model.setCost(name, cost as number);
    model.setVariableBounds(name, bounds);
  }
  for (const [name, entry] of entriesOf(change, "constraints")) {
    checkObject(entry, () => `the change of constraint ${show(name)}`);
    model.setConstraintBounds(name, withInfinities(entry));
  }
  return model;
}

function entriesOf(change: Change, field: keyof Change): [string, unknown][] {
  const entries = change[field] ?? {};
  checkObject(entries, () => `the ${field} of a change`);
  if (entries instanceof Map) throw new InputError(`the ${field} of a change must be a plain object, not a Map`);
  return Object.entries(entries);
}
