// The parts of a model as a user gives them, and their checks. Nothing here changes a model.
import { Expansion } from "./expansion.js";
import { type Constraint, Expression, Relation, type Variable } from "./expression.js";
import { InputError, show } from "./input-error.js";
import type { Key, Names } from "./names.js";
import type { SparseMatrix } from "./sparse-matrix.js";
import { Triplets } from "./triplets.js";
import { checkFields, finiteNumber, lowerBound, type Subject, upperBound } from "./validate.js";

/** A variable itself, its name, or its position from 0. */
export type VariableKey = Variable | Key;

/** A constraint itself, its name, or its position from 0. */
export type ConstraintKey = Constraint | Key;

/** Coefficients by name, as in `{ bread: 2, cake: 5 }`, or as pairs such as a `Map`'s. Repeated keys are summed. */
export type Coefficients = Readonly<Record<string, number>> | Iterable<readonly [Key, number]>;

/** A bound of magnitude 1e20 or more is infinite. */
export interface Bounds {
  readonly lower?: number;
  readonly upper?: number;
  /** Sets both bounds, in place of `lower` and `upper`. */
  readonly equal?: number;
}

/** Unless stated, a variable costs nothing, is continuous, and has the bounds 0 and `Infinity`. */
export interface VariableOptions extends Bounds {
  readonly cost?: number;
  readonly integer?: boolean;
  /** An integer from 0 to 1. Bounds can narrow that, as `equal: 0` does. */
  readonly binary?: boolean;
  /** Its coefficients in constraints that the model has already. */
  readonly coefficients?: Coefficients;
}

/** @internal */
export interface Row {
  readonly lower: number;
  readonly upper: number;
  /** Positions and values in turn. */
  readonly terms: readonly number[];
}

/** @internal */
export interface Column extends Row {
  readonly cost: number;
  readonly integer: boolean;
}

const BOUND_FIELDS = ["lower", "upper", "equal"];
const VARIABLE_FIELDS = ["cost", ...BOUND_FIELDS, "integer", "binary", "coefficients"];
const NO_TERMS: readonly number[] = [];

/** @internal */
export function checkedFlag(value: unknown, field: string, subject: Subject): boolean {
  if (typeof value === "boolean") return value;
  throw new InputError(`${field} must be true or false in ${subject()}, not ${show(value)}`);
}

/** @internal */
export function checkedColumn(name: string, options: VariableOptions, rows: Names): Column {
  const subject = (): string => `variable ${show(name)}`;
  checkFields(options, VARIABLE_FIELDS, subject);
  const { cost: given = 0, binary = false, integer = binary, coefficients } = options;
  const cost = finiteNumber(given, () => `the cost of ${subject()}`);
  const [lower, upper] = boundsOf(options, 0, Infinity, subject);
  checkedFlag(binary, "binary", subject);
  checkedFlag(integer, "integer", subject);
  const terms = coefficients === undefined ? NO_TERMS : checkedTerms(coefficients, rows, subject);
  if (!binary) return { cost, lower, upper, integer, terms };
  if (!integer) throw new InputError(`${subject()} cannot be binary without being integer`);
  return { cost, lower: Math.max(lower, 0), upper: Math.min(upper, 1), integer, terms };
}

/** @internal */
export function checkedRow(name: string, coefficients: Coefficients, bounds: Bounds, columns: Names): Row {
  const subject = (): string => `constraint ${show(name)}`;
  const [lower, upper] = checkedBounds(bounds, -Infinity, Infinity, subject);
  return { lower, upper, terms: checkedTerms(coefficients, columns, subject) };
}

/**
 * With the variables on the left and the constant on the right.
 * @internal
 */
export function checkedRelation(name: string, relation: Relation, columns: Names): Row {
  const subject = (): string => `constraint ${show(name)}`;
  if (!(relation instanceof Relation)) {
    throw new InputError(
      `${subject()} must come from atMost, atLeast, equals or between, and not be ${show(relation)}`,
    );
  }
  const { terms, constant } = new Expansion(relation.expression, columns);
  const coefficient = (): string => `each coefficient and constant of ${subject()}`;
  finiteNumber(constant, coefficient);
  for (let k = 1; k < terms.length; k += 2) finiteNumber(terms[k], coefficient);
  const lower = lowerBound(lowerBound(relation.lower, subject) - constant, subject);
  return { lower, upper: upperBound(upperBound(relation.upper, subject) - constant, subject), terms };
}

/**
 * The objective times `sign`, as `offset + costᵀx + ½xᵀ·hessian·x`.
 * @internal
 */
export function checkedObjective(
  objective: Expression | number,
  sign: number,
  columns: Names,
): { offset: number; cost: Float64Array; hessian: SparseMatrix } {
  const cost = new Float64Array(columns.size);
  const hessian = new Triplets();
  const { constant, terms, products } =
    objective instanceof Expression
      ? new Expansion(objective, columns)
      : { constant: finiteNumber(objective, () => "an objective that is no expression"), terms: [], products: [] };
  const subject = (): string => "each coefficient and constant of the objective";
  for (let k = 0; k < terms.length; k += 2)
    cost[terms[k]] = finiteNumber(cost[terms[k]] + sign * terms[k + 1], subject);
  for (let k = 0; k < products.length; k += 3) {
    const [i, j] = [products[k], products[k + 1]];
    hessian.addSymmetric(i, j, finiteNumber((i === j ? 2 : 1) * sign * products[k + 2], subject));
  }
  return { offset: finiteNumber(sign * constant, subject), cost, hessian: hessian.compress(cost.length, cost.length) };
}

/** @internal */
export function checkedBounds(bounds: Bounds, oldLower: number, oldUpper: number, subject: Subject): [number, number] {
  checkFields(bounds, BOUND_FIELDS, () => `the bounds of ${subject()}`);
  return boundsOf(bounds, oldLower, oldUpper, subject);
}

function boundsOf(bounds: Bounds, oldLower: number, oldUpper: number, subject: Subject): [number, number] {
  const { equal, lower = oldLower, upper = oldUpper } = bounds;
  if (equal === undefined) return [lowerBound(lower, subject), upperBound(upper, subject)];
  if (bounds.lower !== undefined || bounds.upper !== undefined) {
    throw new InputError(`${subject()} has "equal" as well as "lower" or "upper"`);
  }
  return [lowerBound(equal, subject), upperBound(equal, subject)];
}

function checkedTerms(coefficients: Coefficients, names: Names, owner: Subject): number[] {
  if (typeof coefficients !== "object" || coefficients === null) {
    throw new InputError(`the coefficients of ${owner()} must be an object or pairs, not ${show(coefficients)}`);
  }
  const terms: number[] = [];
  let key: Key;
  const subject = (): string => `the coefficient of ${show(key)} in ${owner()}`;
  if (Symbol.iterator in coefficients) {
    for (const pair of coefficients) {
      if (!Array.isArray(pair)) throw new InputError(`a term of ${owner()} must be a pair, not ${show(pair)}`);
      key = pair[0];
      terms.push(names.find(key), finiteNumber(pair[1], subject));
    }
  } else {
    for (key of Object.keys(coefficients)) terms.push(names.find(key), finiteNumber(coefficients[key], subject));
  }
  return terms;
}
