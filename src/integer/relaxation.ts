import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { Stopped } from "../run/limits.js";
import type { Basis } from "../run/outcome.js";
import type { SimplexStatus } from "../simplex/control.js";
import { Simplex, type Start } from "../simplex/simplex.js";
import { DOWN, STILL, Tableau } from "../simplex/tableau.js";
import { basisOf, columnValues, loadBasis } from "../simplex/translate.js";
import type { Domain } from "./domain.js";
import { DualBound } from "./dual-bound.js";
import { type Effort, FACTOR_EFFORT, ITERATION_EFFORT, solveEffort } from "./effort.js";

/** The linear relaxation of the present node, solved again and again from the last basis. */
export class Relaxation {
  readonly tableau: Tableau;
  readonly simplex: Simplex;
  /** The objective of the last solve. It rests on the simplex method's tolerances, so it guides and proves nothing. */
  estimate = -Infinity;
  /** After `start`, `settle` or `sharpen`: no point of the node has a lower objective, by `proof`. */
  bound = -Infinity;
  readonly proof: DualBound;
  /** For the proofs that must leave the node's as it is. */
  private readonly sideProof: DualBound;
  private readonly testInfeasible = (sign: number): boolean => this.sideProof.refutes(sign);
  /** The arrays that make up a solution, and their copies. */
  private readonly state: (Int8Array | Int32Array | Float64Array)[];
  private saved: Relaxation["state"] = [];
  /** The factors' count of work: as far as the effort has it, when the saved basis was last held, and to factor it. */
  private counted = 0;
  private workAtSaved = 0;
  private factoringWork = 0;

  constructor(
    readonly problem: Problem,
    private readonly domain: Domain,
    run: Run,
    private readonly effort: Effort,
  ) {
    this.tableau = new Tableau(problem, run);
    this.simplex = new Simplex(this.tableau, run, run.settings.iterationLimit);
    this.simplex.control.reports = false;
    this.proof = new DualBound(this.tableau, domain);
    this.sideProof = new DualBound(this.tableau, domain);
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

  basis(): Basis {
    return basisOf(this.tableau);
  }

  /** The first solve, to full accuracy, unless the iterations run out. */
  start(basis?: Basis, iterations = Infinity): SimplexStatus {
    this.takeBounds();
    if (basis) this.takeBasis(basis);
    else this.tableau.refactor();
    return this.proven(this.finish(basis ? "warm" : "cold", this.iterations + iterations));
  }

  /** Jumps to the basis of another part of the tree. */
  load(basis: Basis): void {
    const { tableau, simplex } = this;
    this.takeBounds();
    this.takeBasis(basis);
    tableau.cost.set(tableau.trueCost);
    tableau.computeDual();
    simplex.dual.shifted = false;
  }

  /** Solves within the domain's bounds, unless the estimate passes `cutoff` or the iterations run out. */
  solve(cutoff: number, iterations = Infinity): SimplexStatus {
    const { tableau, simplex, problem } = this;
    const { dual, control } = simplex;
    const { costUnit } = tableau.scaling;
    this.takeBounds();
    const verdict = this.unlessCycling(() =>
      dual.run(this.testInfeasible, (cutoff - problem.offset) / costUnit, control.iterations + iterations),
    );
    if (verdict === "infeasible") return verdict;
    this.estimate = problem.offset + costUnit * dual.objective;
    const exact = verdict === "cut-off" || (verdict === "optimal" && !dual.shifted && !tableau.ignoresBounds);
    return exact || iterations < Infinity ? verdict : this.finish("warm");
  }

  /** Solves a node and proves its bound. It tries harder while the bound does not bear the estimate out. */
  settle(cutoff: number): SimplexStatus {
    const isSettled = (verdict: SimplexStatus): boolean =>
      this.bound > cutoff ||
      verdict === "infeasible" ||
      (verdict === "optimal" && this.bound > -Infinity && this.estimate <= cutoff);
    this.tableau.journal = undefined;
    const first = this.proven(this.solve(cutoff));
    if (isSettled(first)) return first;
    const refined = this.proven(this.finish("warm"));
    return isSettled(refined) ? refined : (this.sharpen(isSettled) ?? refined);
  }

  /** Solves the node again with ever tighter tolerances until `isDone`. Returns nothing if they cannot be tighter. */
  sharpen(isDone: (verdict: SimplexStatus) => boolean): SimplexStatus | undefined {
    const { control } = this.simplex;
    const { tolerance, smallestPivot } = control;
    let verdict: SimplexStatus | undefined;
    while (control.tighten()) {
      this.tableau.refactorAtVertex();
      verdict = this.proven(this.finish("warm"));
      if (verdict === "infeasible" || isDone(verdict)) break;
    }
    control.tolerance = tolerance;
    control.smallestPivot = smallestPivot;
    return verdict;
  }

  /** What the last solve proves, however far it got. Leaves `bound` and `proof` as they are. */
  trialBound(): number {
    return this.sideProof.objective();
  }

  /** Remembers the present solution, for `restore`. */
  save(): void {
    if (this.saved.length === 0) this.saved = this.state.map((array) => array.slice());
    else this.state.forEach((array, k) => this.saved[k].set(array));
    this.openJournal();
  }

  /**
   * Returns to the saved solution. The domain must be as it was then. After a short trial the factors are kept, and its
   * exchanges are undone in them: that takes at most the effort of the trial.
   */
  restore(): void {
    const { tableau } = this;
    this.takeBounds();
    this.saved.forEach((array, k) => this.state[k].set(array));
    this.simplex.dual.shifted = false;
    tableau.indexBasis();
    const exchanges = (tableau.journal?.length ?? 0) / 2;
    const undoing = tableau.factor.work - this.workAtSaved + (exchanges * ITERATION_EFFORT) / FACTOR_EFFORT;
    if (!(undoing <= this.factoringWork && tableau.retrace())) {
      const before = tableau.factor.work;
      const replaced = tableau.refactorAtVertex();
      this.factoringWork = tableau.factor.work - before;
      if (replaced > 0) return tableau.computeDual();
    }
    this.openJournal();
  }

  release(): void {
    this.tableau.release();
  }

  private openJournal(): void {
    this.tableau.journal = [];
    this.workAtSaved = this.tableau.factor.work;
  }

  private takeBasis(basis: Basis): void {
    this.tableau.journal = undefined;
    loadBasis(this.tableau, basis);
    this.simplex.dual.leaving.weights.fill(1);
  }

  private finish(start: Start, lastIteration = Infinity): SimplexStatus {
    const verdict = this.unlessCycling(() => this.simplex.optimize(start, this.testInfeasible, lastIteration));
    this.estimate = this.tableau.objective();
    return verdict;
  }

  /** A method that goes in circles leaves its node undecided, and the search can still branch on that. */
  private unlessCycling(method: () => SimplexStatus): SimplexStatus {
    this.simplex.control.renewPatience();
    const before = this.iterations;
    try {
      return method();
    } catch (error) {
      if (!(error instanceof Stopped && error.status === "inaccurate")) throw error;
      this.simplex.restore();
      return "stuck";
    } finally {
      const { work } = this.tableau.factor;
      const iterations = this.iterations - before;
      this.effort.spent +=
        solveEffort(this.problem.matrix) + ITERATION_EFFORT * iterations + FACTOR_EFFORT * (work - this.counted);
      this.counted = work;
    }
  }

  private proven(verdict: SimplexStatus): SimplexStatus {
    this.bound = verdict === "infeasible" ? Infinity : this.proof.objective();
    return verdict;
  }

  private takeBounds(): void {
    const { tableau } = this;
    const { lower, upper } = this.domain;
    const { position, move, d } = tableau;
    this.domain.takeChanged((j) => {
      tableau.setBounds(j, lower[j], upper[j]);
      if (position[j] < 0) tableau.rest(j, move[j] === STILL ? d[j] < 0 : move[j] === DOWN);
    });
  }
}
