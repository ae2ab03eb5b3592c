import type { KrylovMethod, NewtonStep } from "../engine/krylov.js";
import type { Run } from "../context/run.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { NewtonReport } from "../run/progress.js";
import { ControlledSolver } from "./controlled.js";
import { DirectSolver } from "./direct.js";
import type { FullFactor } from "./full-factor.js";
import type { NewtonScaling, NewtonSolver, Tolerances } from "./newton-solver.js";
import { SplittingSolver, splittingEstimate } from "./splitting.js";
import { SWITCH_RULES } from "./switch-rules.js";

/** Without centrality correctors, an iteration with the controlled factor gains this share of what the others do. */
const CONTROLLED_PROGRESS = 0.7;
/** A solve with the controlled factor is given up once it has cost this many iterations of the next phase. */
const OVERRUN = 1.5;
const SPARE_ITERATIONS = 50;
/** The factors of a basis have at least about this share of the entries of the full factor. */
const BASIS_SHARE = 0.004;
/** A first basis takes many exchanges and then fills, so splitting must look this much cheaper than the full factor. */
const SPLITTING_HANDICAP = 2.5;
/** Splitting gets cheaper as the optimum nears, so it is left only after it has lost this many direct iterations. */
const MOST_REGRET = 3;

/**
 * Starts with the controlled factor and moves on as the switching rule says: to the splitting preconditioner or, where
 * it is offered the full factor and that costs less, to that. If the full factor fails, splitting takes over.
 */
export class HybridSolver implements NewtonSolver {
  private phase: NewtonSolver;
  private splitting?: SplittingSolver;
  /** The cost of an iteration with it; a low guess until a basis has been tried, which can itself be costly. */
  private splittingCost: number;
  private scaling!: NewtonScaling;
  private updates = 0;
  /** Krylov iterations of this interior point iteration that a phase spent before it gave up. */
  private abandoned = 0;
  private regret = 0;

  /** @param method of the splitting phase */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly method: KrylovMethod,
    private readonly run: Run,
    private readonly full?: FullFactor,
  ) {
    const controlled = (this.phase = new ControlledSolver(matrix, run, full?.rowOrder));
    this.splittingCost = splittingEstimate(matrix, matrix.rows + BASIS_SHARE * controlled.fullEntries);
  }

  get correctors(): number {
    return this.phase.correctors;
  }

  get basic(): Int32Array | undefined {
    return this.phase.basic;
  }

  get shift(): Float64Array | undefined {
    return this.phase.shift;
  }

  update(scaling: NewtonScaling): void {
    this.scaling = scaling;
    this.abandoned = 0;
    // The first update is the starting point's, which says nothing about the iterations.
    if (++this.updates > 2) this.reconsider();
    this.phase.update(scaling);
  }

  private directCost(rival: number): number {
    return this.full?.cost(rival) ?? Infinity;
  }

  private get prefersDirect(): boolean {
    const rival = SPLITTING_HANDICAP * this.splittingCost;
    return this.directCost(rival) < rival;
  }

  private get nextCost(): number {
    return this.prefersDirect ? this.directCost(0) : this.splittingCost;
  }

  private reconsider(): void {
    const { phase } = this;
    const { settings } = this.run;
    if (phase instanceof ControlledSolver) {
      const decide = (): string =>
        SWITCH_RULES[settings.switchRule](phase.observe(CONTROLLED_PROGRESS * this.nextCost), settings);
      if (decide() === "switch") this.tryBasis();
      const decision = decide();
      if (decision === "raise") phase.raise();
      if (decision === "switch") this.moveOn();
    } else if (phase instanceof SplittingSolver) {
      const direct = this.directCost(phase.cost);
      this.regret = Math.max(0, this.regret + phase.cost - direct);
      if (this.regret > MOST_REGRET * direct) this.moveOn(true);
    } else if (phase instanceof DirectSolver && phase.failing) {
      phase.release();
      this.full?.release();
      const splitting = (this.phase = this.splitting = new SplittingSolver(this.matrix, this.method, this.run));
      splitting.chooseBasis(this.scaling);
    }
  }

  /** Factors a first basis, whose fill shows what splitting would cost, unless the full factor wins anyway. */
  private tryBasis(): void {
    if (this.prefersDirect) return;
    this.splitting ??= new SplittingSolver(this.matrix, this.method, this.run);
    this.splittingCost = splittingEstimate(this.matrix, this.splitting.chooseBasis(this.scaling));
  }

  private moveOn(direct = this.prefersDirect): void {
    this.phase.release();
    if (direct) this.splitting?.release();
    const next = direct ? this.full?.solver() : this.splitting;
    if (!next) throw new Error("the next phase has not been prepared");
    this.phase = next;
  }

  solve(f: Float64Array, g: Float64Array, tolerances: Tolerances, step: NewtonStep): boolean {
    const { phase } = this;
    if (!(phase instanceof ControlledSolver)) return phase.solve(f, g, tolerances, step);
    const allowed = (phase.mostIterations = this.mostIterations(phase));
    // A rough starting point does no harm.
    if (phase.solve(f, g, tolerances, step) || this.updates === 1) return true;
    if (phase.provisional && phase.raised.cost < CONTROLLED_PROGRESS * this.nextCost) {
      this.abandoned = phase.report().krylovIterations;
      phase.raise();
      phase.update(this.scaling);
      return this.solve(f, g, tolerances, step);
    }
    this.tryBasis();
    if (this.mostIterations(phase) > 2 * allowed) return this.solve(f, g, tolerances, step);
    this.abandoned += phase.report().krylovIterations;
    this.moveOn();
    this.phase.update(this.scaling);
    step.dy.fill(0);
    return this.phase.solve(f, g, tolerances, step);
  }

  /** The papers' rules act on solves of up to `m` iterations, so only the cost rule may cut one shorter. */
  private mostIterations(phase: ControlledSolver): number {
    const affordable =
      this.run.settings.switchRule === "cost" ? (OVERRUN * this.nextCost) / phase.iterationCost : Infinity;
    return Math.ceil(Math.min(this.matrix.rows, affordable)) + SPARE_ITERATIONS;
  }

  report(): NewtonReport {
    const report = this.phase.report();
    return { ...report, krylovIterations: report.krylovIterations + this.abandoned };
  }

  release(): void {
    this.phase.release();
    this.splitting?.release();
    this.full?.release();
  }
}
