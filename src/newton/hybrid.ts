import type { KrylovMethod, NewtonStep } from "../engine/krylov.js";
import type { Run } from "../context/run.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { NewtonReport, Phase } from "../run/progress.js";
import { allowedIterations, ControlledSolver } from "./controlled.js";
import { COSTS } from "./cost-table.js";
import { splittingIterationCost } from "./costs.js";
import type { DirectSolver } from "./direct.js";
import type { EtaSchedule } from "./eta-schedule.js";
import type { FullFactor } from "./full-factor.js";
import {
  addRegret,
  choosePhase,
  costOfSameProgress,
  costToBeat,
  type PhaseCosts,
  type Review,
  successor,
  successorCost,
  worthResuming,
} from "./hybrid-policy.js";
import type { NewtonScaling, NewtonSolver, Tolerances } from "./newton-solver.js";
import { PRESETS } from "./presets.js";
import { SplittingSolver } from "./splitting.js";
import type { SwitchRule } from "./switch-rule.js";
import * as SWITCH_RULES from "./switch-rules/index.js";

type Active =
  | { readonly phase: "controlled"; readonly solver: ControlledSolver }
  | { readonly phase: "splitting"; readonly solver: SplittingSolver }
  | { readonly phase: "cholesky"; readonly solver: DirectSolver };

/**
 * The hybrid preconditioner of Bocanegra, Campos and Oliveira (2007): the controlled Cholesky factor while the system
 * is well conditioned, and then splitting. If it is offered the full factor, that competes with splitting.
 *
 * This class measures the phases and changes between them. The switching rule and hybrid-policy.ts say when.
 */
export class HybridSolver implements NewtonSolver {
  private active: Active;
  private readonly rule: SwitchRule;
  private readonly eta: EtaSchedule;
  /** A splitting solver that has factored a basis to show its cost, and is not in use yet. */
  private trial?: SplittingSolver;
  /** The forecast for an iteration with splitting: a low guess until a basis has been tried, which is itself costly. */
  private splittingCost: number;
  /** The forecast for its next iteration, once a basis has been tried. */
  private firstSplitting?: number;
  private scaling!: NewtonScaling;
  /** The number of the present interior point iteration, where 0 is the computation of the starting point. */
  private iteration = -1;
  /** The Krylov iterations that this iteration has spent on preconditioners which it then gave up. */
  private abandoned = 0;
  private regret = 0;

  /**
   * @param method the Krylov method of the splitting phase
   * @param full the full factor, if it may be used; this solver releases it
   */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly method: KrylovMethod,
    private readonly run: Run,
    private readonly full?: FullFactor,
  ) {
    this.rule = SWITCH_RULES[run.settings.switchRule];
    const solver = new ControlledSolver(matrix, this.rule, run, full?.rowOrder);
    this.eta = solver.eta;
    this.active = { phase: "controlled", solver };
    this.splittingCost = splittingIterationCost(matrix, matrix.rows + COSTS.forecast.basisShare * solver.fullEntries);
  }

  get correctors(): number {
    return this.solver.correctors;
  }

  get basic(): Int32Array | undefined {
    return this.solver.basic;
  }

  get shift(): Float64Array | undefined {
    return this.solver.shift;
  }

  get drafted(): boolean | undefined {
    return this.solver.drafted;
  }

  private get solver(): NewtonSolver {
    return this.active.solver;
  }

  update(scaling: NewtonScaling): void {
    this.scaling = scaling;
    this.abandoned = 0;
    this.firstSplitting &&= COSTS.forecast.splittingDecline * this.firstSplitting;
    // The solves for the starting point say nothing of the later ones, so the first review is that of iteration 1.
    if (++this.iteration > 1) {
      const review = this.review();
      if (review.phase === "controlled" && review.decision === "raise") this.eta.raise();
      this.enter(choosePhase(review));
    }
    this.solver.update(scaling);
  }

  solve(f: Float64Array, g: Float64Array, tolerances: Tolerances, step: NewtonStep): boolean {
    while (this.active.phase === "controlled") {
      const { solver } = this.active;
      const allowed = this.allowedIterations(solver);
      // A rough starting point does no harm.
      if (solver.solve(f, g, tolerances, step, allowed) || this.iteration === 0) return true;
      if (!PRESETS[this.run.settings.preset].repeatsStalled) return false;
      this.recover(solver, allowed, step);
    }
    return this.solver.solve(f, g, tolerances, step);
  }

  /** Gathers what `choosePhase` needs. That may take a dissection, or the factorization of a trial basis. */
  private review(): Review {
    const { phase, solver } = this.active;
    if (phase === "cholesky") return { phase, failing: solver.failing };
    if (phase === "splitting") {
      this.full?.sharpen(solver.cost);
      const costs = { cholesky: this.full?.cost ?? Infinity, splitting: solver.cost };
      this.regret = addRegret(this.regret, costs);
      return { phase, regret: this.regret, costs };
    }
    const consultRule = (): Review & { phase: "controlled" } => {
      const costs = this.estimateCosts();
      return { phase, costs, decision: this.rule.decide(solver.observe(costOfSameProgress(costs)), this.run.settings) };
    };
    const first = consultRule();
    if (first.decision !== "switch") return first;
    this.tryBasis();
    return consultRule();
  }

  /**
   * Prepares another attempt at a solve that has run out of its `spent` iterations: with the factor that the rule had
   * put off, or with more iterations if the next phase turns out costlier than guessed, or else in the next phase.
   */
  private recover(solver: ControlledSolver, spent: number, step: NewtonStep): void {
    if (this.eta.deferred && solver.forecastRaise().cost < costOfSameProgress(this.estimateCosts())) {
      this.abandoned += solver.report().krylovIterations;
      this.eta.raise();
      solver.update(this.scaling);
      return;
    }
    this.tryBasis();
    if (worthResuming(spent, this.allowedIterations(solver))) return;
    this.abandoned += solver.report().krylovIterations;
    this.enter(successor(this.estimateCosts()));
    this.solver.update(this.scaling);
    step.dy.fill(0);
  }

  /**
   * The costs of the phases that may follow the controlled factor. Runs a dissection if that could decide between them.
   */
  private estimateCosts(): PhaseCosts {
    this.full?.sharpen(costToBeat(this.splittingCost));
    return {
      cholesky: this.full?.cost ?? Infinity,
      splitting: this.splittingCost,
      firstSplitting: this.firstSplitting,
    };
  }

  private allowedIterations({ krylovCost }: ControlledSolver): number {
    const nextCost = successorCost(this.estimateCosts());
    return allowedIterations(this.rule.mostIterations({ rows: this.matrix.rows, krylovCost, nextCost }));
  }

  /**
   * Factors a basis and makes its first exchanges, unless the full factor wins against the low guess. Its fill and its
   * Ritz values show what splitting would cost. Against the full factor the trial has a budget.
   */
  private tryBasis(): void {
    const { matrix, scaling } = this;
    const costs = this.estimateCosts();
    if (successor(costs) === "cholesky" || this.trial) return;
    const trial = (this.trial = new SplittingSolver(matrix, this.method, this.run));
    const affordable = (entries: number): boolean =>
      entries < Infinity && costToBeat(splittingIterationCost(matrix, entries)) <= costs.cholesky;
    const entries = trial.rehearse(scaling, COSTS.margin.trialShare * costs.cholesky, affordable);
    this.splittingCost = splittingIterationCost(matrix, entries);
    if (entries < Infinity) {
      if (this.rule.readsCosts) this.firstSplitting = trial.forecast(scaling);
    } else {
      trial.release();
      this.trial = undefined;
    }
  }

  /** Changes to `phase`. The old solver is released first, so that the new one has its memory. */
  private enter(phase: Phase): void {
    const { active, trial, full } = this;
    if (phase === active.phase) return;
    active.solver.release();
    if (active.phase === "cholesky") full?.release();
    this.trial = undefined;
    if (phase === "splitting") {
      this.active = { phase, solver: trial ?? new SplittingSolver(this.matrix, this.method, this.run) };
    } else if (phase === "cholesky" && full) {
      trial?.release();
      this.active = { phase, solver: full.solver() };
    } else {
      throw new Error(`the phase ${phase} cannot follow ${active.phase}`);
    }
  }

  report(): NewtonReport {
    const report = this.solver.report();
    return { ...report, krylovIterations: report.krylovIterations + this.abandoned };
  }

  release(): void {
    this.solver.release();
    this.trial?.release();
    this.full?.release();
  }
}
