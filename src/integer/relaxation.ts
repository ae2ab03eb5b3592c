import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import type { Basis } from "../run/outcome.js";
import type { SimplexStatus } from "../simplex/control.js";
import { Simplex, type Start } from "../simplex/simplex.js";
import { DOWN, STILL, Tableau } from "../simplex/tableau.js";
import { basisOf, columnValues, loadBasis } from "../simplex/translate.js";
import type { Domain } from "./domain.js";

/** A row that stays violated by this much proves a node infeasible even on worn factors. */
const CLEAR_SHORTFALL = 1e-4;

/** The linear relaxation of the present node, solved again and again from the last basis. */
export class Relaxation {
  readonly tableau: Tableau;
  readonly simplex: Simplex;
  /** After `optimal` or `cut-off`: no point of the node has a lower objective. */
  bound = -Infinity;
  /** The same for a solve that ran out of iterations, where it need not be a proof. */
  estimate = -Infinity;
  private readonly testInfeasible = (): boolean =>
    this.tableau.updates === 0 || this.simplex.dual.shortfall > CLEAR_SHORTFALL;
  /** The arrays that make up a solution, and their copies. */
  private readonly state: (Int8Array | Int32Array | Float64Array)[];
  private saved: Relaxation["state"] = [];

  constructor(
    readonly problem: Problem,
    private readonly domain: Domain,
    run: Run,
  ) {
    this.tableau = new Tableau(problem, run);
    this.simplex = new Simplex(this.tableau, run, run.settings.iterationLimit);
    this.simplex.control.reports = false;
    const { basic, move, x, d, cost } = this.tableau;
    this.state = [basic, move, x, d, cost, this.simplex.dual.leaving.weights];
  }

  get iterations(): number {
    return this.simplex.control.iterations;
  }

  value(j: number): number {
    return this.tableau.x[j] * this.tableau.scaling.unit[j];
  }

  values(): Float64Array {
    return columnValues(this.tableau, this.tableau.x);
  }

  reducedCost(j: number): number {
    const { d, scaling } = this.tableau;
    return (d[j] * scaling.costUnit) / scaling.unit[j];
  }

  basis(): Basis {
    return basisOf(this.tableau);
  }

  /** The first solve, to full accuracy. */
  start(basis?: Basis): SimplexStatus {
    this.takeBounds();
    if (basis) loadBasis(this.tableau, basis);
    else this.tableau.refactor();
    return this.finish(basis ? "warm" : "cold");
  }

  /** Jumps to the basis of another part of the tree. */
  load(basis: Basis): void {
    const { tableau, simplex } = this;
    this.takeBounds();
    loadBasis(tableau, basis);
    tableau.cost.set(tableau.trueCost);
    tableau.computeDual();
    simplex.dual.shifted = false;
    simplex.dual.leaving.weights.fill(1);
  }

  /** Solves within the domain's bounds, unless the objective passes `cutoff` or the iterations run out. */
  solve(cutoff: number, iterations = Infinity): SimplexStatus {
    const { tableau, simplex, problem } = this;
    const { dual, control } = simplex;
    const { costUnit } = tableau.scaling;
    this.takeBounds();
    control.renewPatience();
    const verdict = dual.run(
      this.testInfeasible,
      (cutoff + 4 * Number.EPSILON * (Math.abs(cutoff) + Math.abs(problem.offset)) - problem.offset) / costUnit,
      control.iterations + iterations,
    );
    if (verdict === "infeasible") return verdict;
    this.estimate = problem.offset + costUnit * dual.objective;
    this.bound = dual.shifted ? -Infinity : this.estimate;
    const exact = verdict === "cut-off" || (verdict === "optimal" && !dual.shifted && !tableau.ignoresBounds);
    return exact || iterations < Infinity ? verdict : this.finish("near");
  }

  /** Solves the node again, with a tighter tolerance from now on. Returns whether that gave a new optimum. */
  sharpen(): boolean {
    if (!this.simplex.control.tighten()) return false;
    this.tableau.refactorAtVertex();
    return this.finish("near") === "optimal";
  }

  /** Remembers the present solution, for `restore`. */
  save(): void {
    if (this.saved.length === 0) this.saved = this.state.map((array) => array.slice());
    else this.state.forEach((array, k) => this.saved[k].set(array));
  }

  /** Returns to the saved solution. The domain must be as it was then. */
  restore(): void {
    const { tableau } = this;
    this.takeBounds();
    this.saved.forEach((array, k) => this.state[k].set(array));
    this.simplex.dual.shifted = false;
    tableau.indexBasis();
    if (tableau.refactorAtVertex() > 0) tableau.computeDual();
  }

  release(): void {
    this.tableau.release();
  }

  private finish(start: Start): SimplexStatus {
    const verdict = this.simplex.optimize(start, this.testInfeasible);
    this.bound = this.estimate =
      verdict === "optimal" ? this.tableau.objective() : verdict === "infeasible" ? Infinity : -Infinity;
    return verdict;
  }

  private takeBounds(): void {
    const { tableau } = this;
    const { changed, lower, upper } = this.domain;
    const { position, move, d } = tableau;
    for (const j of changed) {
      tableau.setBounds(j, lower[j], upper[j]);
      if (position[j] < 0) tableau.rest(j, move[j] === STILL ? d[j] < 0 : move[j] === DOWN);
    }
    changed.length = 0;
  }
}
