import { Expansion } from "../model/expansion.js";
import { Expression, Variable } from "../model/expression.js";
import type { Family } from "../model/family.js";
import { InputError, show } from "../model/input-error.js";
import { orientedVector, type Sense } from "../model/model-data.js";
import type { Key, Names } from "../model/names.js";
import type { ConstraintKey, VariableKey } from "../model/parts.js";
import type { Problem } from "../model/problem.js";
import { addProduct, addTransposedProduct } from "../model/sparse-matrix.js";
import type { IntegerPoint } from "../run/progress.js";
import { gradientAt } from "../check/residuals.js";
import type { ConstraintRanges, Sensitivity, VariableRanges } from "./findings.js";
import { glanceAt } from "./inspect.js";
import type { ResultData, Summary } from "./result-data.js";

/** Where a variable, or a constraint's activity, stands. `free` is nonbasic with no bound to rest on. */
export type BasisStatus = "basic" | "at-lower" | "at-upper" | "free";

/**
 * In the order of their codes in a `Basis`.
 * @internal
 */
export const BASIS_STATUSES: readonly BasisStatus[] = ["basic", "at-lower", "at-upper", "free"];

function statusesOf(codes: Uint8Array): BasisStatus[] {
  const statuses = new Array<BasisStatus>(codes.length);
  for (let k = 0; k < codes.length; k++) statuses[k] = BASIS_STATUSES[codes[k]];
  return statuses;
}

/** Arrays in the model's order. One that the status does not come with is null. */
export interface SolutionJson {
  readonly columnNames: readonly string[];
  readonly values: readonly number[] | null;
  readonly reducedCosts: readonly number[] | null;
  readonly columnStatuses: readonly BasisStatus[] | null;
  readonly rowNames: readonly string[];
  readonly activities: readonly number[] | null;
  readonly duals: readonly number[] | null;
  readonly rowStatuses: readonly BasisStatus[] | null;
  readonly ray: readonly number[] | null;
  /** Only with the option `bestPoints` above 1. */
  readonly points?: readonly { readonly objective: number; readonly values: readonly number[] }[];
}

/** The arrays are there if the option `solution` was set. */
export type ResultJson = Summary & Partial<SolutionJson>;

/**
 * A model as it was when it was solved. Its `Names` are only ever appended to, so they need no copy.
 * @internal
 */
export interface Solved {
  readonly name: string;
  readonly sense: Sense;
  readonly problem: Problem;
  readonly columns: Names;
  readonly rows: Names;
}

/**
 * What a solve found. Later changes to the model do not reach it. A copy by `structuredClone` or `postMessage` has every
 * field and array, but no methods.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging
export interface Result extends Summary {}

// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- the constructor copies in the summary
export class Result {
  readonly #model: Solved;
  readonly #data: ResultData;
  readonly #withSolution: boolean;
  #activities?: Float64Array;
  #reducedCosts?: Float64Array;
  // Made once, since a caller may well read one of these in a loop over its entries.
  #columnNames?: readonly string[];
  #rowNames?: readonly string[];
  #columnStatuses?: readonly BasisStatus[];
  #rowStatuses?: readonly BasisStatus[];

  /** @internal */
  constructor(model: Solved, data: ResultData, withSolution = false) {
    this.#model = model;
    this.#data = data;
    this.#withSolution = withSolution;
    Object.assign(this, data.summary);
    for (const [name, descriptor] of ARRAYS) Object.defineProperty(this, name, descriptor);
  }

  /** @internal */
  get model(): Solved {
    return this.#model;
  }

  /** @internal */
  get data(): ResultData {
    return this.#data;
  }

  get columnNames(): readonly string[] {
    return (this.#columnNames ??= this.#model.columns.all().slice(0, this.#model.problem.matrix.columns));
  }

  get rowNames(): readonly string[] {
    return (this.#rowNames ??= this.#model.rows.all().slice(0, this.#model.problem.matrix.rows));
  }

  /** The value of each variable; after a stop, the best point found. Null without a point. */
  get values(): Float64Array | null {
    return this.#data.x;
  }

  /** The best points of an integer model, the best first: as many as `bestPoints` asks for, if there are so many. */
  get points(): readonly IntegerPoint[] {
    const { x, summary, runnersUp = [] } = this.#data;
    if (!x || summary.objective === null || !this.#model.problem.integer || this.#data.y) return [];
    return [{ objective: summary.objective, values: x }, ...runnersUp];
  }

  /** For each constraint, the rate at which the objective changes with its bound. Null with integer variables. */
  get duals(): Float64Array | null {
    return this.#data.y;
  }

  /** `Ax` */
  get activities(): Float64Array | null {
    const { x } = this.#data;
    const { matrix } = this.#model.problem;
    if (x && !this.#activities) addProduct(matrix, x, 1, (this.#activities = new Float64Array(matrix.rows)));
    return this.#activities ?? null;
  }

  /** `c + Qx − Aᵀy` */
  get reducedCosts(): Float64Array | null {
    const { x, y } = this.#data;
    const { sense, problem } = this.#model;
    if (x && y && !this.#reducedCosts) {
      this.#reducedCosts = orientedVector(sense, gradientAt(problem, x)).slice();
      addTransposedProduct(problem.matrix, y, -1, this.#reducedCosts);
    }
    return this.#reducedCosts ?? null;
  }

  /** The proof, with a largest entry of 1: over the constraints if `infeasible`, over the variables if `unbounded`. */
  get ray(): Float64Array | null {
    return this.#data.ray;
  }

  /** Null without a basis, which takes `crossover` or the simplex method. */
  get columnStatuses(): readonly BasisStatus[] | null {
    return this.#data.basis && (this.#columnStatuses ??= statusesOf(this.#data.basis.columns));
  }

  get rowStatuses(): readonly BasisStatus[] | null {
    return this.#data.basis && (this.#rowStatuses ??= statusesOf(this.#data.basis.rows));
  }

  /** @throws if there is no point, as do the other methods that look up one entry if their array is null */
  value(variable: Key): number;
  /** The value of a variable or of any expression. @throws if there is no point */
  value(expression: Key | Expression): number;
  value(given: Key | Expression): number {
    if (given instanceof Variable || !(given instanceof Expression)) {
      return this.#entry(this.values, "values", this.#column(given));
    }
    const { columns, problem } = this.#model;
    return new Expansion(given, columns, problem.matrix.columns).valueAt(this.#present(this.values, "values"));
  }

  /**
   * The keys of each variable in a family, and then its value.
   *
   * @example
   * for (const [plant, market, amount] of result.valuesOf(ship)) if (amount > 0) console.log(plant, market, amount);
   */
  valuesOf<Keys extends readonly unknown[]>(family: Family<Keys, Variable>): [...Keys, number][] {
    if (typeof family !== "function" || typeof family.entries !== "function") {
      throw new InputError(`valuesOf takes a family of variables, not ${show(family)}`);
    }
    const withValue = (entry: unknown[]): unknown[] => entry.with(-1, this.value(entry.at(-1) as Variable));
    return family.entries().map(withValue) as [...Keys, number][];
  }

  reducedCost(variable: Key): number;
  reducedCost(variable: VariableKey): number;
  reducedCost(variable: VariableKey): number {
    return this.#entry(this.reducedCosts, "reduced costs", this.#column(variable));
  }

  variableStatus(variable: Key): BasisStatus;
  variableStatus(variable: VariableKey): BasisStatus;
  variableStatus(variable: VariableKey): BasisStatus {
    return BASIS_STATUSES[this.#entry(this.#data.basis?.columns, "basis", this.#column(variable))];
  }

  activity(constraint: Key): number;
  activity(constraint: ConstraintKey): number;
  activity(constraint: ConstraintKey): number {
    return this.#entry(this.activities, "activities", this.#row(constraint));
  }

  dual(constraint: Key): number;
  dual(constraint: ConstraintKey): number;
  dual(constraint: ConstraintKey): number {
    return this.#entry(this.duals, "duals", this.#row(constraint));
  }

  constraintStatus(constraint: Key): BasisStatus;
  constraintStatus(constraint: ConstraintKey): BasisStatus;
  constraintStatus(constraint: ConstraintKey): BasisStatus {
    return BASIS_STATUSES[this.#entry(this.#data.basis?.rows, "basis", this.#row(constraint))];
  }

  /** Where its cost and its bounds may lie for the basis to stay optimal. @throws without the option `sensitivity` */
  variableRanges(variable: VariableKey): VariableRanges {
    return this.#ranges().variables[this.#column(variable)];
  }

  /** Where its bounds may lie for the basis, and so the duals, to stay. @throws without the option `sensitivity` */
  constraintRanges(constraint: ConstraintKey): ConstraintRanges {
    return this.#ranges().constraints[this.#row(constraint)];
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): object {
    return glanceAt(this, this.values, this.#model.columns);
  }

  toJSON(): ResultJson {
    return Object.assign({}, this.#data.summary, this.#withSolution ? solutionJson(this) : null);
  }

  #column(variable: VariableKey): number {
    return this.#model.columns.find(variable, this.#model.problem.matrix.columns);
  }

  #row(constraint: ConstraintKey): number {
    return this.#model.rows.find(constraint, this.#model.problem.matrix.rows);
  }

  #entry(array: ArrayLike<number> | null | undefined, what: string, position: number): number {
    return this.#present(array, what)[position];
  }

  #ranges(): Sensitivity {
    if (this.sensitivity) return this.sensitivity;
    const why = this.status === "optimal" ? "a limit was reached" : `its status is ${this.status}`;
    throw new Error(`the result has no ranges, since ${this.sensitivity === null ? why : "sensitivity was not set"}`);
  }

  #present<T>(array: T | null | undefined, what: string): T {
    if (array) return array;
    throw new Error(`the result has no ${what}, since ${this.#whyAbsent()}`);
  }

  #whyAbsent(): string {
    if (this.status !== "optimal") return `its status is ${this.status}`;
    if (!this.duals) return "the model has integer variables";
    return this.#model.problem.hessian ? "the objective is quadratic" : "crossover was not set";
  }
}

/** `structuredClone` copies own properties only. As own getters, the arrays are still made only when they are read. */
const ARRAYS = (
  [
    ...["columnNames", "values", "reducedCosts", "columnStatuses"],
    ...["rowNames", "activities", "duals", "rowStatuses", "ray", "points"],
  ] as const satisfies (keyof SolutionJson)[]
).map((name) => [name, { ...Object.getOwnPropertyDescriptor(Result.prototype, name), enumerable: true }] as const);

/** `Array.from` would go through an iterator, which is slower. */
function list(values: Float64Array | null): number[] | null {
  if (!values) return null;
  const numbers = new Array<number>(values.length);
  for (let k = 0; k < values.length; k++) numbers[k] = values[k];
  return numbers;
}

/** @internal */
export function solutionJson(result: Result): SolutionJson {
  return {
    columnNames: result.columnNames,
    values: list(result.values),
    reducedCosts: list(result.reducedCosts),
    columnStatuses: result.columnStatuses,
    rowNames: result.rowNames,
    activities: list(result.activities),
    duals: list(result.duals),
    rowStatuses: result.rowStatuses,
    ray: list(result.ray),
    ...(result.data.runnersUp && {
      points: result.points.map(({ objective, values }) => ({ objective, values: Array.from(values) })),
    }),
  };
}
