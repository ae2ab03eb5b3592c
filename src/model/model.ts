import {
  checkedOptions,
  copiedArrays,
  dataFromArrays,
  type FullArrays,
  type ModelArrays,
  type ModelOptions,
  OPTION_FIELDS,
} from "./arrays.js";
import { InputError, show } from "./input-error.js";
import { type ModelData, oriented, orientedProblem, type Sense, unlessEmpty } from "./model-data.js";
import { type Key, Names } from "./names.js";
import type { Problem } from "./problem.js";
import type { SparseMatrix } from "./sparse-matrix.js";
import { Triplets } from "./triplets.js";
import { checkFields, finiteNumber, lowerBound, type Subject, upperBound } from "./validate.js";
import { resized, Vector } from "./vector.js";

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
  /** Its coefficients in constraints that the model has already. */
  readonly coefficients?: Coefficients;
}

const BOUND_FIELDS = ["lower", "upper", "equal"];
const VARIABLE_FIELDS = ["cost", ...BOUND_FIELDS, "integer", "coefficients"];

/**
 * A linear, quadratic or integer program. A method that throws an `InputError` leaves the model as it was.
 *
 * @example
 * const model = new Model({ sense: "maximize" });
 * model.addVariable("bread", { cost: 4 });
 * model.addVariable("cake", { cost: 7, upper: 10 });
 * model.addConstraint("oven", { bread: 2, cake: 5 }, { upper: 61 });
 */
export class Model {
  readonly name: string;

  readonly #sense: Sense;
  #columns = new Names("variable");
  #rows = new Names("constraint");
  // The objective is held as the one to minimize.
  #offset: number;
  #cost = new Vector();
  #lower = new Vector();
  #upper = new Vector();
  #rowLower = new Vector();
  #rowUpper = new Vector();
  #newEntries: Triplets | null = null;
  #newHessian: Triplets | null = null;
  #newIntegers: number[] = [];
  #built: Problem | null = null;
  #changed = true;
  #warnings: readonly string[] = [];

  constructor(options: ModelOptions = {}) {
    checkFields(options, OPTION_FIELDS, () => "the model's options");
    const { name, sense, offset } = checkedOptions(options);
    this.name = name;
    this.#sense = sense;
    this.#offset = oriented(sense, offset);
  }

  /** The quick way to make a large model. The arrays are copied. */
  static fromArrays(arrays: ModelArrays): Model {
    return Model.fromData(dataFromArrays(arrays));
  }

  /** @internal */
  static fromData({ name, sense, problem, columnNames, rowNames, warnings }: ModelData): Model {
    const model = new Model({ name, sense });
    model.#columns = new Names("variable", problem.matrix.columns, columnNames);
    model.#rows = new Names("constraint", problem.matrix.rows, rowNames);
    model.#offset = problem.offset;
    model.#cost = new Vector(problem.cost);
    model.#lower = new Vector(problem.lower);
    model.#upper = new Vector(problem.upper);
    model.#rowLower = new Vector(problem.rowLower);
    model.#rowUpper = new Vector(problem.rowUpper);
    model.#built = problem;
    model.#changed = false;
    model.#warnings = warnings;
    return model;
  }

  /**
   * A copy that shares the names of `base`, so it may change only its numbers.
   * @internal
   */
  static variantOf(base: Model): Model {
    const { name, sense, problem, warnings } = base;
    const model = Model.fromData({ name, sense, problem, warnings, columnNames: null, rowNames: null });
    model.#columns = base.#columns;
    model.#rows = base.#rows;
    return model;
  }

  /** @internal */
  get columns(): Names {
    return this.#columns;
  }

  /** @internal */
  get rows(): Names {
    return this.#rows;
  }

  get sense(): Sense {
    return this.#sense;
  }

  /**
   * The costs are held for the sense that they were given under, so another one would solve the wrong problem.
   * @internal
   */
  set sense(_: Sense) {
    throw new InputError("the sense of a model cannot change; give it to the constructor");
  }

  get variableCount(): number {
    return this.columns.size;
  }

  get constraintCount(): number {
    return this.rows.size;
  }

  /** What was doubtful in the file that the model was read from. */
  get warnings(): readonly string[] {
    return this.#warnings;
  }

  /** Returns the variable's position, which can stand for its name. */
  addVariable(name: string, options: VariableOptions = {}): number {
    this.columns.checkNew(name);
    const subject = (): string => `variable ${show(name)}`;
    checkFields(options, VARIABLE_FIELDS, subject);
    const { cost: given = 0, integer = false, coefficients } = options;
    const cost = finiteNumber(given, () => `the cost of ${subject()}`);
    const [lower, upper] = checkedBounds(options, 0, Infinity, subject);
    if (typeof integer !== "boolean") {
      throw new InputError(`integer must be true or false in ${subject()}, not ${show(integer)}`);
    }
    const terms = coefficients === undefined ? [] : checkedTerms(coefficients, this.rows, subject);

    const column = this.columns.add(name);
    this.#cost.push(oriented(this.sense, cost));
    this.#lower.push(lower);
    this.#upper.push(upper);
    if (integer) this.#newIntegers.push(column);
    for (let k = 0; k < terms.length; k += 2) (this.#newEntries ??= new Triplets()).add(terms[k], column, terms[k + 1]);
    this.#changed = true;
    return column;
  }

  /** Adds `lower ≤ Σ coefficient · variable ≤ upper`, where a bound left out is infinite. Returns its position. */
  addConstraint(name: string, coefficients: Coefficients, bounds: Bounds): number {
    this.rows.checkNew(name);
    const subject = (): string => `constraint ${show(name)}`;
    checkFields(bounds, BOUND_FIELDS, () => `the bounds of ${subject()}`);
    const [lower, upper] = checkedBounds(bounds, -Infinity, Infinity, subject);
    const terms = checkedTerms(coefficients, this.columns, subject);

    const row = this.rows.add(name);
    this.#rowLower.push(lower);
    this.#rowUpper.push(upper);
    for (let k = 0; k < terms.length; k += 2) (this.#newEntries ??= new Triplets()).add(row, terms[k], terms[k + 1]);
    this.#changed = true;
    return row;
  }

  /** Adds `coefficient · first · second` to the objective. Name one variable twice for its square. */
  addQuadraticTerm(first: Key, second: Key, coefficient: number): void {
    const i = this.columns.find(first);
    const j = this.columns.find(second);
    const subject = (): string => `the coefficient of ${show(first)} times ${show(second)}`;
    const value = oriented(this.sense, finiteNumber(coefficient, subject));
    (this.#newHessian ??= new Triplets()).addSymmetric(i, j, i === j ? finiteNumber(2 * value, subject) : value);
    this.#changed = true;
  }

  setCost(variable: Key, cost: number): void {
    const column = this.columns.find(variable);
    const value = finiteNumber(cost, () => `the cost of ${this.columns.describe(column)}`);
    this.#cost.set(column, oriented(this.sense, value));
    this.#changed = true;
  }

  /** A bound left out stays as it is. */
  setVariableBounds(variable: Key, bounds: Bounds): void {
    this.#setBounds(this.columns, this.#lower, this.#upper, variable, bounds);
  }

  /** Changes a right-hand side. A bound left out stays as it is. */
  setConstraintBounds(constraint: Key, bounds: Bounds): void {
    this.#setBounds(this.rows, this.#rowLower, this.#rowUpper, constraint, bounds);
  }

  /** A copy of the whole model, in the form that `fromArrays` takes. */
  toArrays(): FullArrays {
    const { name, sense } = this;
    const names = { columnNames: this.columns.all().slice(), rowNames: this.rows.all().slice() };
    return { name, sense, ...copiedArrays(orientedProblem(sense, this.problem)), ...names };
  }

  /**
   * The model as it stands, to be minimized. Later changes do not reach it, and it shares with the one before it
   * every array that has not changed.
   * @internal
   */
  get problem(): Problem {
    if (this.#built && !this.#changed) return this.#built;
    const built = this.#built;
    const columns = this.columns.size;
    const quadratic = built?.hessian ?? this.#newHessian;
    this.#built = {
      offset: this.#offset,
      cost: this.#cost.snapshot(),
      lower: this.#lower.snapshot(),
      upper: this.#upper.snapshot(),
      rowLower: this.#rowLower.snapshot(),
      rowUpper: this.#rowUpper.snapshot(),
      matrix: extended(built?.matrix, this.#newEntries, this.rows.size, columns),
      hessian: quadratic && unlessEmpty(extended(built?.hessian, this.#newHessian, columns, columns)),
      integer: extendedFlags(built?.integer ?? null, this.#newIntegers, columns),
    };
    this.#newEntries = this.#newHessian = null;
    this.#newIntegers.length = 0;
    this.#changed = false;
    return this.#built;
  }

  /** @internal */
  toData(): ModelData {
    const { name, sense, problem, warnings } = this;
    return { name, sense, problem, columnNames: this.columns.pack(), rowNames: this.rows.pack(), warnings };
  }

  #setBounds(names: Names, lowers: Vector, uppers: Vector, key: Key, bounds: Bounds): void {
    const position = names.find(key);
    const subject = (): string => names.describe(position);
    checkFields(bounds, BOUND_FIELDS, () => `the bounds of ${subject()}`);
    const [lower, upper] = checkedBounds(bounds, lowers.get(position), uppers.get(position), subject);
    lowers.set(position, lower);
    uppers.set(position, upper);
    this.#changed = true;
  }
}

function checkedBounds(bounds: Bounds, oldLower: number, oldUpper: number, subject: Subject): [number, number] {
  const { equal, lower = oldLower, upper = oldUpper } = bounds;
  if (equal === undefined) return [lowerBound(lower, subject), upperBound(upper, subject)];
  if (bounds.lower !== undefined || bounds.upper !== undefined) {
    throw new InputError(`${subject()} has "equal" as well as "lower" or "upper"`);
  }
  return [lowerBound(equal, subject), upperBound(equal, subject)];
}

/** Positions and values in turn. */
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

function extended(
  base: SparseMatrix | null | undefined,
  added: Triplets | null,
  rows: number,
  columns: number,
): SparseMatrix {
  if (!base) return (added ?? new Triplets()).compress(rows, columns);
  if (!added && base.rows === rows && base.columns === columns) return base;
  const entries = new Triplets();
  entries.addMatrix(base);
  if (added) entries.addMatrix(added.compress(rows, columns));
  return entries.compress(rows, columns);
}

function extendedFlags(base: Uint8Array | null, added: readonly number[], columns: number): Uint8Array | null {
  if (added.length === 0 && (!base || base.length === columns)) return base;
  const flags = base ? resized(base, columns) : new Uint8Array(columns);
  for (const column of added) flags[column] = 1;
  return flags;
}
