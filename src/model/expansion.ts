import { type Expression, type Product, Variable } from "./expression.js";
import type { Names } from "./names.js";

/** Up to this depth an expression is expanded by recursion. A deeper one could overflow the stack. */
const SHALLOW = 8;

/** An expression multiplied out. A variable, or a pair of them, may have several terms. */
export class Expansion {
  constant = 0;
  /** Positions and coefficients in turn. */
  readonly terms: number[] = [];
  /** Two positions and a coefficient in turn. */
  readonly products: number[] = [];

  /** @param count how many of `columns` the expression may use */
  constructor(
    expression: Expression,
    private readonly columns: Names,
    private readonly count = columns.size,
  ) {
    if (expression.depth <= SHALLOW) this.add(expression, 1);
    else this.addByLevels(expression);
  }

  valueAt(x: Float64Array): number {
    const { terms, products } = this;
    let value = this.constant;
    for (let k = 0; k < terms.length; k += 2) value += x[terms[k]] * terms[k + 1];
    for (let k = 0; k < products.length; k += 3) value += x[products[k]] * x[products[k + 1]] * products[k + 2];
    return value;
  }

  private add(expression: Expression, weight: number): void {
    const { parts } = expression;
    if (parts === null) {
      if (expression instanceof Variable) this.terms.push(this.columns.find(expression, this.count), weight);
      else this.addProduct(expression as Product, weight);
      return;
    }
    this.constant += weight * expression.constant;
    const inner = weight * expression.factor;
    if (isList(parts)) this.addAll(parts, inner);
    else this.add(parts, inner);
  }

  /** Most parts of a sum are multiples of a variable, which need no recursion. */
  private addAll(parts: readonly Expression[], weight: number): void {
    const { terms, columns, count } = this;
    for (let k = 0; k < parts.length; k++) {
      const { parts: inner, factor, constant } = parts[k];
      if (constant === 0 && inner instanceof Variable) terms.push(columns.find(inner, count), weight * factor);
      else this.add(parts[k], weight);
    }
  }

  /** Visits a deep part once however often it is used, so that a recurrence takes linear and not exponential time. */
  private addByLevels(root: Expression): void {
    const weights = new Map([[root, 1]]);
    const levels = new Map([[root.depth, [root]]]);
    for (let depth = root.depth; depth > SHALLOW; depth--) {
      for (const expression of levels.get(depth) ?? []) {
        const weight = weights.get(expression) ?? 0;
        weights.delete(expression);
        this.constant += weight * expression.constant;
        const parts = expression.parts ?? [];
        for (const part of isList(parts) ? parts : [parts]) {
          if (part.depth <= SHALLOW) {
            this.add(part, weight * expression.factor);
            continue;
          }
          if (!weights.has(part) && !levels.get(part.depth)?.push(part)) levels.set(part.depth, [part]);
          weights.set(part, (weights.get(part) ?? 0) + weight * expression.factor);
        }
      }
      levels.delete(depth);
    }
  }

  private addProduct(product: Product, weight: number): void {
    const left = new Expansion(product.left, this.columns, this.count);
    const right = new Expansion(product.right, this.columns, this.count);
    this.constant += weight * left.constant * right.constant;
    this.addTerms(left.terms, weight * right.constant);
    this.addTerms(right.terms, weight * left.constant);
    for (let k = 0; k < left.terms.length; k += 2) {
      for (let l = 0; l < right.terms.length; l += 2) {
        this.products.push(left.terms[k], right.terms[l], weight * left.terms[k + 1] * right.terms[l + 1]);
      }
    }
  }

  private addTerms(terms: readonly number[], weight: number): void {
    if (weight !== 0) for (let k = 0; k < terms.length; k += 2) this.terms.push(terms[k], weight * terms[k + 1]);
  }
}

function isList(parts: Expression | readonly Expression[]): parts is readonly Expression[] {
  return Array.isArray(parts);
}
