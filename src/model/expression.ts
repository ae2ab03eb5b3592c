import { InputError, show } from "./input-error.js";
import type { Names } from "./names.js";
import { finiteNumber } from "./validate.js";

/** What may stand on either side of a constraint. */
export type Linear = LinearExpression | number;

/**
 * A formula in a model's variables. It never changes: each operation makes a new one, and copies no terms.
 * It stands for `constant + factor · Σ parts`, unless it is a variable or a product.
 */
export abstract class Expression {
  abstract readonly degree: 1 | 2;
  /** @internal */
  declare readonly parts: Expression | readonly Expression[] | null;
  /** @internal */
  declare readonly factor: number;
  /** @internal */
  declare readonly constant: number;
  /**
   * More than that of any part.
   * @internal
   */
  declare readonly depth: number;

  /** @internal */
  constructor(parts: Expression["parts"], factor: number, constant: number, depth: number) {
    this.parts = parts;
    this.factor = factor;
    this.constant = constant;
    this.depth = depth;
  }

  /**
   * JavaScript would quietly make `x + y` a string and `x <= 3` false.
   * @internal
   */
  valueOf(): never {
    throw new InputError("an expression takes no operator; use plus, minus, times, atMost, atLeast or equals");
  }
}

/**
 * A constant plus multiples of variables.
 *
 * @example
 * bread.times(2).plus(cake.times(5)).atMost(61)
 */
export class LinearExpression extends Expression {
  get degree(): 1 {
    return 1;
  }

  plus(other: Linear): LinearExpression;
  plus(other: QuadraticExpression): QuadraticExpression;
  plus(other: Expression | number): Expression {
    return added(this, other, 1);
  }

  minus(other: Linear): LinearExpression;
  minus(other: QuadraticExpression): QuadraticExpression;
  minus(other: Expression | number): Expression {
    return added(this, other, -1);
  }

  /** The product with another expression is quadratic, so only an objective can have it. */
  times(factor: number): LinearExpression;
  times(factor: LinearExpression): QuadraticExpression;
  times(factor: Linear): Expression {
    if (typeof factor === "object" && factor instanceof LinearExpression) return new Product(this, factor);
    return new LinearExpression(this, finiteNumber(factor, FACTOR), 0, this.depth + 1);
  }

  squared(): QuadraticExpression {
    return new Product(this, this);
  }

  /** `this ≤ other` */
  atMost(other: Linear): Relation {
    return typeof other === "number" ? this.between(-Infinity, other) : this.minus(linear(other)).atMost(0);
  }

  /** `this ≥ other` */
  atLeast(other: Linear): Relation {
    return typeof other === "number" ? this.between(other, Infinity) : this.minus(linear(other)).atLeast(0);
  }

  /** `this = other` */
  equals(other: Linear): Relation {
    return typeof other === "number" ? this.between(other, other) : this.minus(linear(other)).equals(0);
  }

  /** `lower ≤ this ≤ upper` */
  between(lower: number, upper: number): Relation {
    return new Relation(this, lower, upper);
  }
}

/** An expression with products of variables, for an objective. */
export class QuadraticExpression extends Expression {
  get degree(): 2 {
    return 2;
  }

  plus(other: Expression | number): QuadraticExpression {
    return added(this, other, 1) as QuadraticExpression;
  }

  minus(other: Expression | number): QuadraticExpression {
    return added(this, other, -1) as QuadraticExpression;
  }

  times(factor: number): QuadraticExpression {
    return new QuadraticExpression(this, finiteNumber(factor, FACTOR), 0, this.depth + 1);
  }
}

/** @internal */
export class Product extends QuadraticExpression {
  constructor(
    readonly left: LinearExpression,
    readonly right: LinearExpression,
  ) {
    super(null, 1, 0, 0);
  }
}

/** A variable of one model. It stays valid when others are removed. */
export class Variable extends LinearExpression {
  /** @internal */
  declare readonly names: Names;
  /** @internal */
  declare readonly position: number;

  /** @internal */
  constructor(names: Names, position: number) {
    super(null, 1, 0, 0);
    this.names = names;
    this.position = position;
  }

  get kind(): "variable" {
    return "variable";
  }

  get name(): string {
    return this.names.at(this.position);
  }

  override toString(): string {
    return this.name;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.names.describe(this.position);
  }
}

/** A constraint of one model. It stays valid when others are removed. */
export class Constraint {
  /** @internal */
  readonly names: Names;
  /** @internal */
  readonly position: number;

  /** @internal */
  constructor(names: Names, position: number) {
    this.names = names;
    this.position = position;
  }

  get kind(): "constraint" {
    return "constraint";
  }

  get name(): string {
    return this.names.at(this.position);
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.names.describe(this.position);
  }
}

/** `lower ≤ expression ≤ upper`, which holds once `model.constraint` or `model.constraints` is given it. */
export class Relation {
  /** @internal */
  constructor(expression: LinearExpression, lower: number, upper: number) {
    this.expression = expression;
    this.lower = lower;
    this.upper = upper;
  }

  readonly expression: LinearExpression;
  readonly lower: number;
  readonly upper: number;
}

const FACTOR = (): string => "the factor of an expression";
const TERM = (): string => "a term that is no expression";

function linear(value: unknown): LinearExpression {
  if (value instanceof LinearExpression) return value;
  const given = value instanceof QuadraticExpression ? "a quadratic one" : show(value);
  throw new InputError(`a side of a constraint must be a number or a linear expression, not ${given}`);
}

function added(first: Expression, second: Expression | number, sign: number): Expression {
  if (!(second instanceof Expression)) {
    return combined(first.degree, first, 1, sign * finiteNumber(second, TERM), first.depth);
  }
  const other = sign > 0 ? second : combined(second.degree, second, -1, 0, second.depth);
  return combined(Math.max(first.degree, other.degree), [first, other], 1, 0, Math.max(first.depth, other.depth));
}

function combined(
  degree: number,
  parts: Expression["parts"],
  factor: number,
  constant: number,
  deepest: number,
): Expression {
  return new (degree === 1 ? LinearExpression : QuadraticExpression)(parts, factor, constant, deepest + 1);
}

/**
 * The sum of some terms, or of a term for each item. An empty sum is 0.
 *
 * @example
 * sum([bread, cake, 3])
 * sum(foods, (food) => eat(food).times(price[food]))
 */
export function sum(terms: Iterable<Linear>): LinearExpression;
export function sum(terms: Iterable<Expression | number>): QuadraticExpression;
export function sum<T>(items: Iterable<T>, term: (item: T) => Linear): LinearExpression;
export function sum<T>(items: Iterable<T>, term: (item: T) => Expression | number): QuadraticExpression;
export function sum(items: Iterable<unknown>, term?: (item: unknown) => unknown): Expression {
  if (typeof items === "string" || typeof items?.[Symbol.iterator] !== "function") {
    throw new InputError(`sum takes an array or another iterable, not ${show(items)}`);
  }
  if (term !== undefined && typeof term !== "function") {
    throw new InputError(`the second argument of sum must be a function, not ${show(term)}`);
  }
  const parts: Expression[] = [];
  let [degree, constant, deepest] = [1, 0, 0];
  for (const item of items) {
    const part = term ? term(item) : item;
    if (part instanceof Expression) {
      parts.push(part);
      if (part.degree > degree) degree = part.degree;
      if (part.depth > deepest) deepest = part.depth;
    } else {
      constant += finiteNumber(part, TERM);
    }
  }
  return combined(degree, parts, 1, constant, deepest);
}
