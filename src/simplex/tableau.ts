import { type BasisFactor, SparseVector } from "../engine/basis-factor.js";
import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { addProduct, addTransposedProduct, type SparseMatrix } from "../model/sparse-matrix.js";
import { type Scaling, scale } from "./scaling.js";

/** The way that a nonbasic variable can move: up from its lower bound, down from its upper, neither way or both. */
export const UP = 1;
export const DOWN = -1;
export const STILL = 0;
export const EITHER = 2;

/** A bound beyond this would swamp the other values if a variable rested on it, so it counts only once it binds. */
const FIRST_REACH = 1e8;
const REACH_GROWTH = 1e3;

const BYTES_PER_VARIABLE = 130;
const BYTES_PER_ROW = 100;

/**
 * A problem as the simplex methods see it, scaled: minimize `cᵀx` subject to `[A I]x = 0` and bounds on every variable,
 * so that variable `n + i` is minus the activity of row `i`. With it go a basis and that basis's point.
 */
export class Tableau {
  readonly m: number;
  readonly n: number;
  /** `n + m` */
  readonly size: number;
  readonly scaling: Scaling;
  readonly matrix: SparseMatrix;
  readonly factor: BasisFactor;

  readonly trueCost: Float64Array;
  readonly trueLower: Float64Array;
  readonly trueUpper: Float64Array;
  /** The costs and bounds that are worked on: the methods shift and perturb them. */
  readonly cost: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;

  readonly x: Float64Array;
  /** Current only after `computeDual`. */
  readonly y: Float64Array;
  /** Reduced costs. */
  readonly d: Float64Array;
  readonly move: Int8Array;
  readonly basic: Int32Array;
  /** Each variable's place in `basic`, or -1. */
  readonly position: Int32Array;

  /** `B⁻¹a` of the entering variable. */
  readonly column: SparseVector;
  /** `B⁻ᵀe` of the leaving position, and its row of the tableau. */
  readonly rho: SparseVector;
  readonly row: SparseVector;
  readonly scratch: SparseVector;

  /** Exchanges since the last factorization. */
  updates = 0;
  /** While it is set: the position and the leaving variable of each exchange, for `retrace`. */
  journal?: number[];
  /** Whether a huge bound has ever been left out. */
  ignoresBounds = false;
  private bytes: number;
  private reach = FIRST_REACH;

  constructor(
    readonly problem: Problem,
    private readonly run: Run,
    scaled = true,
  ) {
    const m = (this.m = problem.matrix.rows);
    const n = (this.n = problem.matrix.columns);
    const size = (this.size = n + m);
    this.bytes = BYTES_PER_VARIABLE * size + BYTES_PER_ROW * m + 8 * problem.matrix.value.length;
    run.limits.reserve(this.bytes);
    this.scaling = scale(problem, scaled);
    this.matrix = this.scaling.matrix;
    this.trueCost = new Float64Array(size);
    this.trueLower = new Float64Array(size);
    this.trueUpper = new Float64Array(size);
    this.cost = new Float64Array(size);
    this.lower = new Float64Array(size);
    this.upper = new Float64Array(size);
    this.x = new Float64Array(size);
    this.y = new Float64Array(m);
    this.d = new Float64Array(size);
    this.move = new Int8Array(size);
    this.basic = new Int32Array(m);
    this.position = new Int32Array(size);
    this.column = new SparseVector(m);
    this.rho = new SparseVector(m);
    this.row = new SparseVector(size);
    this.scratch = new SparseVector(m);
    const { unit, costUnit } = this.scaling;
    for (let j = 0; j < n; j++) {
      this.d[j] = this.cost[j] = this.trueCost[j] = (problem.cost[j] * unit[j]) / costUnit;
      this.setBounds(j, problem.lower[j], problem.upper[j]);
      this.position[j] = -1;
      this.restByCost(j);
    }
    for (let i = 0; i < m; i++) {
      this.setBounds(n + i, -problem.rowUpper[i], -problem.rowLower[i]);
      this.position[(this.basic[i] = n + i)] = i;
    }
    this.factor = run.engine.basisFactor(this.matrix);
  }

  release(): void {
    this.factor.release();
    this.run.limits.reserve(-this.bytes);
    this.bytes = 0;
  }

  /** In the problem's own units. */
  setBounds(j: number, lower: number, upper: number): void {
    this.trueLower[j] = lower / this.scaling.unit[j];
    this.trueUpper[j] = upper / this.scaling.unit[j];
    this.restoreBound(j);
  }

  restoreBound(j: number): void {
    const { reach } = this;
    const lower = (this.lower[j] = this.trueLower[j]);
    const upper = (this.upper[j] = this.trueUpper[j]);
    if (lower < -reach && lower > -Infinity && upper > -reach) this.lower[j] = -Infinity;
    if (upper > reach && upper < Infinity && lower < reach) this.upper[j] = Infinity;
    if (this.lower[j] !== lower || this.upper[j] !== upper) this.ignoresBounds = true;
  }

  /** Whether the variable, if it went to `value`, would pass a huge bound that is being ignored. If so, it now counts. */
  meetsHugeBound(j: number, value: number): boolean {
    const above = value > this.trueUpper[j] && this.upper[j] === Infinity;
    if (!above && !(value < this.trueLower[j] && this.lower[j] === -Infinity)) return false;
    while (this.reach < Math.abs(above ? this.trueUpper[j] : this.trueLower[j])) this.reach *= REACH_GROWTH;
    return true;
  }

  /** Puts a nonbasic variable on the bound that is asked for, or else on the one that it has. */
  rest(j: number, atUpper: boolean): void {
    const lower = this.lower[j];
    const upper = this.upper[j];
    if (upper < Infinity && (atUpper || lower === -Infinity)) {
      this.x[j] = upper;
      this.move[j] = lower === upper ? STILL : DOWN;
    } else if (lower > -Infinity) {
      this.x[j] = lower;
      this.move[j] = lower === upper ? STILL : UP;
    } else {
      this.x[j] = 0;
      this.move[j] = EITHER;
    }
  }

  restByCost(j: number): void {
    if (this.d[j] !== 0) this.rest(j, this.d[j] < 0);
    else this.rest(j, Math.abs(this.upper[j]) < Math.abs(this.lower[j]));
  }

  restNearby(j: number): void {
    this.rest(j, this.upper[j] - this.x[j] < this.x[j] - this.lower[j]);
  }

  /** Factors `basic`, and returns the count of dependent variables that had to go. They keep their values. */
  refactor(): number {
    const { basic, position, move } = this;
    const replaced = this.factor.factorize(basic);
    this.updates = 0;
    if (replaced === 0) return 0;
    this.journal = undefined;
    for (let j = 0; j < this.size; j++) if (position[j] >= 0) move[j] = EITHER;
    this.indexBasis();
    return replaced;
  }

  /** Makes `position` and `move` agree with `basic`. */
  indexBasis(): void {
    const { basic, position, move } = this;
    position.fill(-1);
    for (let k = 0; k < this.m; k++) {
      position[basic[k]] = k;
      move[basic[k]] = STILL;
    }
  }

  /** Factors `basic`, and puts any variable that had to go on a bound. */
  refactorAtVertex(): number {
    const replaced = this.refactor();
    if (replaced > 0) for (let j = 0; j < this.size; j++) if (this.move[j] === EITHER) this.restNearby(j);
    return replaced;
  }

  /** The basic values, from the nonbasic ones. */
  computePrimal(): void {
    for (let k = 0; k < this.m; k++) this.x[this.basic[k]] = 0;
    this.refinePrimal();
  }

  refinePrimal(): void {
    const { m, n, x, basic, scratch } = this;
    const { values } = scratch;
    for (let i = 0; i < m; i++) values[i] = x[n + i];
    addProduct(this.matrix, x, 1, values);
    scratch.listNonzeros();
    this.factor.solve(scratch);
    for (let k = 0; k < m; k++) x[basic[k]] -= values[k];
  }

  /** The duals and reduced costs. Each pass after the first is a step of refinement. */
  computeDual(passes = 1): void {
    const { m, y, d, basic, scratch } = this;
    const { values } = scratch;
    y.fill(0);
    d.set(this.cost);
    for (let pass = 0; pass < passes; pass++) {
      for (let k = 0; k < m; k++) values[k] = d[basic[k]];
      scratch.listNonzeros();
      if (scratch.count === 0) break;
      this.factor.solveTransposed(scratch);
      for (let i = 0; i < m; i++) y[i] += values[i];
      this.priceDuals();
    }
    for (let k = 0; k < m; k++) d[basic[k]] = 0;
  }

  /** `d ← c − [A I]ᵀy` */
  priceDuals(): void {
    const { m, n, y, d } = this;
    d.set(this.cost);
    addTransposedProduct(this.matrix, y, -1, d);
    for (let i = 0; i < m; i++) d[n + i] -= y[i];
  }

  /** The duals from the reduced costs, which needs no factors. */
  readDuals(): void {
    for (let i = 0; i < this.m; i++) this.y[i] = this.cost[this.n + i] - this.d[this.n + i];
  }

  /** Fills `rho` and `row`. */
  computeRow(position: number): void {
    this.factor.solveRow(position, this.rho);
    this.factor.price(this.rho, this.row);
  }

  /** Moves the entering variable, whose `column` is known, and the basic ones with it. */
  stepPrimal(entering: number, step: number): void {
    const { x, basic } = this;
    const { values, index, count } = this.column;
    for (let k = 0; k < count; k++) x[basic[index[k]]] -= step * values[index[k]];
    x[entering] += step;
  }

  /** Moves the duals by `step · rho`, where that and `row` belong to the basic variable `leaving`. */
  stepDual(leaving: number, step: number): void {
    const { d } = this;
    const { values, index, count } = this.row;
    if (step !== 0) for (let k = 0; k < count; k++) d[index[k]] -= step * values[index[k]];
    d[leaving] -= step;
  }

  /**
   * The exchange that the factor has been prepared for, unless it refuses. The entering variable first moves by `step`.
   * The caller rests the leaving one.
   */
  exchange(position: number, entering: number, step: number): boolean {
    if (!this.factor.exchange()) return false;
    if (step !== 0) this.stepPrimal(entering, step);
    this.journal?.push(position, this.basic[position]);
    this.position[this.basic[position]] = -1;
    this.position[(this.basic[position] = entering)] = position;
    this.move[entering] = STILL;
    this.updates++;
    return true;
  }

  /** Undoes the journal's exchanges in the factors alone. Returns false if they must be made afresh instead. */
  retrace(): boolean {
    const { journal, factor } = this;
    if (!journal) return false;
    for (let k = journal.length - 2; k >= 0; k -= 2) {
      factor.solveRow(journal[k], this.rho);
      factor.solveColumn(journal[k + 1], this.column);
      if (!factor.exchange()) return false;
      this.updates++;
    }
    return !factor.stale;
  }

  /** By how much a nonbasic variable's reduced cost has the wrong sign; not positive if it is right. */
  dualViolation(j: number): number {
    return this.move[j] === EITHER ? Math.abs(this.d[j]) : -this.move[j] * this.d[j];
  }

  isDualFeasible(tolerance: number): boolean {
    for (let j = 0; j < this.size; j++) if (this.dualViolation(j) > tolerance) return false;
    return true;
  }

  isPrimalFeasible(tolerance: number): boolean {
    const { x, lower, upper, basic } = this;
    for (let k = 0; k < this.m; k++) {
      const j = basic[k];
      if (!(x[j] >= lower[j] - tolerance && x[j] <= upper[j] + tolerance)) return false;
    }
    return true;
  }

  /** Of the costs that are worked on, in scaled units and without the offset. */
  scaledObjective(): number {
    const { x, cost } = this;
    let sum = 0;
    for (let j = 0; j < this.size; j++) sum += cost[j] * x[j];
    return sum;
  }

  objective(): number {
    const { x, trueCost } = this;
    let sum = 0;
    for (let j = 0; j < this.n; j++) sum += trueCost[j] * x[j];
    return this.problem.offset + this.scaling.costUnit * sum;
  }
}
