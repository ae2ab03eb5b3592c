import {
  checkedOptions,
  copiedArrays,
  dataFromArrays,
  type FullArrays,
  type ModelArrays,
  type ModelOptions,
  OPTION_FIELDS,
} from "./arrays.js";
import { changedFlags, extended, replaced, type Replacements } from "./edits.js";
import { Constraint, type Expression, type Relation, Variable } from "./expression.js";
import { type Family, Grid, type IndexSets, type KeysOf } from "./family.js";
import { InputError, show } from "./input-error.js";
import { type ModelData, oriented, orientedProblem, type Sense, unlessEmpty } from "./model-data.js";
import { type Key, Names } from "./names.js";
import {
  type Bounds,
  checkedBounds,
  checkedColumn,
  checkedFlag,
  checkedObjective,
  checkedRelation,
  checkedRow,
  type Coefficients,
  type Column,
  type ConstraintKey,
  type Row,
  type VariableKey,
  type VariableOptions,
} from "./parts.js";
import type { Problem } from "./problem.js";
import { restricted } from "./selection.js";
import { Triplets } from "./triplets.js";
import { checkFields, finiteNumber } from "./validate.js";
import { Vector } from "./vector.js";

export type { Bounds, Coefficients, VariableOptions };

/**
 * A linear, quadratic or integer program. A method that throws an `InputError` leaves the model as it was.
 * To send one to another thread, post `toArrays()` and call `Model.fromArrays` there.
 *
 * @example
 * const model = new Model();
 * const bread = model.variable("bread");
 * const cake = model.variable("cake", { upper: 10 });
 * model.constraint("oven", bread.times(2).plus(cake.times(5)).atMost(61));
 * model.maximize(bread.times(4).plus(cake.times(7)));
 */
export class Model {
  readonly name: string;

  #sense: Sense;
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
  #replacements: Replacements | null = null;
  /** Whether a variant has the same `Names`, so that they must be copied before one is added. */
  #sharesNames = false;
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
    model.#adopt(problem);
    model.#warnings = warnings;
    return model;
  }

  /**
   * A copy that shares the names and the arrays of `base`, until either is edited.
   * @internal
   */
  static variantOf(base: Model): Model {
    const { name, sense, problem, warnings } = base;
    const model = Model.fromData({ name, sense, problem, warnings, columnNames: null, rowNames: null });
    model.#columns = base.#columns;
    model.#rows = base.#rows;
    model.#sharesNames = base.#sharesNames = true;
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
   * Without this, an assignment outside strict mode would be ignored in silence.
   * @internal
   */
  set sense(_: Sense) {
    throw new InputError("the sense of a model cannot change by assignment; call setSense");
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

  /** Adds a variable, and returns it for use in expressions. */
  variable(name: string, options: VariableOptions = {}): Variable {
    const position = this.addVariable(name, options);
    return new Variable(this.columns, position);
  }

  /**
   * Adds a variable for each combination of keys, named as in `ship(Lyon,Paris)`.
   *
   * @param options the same for all, or a function of the keys that may return null to leave one out
   * @example
   * const ship = model.variables("ship", [plants, markets], (plant) => ({ upper: trucks[plant] }));
   * const open = model.variables("open", [plants], { binary: true });
   */
  variables<const Sets extends IndexSets>(
    name: string,
    sets: Sets,
    options: VariableOptions | ((...keys: KeysOf<Sets>) => VariableOptions | null) = {},
  ): Family<KeysOf<Sets>, Variable> {
    const grid = new Grid(name, sets);
    const common = typeof options === "function" ? null : checkedColumn(name, options, this.rows);
    const { names, cells, parts } = this.#gather(grid, (keys, member) => {
      if (typeof options !== "function") return common;
      const own = options(...(keys as KeysOf<Sets>));
      return own === null ? null : checkedColumn(member, own, this.rows);
    });
    const first = this.columns.addAll(names);
    const members = parts.map((column, k) => new Variable(this.columns, this.#pushColumn(first + k, column)));
    return grid.family(cells, members);
  }

  /**
   * Adds a constraint. Its variables are gathered on the left and its constants on the right, which is the form that
   * its activity, dual and bounds refer to.
   *
   * @example
   * model.constraint("balance", made.plus(bought).equals(sold.plus(5)));
   */
  constraint(name: string, relation: Relation): Constraint {
    this.rows.checkNew(name);
    const position = this.#addRow(name, checkedRelation(name, relation, this.columns));
    return new Constraint(this.rows, position);
  }

  /**
   * Adds a constraint for each combination of keys, named as in `demand(Paris)`.
   *
   * @param rule may return null to leave one out
   * @example
   * model.constraints("demand", [markets], (m) => sum(plants, (p) => ship(p, m)).atLeast(demand[m]));
   */
  constraints<const Sets extends IndexSets>(
    name: string,
    sets: Sets,
    rule: (...keys: KeysOf<Sets>) => Relation | null,
  ): Family<KeysOf<Sets>, Constraint> {
    const grid = new Grid(name, sets);
    if (typeof rule !== "function") {
      throw new InputError(`the rule of ${show(name)} must be a function, not ${show(rule)}`);
    }
    const { names, cells, parts } = this.#gather(grid, (keys, member) => {
      const relation = rule(...(keys as KeysOf<Sets>));
      return relation === null ? null : checkedRelation(member, relation, this.columns);
    });
    const first = this.rows.addAll(names);
    const members = parts.map((row, k) => new Constraint(this.rows, this.#pushRow(first + k, row)));
    return grid.family(cells, members);
  }

  /** Replaces the sense and the whole objective, with any `cost` given before. */
  minimize(objective: Expression | number): void {
    this.#setObjective("minimize", objective);
  }

  /** Replaces the sense and the whole objective, with any `cost` given before. */
  maximize(objective: Expression | number): void {
    this.#setObjective("maximize", objective);
  }

  /** A variable that the model has, as after reading a file, for use in expressions. */
  getVariable(variable: Key): Variable {
    return new Variable(this.columns, this.columns.find(variable));
  }

  /** Returns the variable's position, which can stand for its name until a variable is removed. */
  addVariable(name: string, options: VariableOptions = {}): number {
    this.columns.checkNew(name);
    const column = checkedColumn(name, options, this.rows);
    this.#ownNames();
    return this.#pushColumn(this.columns.add(name), column);
  }

  /** Adds `lower ≤ Σ coefficient · variable ≤ upper`, where a bound left out is infinite. Returns its position. */
  addConstraint(name: string, coefficients: Coefficients, bounds: Bounds): number {
    this.rows.checkNew(name);
    return this.#addRow(name, checkedRow(name, coefficients, bounds, this.columns));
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

  setCost(variable: Key, cost: number): void;
  setCost(variable: VariableKey, cost: number): void;
  setCost(variable: VariableKey, cost: number): void {
    const column = this.columns.find(variable);
    const value = finiteNumber(cost, () => `the cost of ${this.columns.describe(column)}`);
    this.#cost.set(column, oriented(this.sense, value));
    this.#changed = true;
  }

  /** A bound left out stays as it is. */
  setVariableBounds(variable: Key, bounds: Bounds): void;
  /** A bound left out stays as it is. */
  setVariableBounds(variable: VariableKey, bounds: Bounds): void;
  setVariableBounds(variable: VariableKey, bounds: Bounds): void {
    this.#setBounds(this.columns, this.#lower, this.#upper, variable, bounds);
  }

  /** Changes a right-hand side. A bound left out stays as it is. */
  setConstraintBounds(constraint: Key, bounds: Bounds): void;
  /** Changes a right-hand side. A bound left out stays as it is. */
  setConstraintBounds(constraint: ConstraintKey, bounds: Bounds): void;
  setConstraintBounds(constraint: ConstraintKey, bounds: Bounds): void {
    this.#setBounds(this.rows, this.#rowLower, this.#rowUpper, constraint, bounds);
  }

  /** Replaces one entry of the matrix. 0 takes the variable out of the constraint. */
  setCoefficient(constraint: ConstraintKey, variable: VariableKey, coefficient: number): void {
    const [i, j] = [this.rows.find(constraint), this.columns.find(variable)];
    const subject = (): string => `the coefficient of ${this.columns.describe(j)} in ${this.rows.describe(i)}`;
    const value = finiteNumber(coefficient, subject);
    this.#replacements ??= new Map();
    this.#replacements.set(j, (this.#replacements.get(j) ?? new Map<number, number>()).set(i, value));
    this.#changed = true;
  }

  /** The objective stays as it was stated, and is optimized the other way. */
  setSense(sense: Sense): void {
    if (checkedOptions({ sense: sense ?? null }).sense === this.#sense) return;
    this.#adopt(orientedProblem("maximize", this.problem));
    this.#sense = sense;
  }

  /** Sets the objective's constant. */
  setOffset(offset: number): void {
    const value = finiteNumber(offset, () => "the offset");
    this.#offset = oriented(this.sense, value);
    this.#changed = true;
  }

  /** Makes a variable integer or, with `false`, continuous. Its bounds stay. */
  setInteger(variable: VariableKey, integer = true): void {
    const column = this.columns.find(variable);
    this.#newIntegers.push(checkedFlag(integer, "integer", () => this.columns.describe(column)) ? column : ~column);
    this.#changed = true;
  }

  /** As `removeVariables`, which is quicker for many. */
  removeVariable(variable: VariableKey): void {
    this.removeVariables([variable]);
  }

  /** As `removeConstraints`, which is quicker for many. */
  removeConstraint(constraint: ConstraintKey): void {
    this.removeConstraints([constraint]);
  }

  /** Removes them with all their terms, in one pass over the model. Later positions move down; names stay. */
  removeVariables(variables: Iterable<VariableKey>): void {
    const kept = this.columns.others(variables);
    this.#adopt(restricted(this.problem, this.rows.others([]), kept));
    this.#columns = this.columns.successor(kept);
  }

  /** Removes them in one pass over the model. Later positions move down; names stay. */
  removeConstraints(constraints: Iterable<ConstraintKey>): void {
    const kept = this.rows.others(constraints);
    this.#adopt(restricted(this.problem, kept, this.columns.others([])));
    this.#rows = this.rows.successor(kept);
  }

  /** A copy of the whole model, in the form that `fromArrays` takes. It survives `structuredClone` and `postMessage`. */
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
      matrix: replaced(extended(built?.matrix, this.#newEntries, this.rows.size, columns), this.#replacements),
      hessian: quadratic && unlessEmpty(extended(built?.hessian, this.#newHessian, columns, columns)),
      integer: changedFlags(built?.integer ?? null, this.#newIntegers, columns),
    };
    this.#newEntries = this.#newHessian = this.#replacements = null;
    this.#newIntegers.length = 0;
    this.#changed = false;
    return this.#built;
  }

  /** @internal */
  toData(): ModelData {
    const { name, sense, problem, warnings } = this;
    return { name, sense, problem, columnNames: this.columns.pack(), rowNames: this.rows.pack(), warnings };
  }

  /** Takes the place of the last `problem`, with nothing changed since. */
  #adopt(problem: Problem): void {
    this.#offset = problem.offset;
    this.#cost = new Vector(problem.cost);
    this.#lower = new Vector(problem.lower);
    this.#upper = new Vector(problem.upper);
    this.#rowLower = new Vector(problem.rowLower);
    this.#rowUpper = new Vector(problem.rowUpper);
    this.#built = problem;
    this.#changed = false;
  }

  #ownNames(): void {
    if (!this.#sharesNames) return;
    this.#columns = this.columns.successor();
    this.#rows = this.rows.successor();
    this.#sharesNames = false;
  }

  /** Checks every member of a family before any is added. */
  #gather<Part>(
    grid: Grid,
    partOf: (keys: readonly unknown[], name: string) => Part | null,
  ): { names: string[]; cells: number[]; parts: Part[] } {
    const removals = this.columns.removals + this.rows.removals;
    const gathered = { names: [] as string[], cells: [] as number[], parts: [] as Part[] };
    grid.forEach((keys, name, cell) => {
      const part = partOf(keys, name);
      if (part === null) return;
      gathered.names.push(name);
      gathered.cells.push(cell);
      gathered.parts.push(part);
    });
    if (removals !== this.columns.removals + this.rows.removals) {
      throw new InputError("nothing can be removed from a model while a family is being added");
    }
    this.#ownNames();
    return gathered;
  }

  #pushColumn(column: number, { cost, lower, upper, integer, terms }: Column): number {
    this.#cost.push(oriented(this.sense, cost));
    this.#lower.push(lower);
    this.#upper.push(upper);
    if (integer) this.#newIntegers.push(column);
    for (let k = 0; k < terms.length; k += 2) (this.#newEntries ??= new Triplets()).add(terms[k], column, terms[k + 1]);
    this.#changed = true;
    return column;
  }

  #addRow(name: string, row: Row): number {
    this.#ownNames();
    return this.#pushRow(this.rows.add(name), row);
  }

  #pushRow(row: number, { lower, upper, terms }: Row): number {
    this.#rowLower.push(lower);
    this.#rowUpper.push(upper);
    for (let k = 0; k < terms.length; k += 2) (this.#newEntries ??= new Triplets()).add(row, terms[k], terms[k + 1]);
    this.#changed = true;
    return row;
  }

  #setObjective(sense: Sense, objective: Expression | number): void {
    const { offset, cost, hessian } = checkedObjective(objective, oriented(sense, 1), this.columns);
    this.#sense = sense;
    this.#offset = offset;
    this.#cost = new Vector(cost);
    if (this.#built) this.#built = { ...this.#built, hessian: null };
    this.#newHessian = unlessEmpty(hessian) && new Triplets();
    this.#newHessian?.addMatrix(hessian);
    this.#changed = true;
  }

  #setBounds(names: Names, lowers: Vector, uppers: Vector, key: VariableKey | ConstraintKey, bounds: Bounds): void {
    const position = names.find(key);
    const subject = (): string => names.describe(position);
    const [lower, upper] = checkedBounds(bounds, lowers.get(position), uppers.get(position), subject);
    lowers.set(position, lower);
    uppers.set(position, upper);
    this.#changed = true;
  }
}
