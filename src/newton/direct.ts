import type { Cholesky, Refined } from "../engine/cholesky.js";
import type { NewtonStep } from "../engine/krylov.js";
import type { Run } from "../context/run.js";
import type { NewtonReport } from "../run/progress.js";
import { type Analysis, iterationCost, stablerForm } from "./analysis.js";
import { directionCost, factorCost, krylovCost, solveCost } from "./costs.js";
import type { NewtonScaling, NewtonSolver, NewtonSystem, Tolerances } from "./newton-solver.js";

/** Of refinement, in one solve. */
const MOST_STEPS = 20;
const MOST_SINGLE_STEPS = 60;
/** The diagonal's perturbation in units of rounding. Refinement has to undo it, so it starts small. */
const LEAST_PERTURBATION = 4;
const PERTURBATION_GROWTH = 4;
const MOST_PERTURBATION = 1000;
const MOST_CORRECTORS = 6;
/** Single precision halves the cost of the factor and of a solve. It is used if that pays for this many steps. */
const LEAST_SPARE_STEPS = 5;
/** Below this cost the second factor's memory outweighs the saving. */
const LEAST_SINGLE_COST = 3e6;
/** Each iteration takes this many times the steps of the one before. */
const STEP_GROWTH = 1.3;
/** A residual this far above its tolerance shows that the factor is no good. */
const FAILED = 10;
/** Iterations in a row. The last few before the optimum often fail and converge all the same. */
const MOST_FAILURES = 4;
/** Where an iteration costs this much, a costlier form waits for this many failed iterations in a row. */
const COSTLY_ITERATION = 2e7;
const COSTLY_FAILURES = 2;

/**
 * Solves by the full factor. It starts with the cheapest that may do, and gives up single precision, then kept columns,
 * once refinement cannot make up for them.
 */
export class DirectSolver implements NewtonSolver {
  correctors = 0;
  private cholesky!: Cholesky;
  private precision: "single" | "double" = "double";
  /** The steps of refinement in one iteration that cost what single precision saves. */
  private affordableSteps = 0;
  private triedStablerForm = false;
  private scaling!: NewtonScaling;
  private perturbation = LEAST_PERTURBATION;
  private regularized = false;
  private failed = false;
  private failures = 0;
  private steps = 0;

  constructor(
    private readonly system: NewtonSystem,
    private analysis: Analysis,
    private readonly run: Run,
  ) {
    this.prepare(run.engine.precisions.includes("single") && analysis.kept === 0 && !system.hessian);
  }

  private prepare(mayBeSingle: boolean): void {
    const { analysis, run } = this;
    const { matrix } = this.system;
    this.cholesky = analysis.pattern.analyse(analysis.order);
    analysis.pattern.release();
    const ratio = factorCost(analysis, run.engine) / (solveCost(analysis) + directionCost(matrix));
    this.correctors = Math.max(1, Math.min(MOST_CORRECTORS, Math.ceil(Math.log2(ratio))));
    const cost = iterationCost(analysis, run.engine);
    this.affordableSteps = cost / (solveCost(analysis) + 2 * krylovCost(matrix, 0));
    if (mayBeSingle && this.affordableSteps >= LEAST_SPARE_STEPS && cost >= LEAST_SINGLE_COST)
      this.precision = "single";
    const size = `${analysis.nonzeros.toExponential(1)} entries, ${analysis.flops.toExponential(1)} flops`;
    const kept = analysis.kept > 0 ? `, ${analysis.kept} columns kept out of the normal matrix` : "";
    run.report({ kind: "note", text: `full factor: ${size}${kept}, in ${this.precision} precision` });
  }

  /** Whether solves keep failing for the kept columns, which nothing affordable can replace. */
  get failing(): boolean {
    return this.failed && this.failures + 1 >= MOST_FAILURES;
  }

  update(scaling: NewtonScaling): void {
    if (this.precision === "single" && STEP_GROWTH * this.steps > this.affordableSteps) this.useDoubles();
    this.scaling = scaling;
    this.steps = 0;
    this.failures = this.failed ? this.failures + 1 : 0;
    this.regularized = this.failed = false;
    this.factor();
  }

  /** A lost pivot shows that rounding errors exceed the perturbation, and would spoil the columns after it. */
  private factor(): void {
    const { inverseTheta, regularization } = this.scaling;
    while (
      this.cholesky.factor(inverseTheta, regularization.delta, this.perturbation, this.precision) > 0 &&
      this.perturbation < MOST_PERTURBATION
    ) {
      this.perturbation *= PERTURBATION_GROWTH;
    }
  }

  solve(f: Float64Array, g: Float64Array, tolerances: Tolerances, step: NewtonStep): boolean {
    const { residual } = this.refinedSolve(f, g, tolerances, step);
    if (residual <= 1) return true;
    if (this.precision === "single") this.useDoubles();
    else if (residual <= FAILED) return false;
    else if (!this.useStablerForm()) {
      const left = this.regularize(residual, () => this.refinedSolve(f, g, tolerances, step).residual);
      this.failed ||= left > FAILED && this.analysis.kept > 0;
      return left <= 1;
    }
    this.factor();
    return this.solve(f, g, tolerances, step);
  }

  private refinedSolve(f: Float64Array, g: Float64Array, { row, column }: Tolerances, step: NewtonStep): Refined {
    const mostSteps =
      this.precision === "single" ? Math.min(MOST_SINGLE_STEPS, Math.ceil(this.affordableSteps)) : MOST_STEPS;
    const refined = this.cholesky.solve(
      f,
      g,
      { rowTolerance: row, columnTolerance: column, mostSteps },
      step.dx,
      step.dy,
    );
    this.steps += refined.steps;
    return refined;
  }

  private useDoubles(): void {
    this.precision = "double";
    this.perturbation = LEAST_PERTURBATION;
    this.run.report({ kind: "note", text: "the full factor goes on in double precision" });
  }

  private useStablerForm(): boolean {
    if (iterationCost(this.analysis, this.run.engine) > COSTLY_ITERATION && this.failures < COSTLY_FAILURES)
      return false;
    const stabler = this.triedStablerForm ? undefined : stablerForm(this.system, this.analysis, this.run);
    this.triedStablerForm = true;
    if (!stabler) return false;
    this.cholesky.release();
    this.analysis = stabler;
    this.perturbation = LEAST_PERTURBATION;
    this.prepare(false);
    return true;
  }

  /**
   * A row that only kept columns cover has δ for its pivot. Once an iteration, tries a larger one, and keeps it if it
   * helps. Returns the residual that is left.
   */
  private regularize(residual: number, solve: () => number): number {
    if (this.regularized || (this.analysis.kept === 0 && !this.system.hessian)) return residual;
    this.regularized = true;
    this.scaling.regularization.raise();
    this.factor();
    const boosted = solve();
    if (FAILED * boosted < residual) return boosted;
    this.scaling.regularization.retract();
    this.factor();
    return solve();
  }

  report(): NewtonReport {
    return {
      phase: "cholesky",
      krylovIterations: this.steps,
      ritzMin: null,
      ritzMax: null,
      condition: null,
      eta: null,
    };
  }

  release(): void {
    this.cholesky.release();
  }
}
