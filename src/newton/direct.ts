import type { Cholesky, Precision } from "../engine/cholesky.js";
import type { NewtonStep } from "../engine/krylov.js";
import type { Run } from "../context/run.js";
import type { NewtonReport } from "../run/progress.js";
import { type Analysis, stablerForm } from "./analysis.js";
import {
  chooseRemedy,
  describeForm,
  firstPrecision,
  type Form,
  givesUp,
  isFailure,
  largerDeltaHelps,
  mostSteps,
  singleStillPays,
} from "./direct-policy.js";
import type { NewtonScaling, NewtonSolver, NewtonSystem, Tolerances } from "./newton-solver.js";

/**
 * The diagonal perturbation of `Cholesky.factor`, in units of rounding. Refinement has to undo it, so it starts at
 * `least`. It grows by `growth` whenever a pivot is lost, until it has reached `most`.
 */
const PERTURBATION = { least: { double: 4, single: 1 }, growth: 4, most: 1000 };

/** A draft is refined only above this multiple of the tolerances: step lengths need few digits. */
const DRAFT_SLACK = 1e7;

/** Solves by the full factor and iterative refinement. direct-policy.ts chooses its precision and its remedies. */
export class DirectSolver implements NewtonSolver {
  drafted = false;
  private form: Form;
  private precision: Precision;
  private cholesky: Cholesky;
  private scaling!: NewtonScaling;
  private perturbation: number;
  private triedStablerForm = false;
  private triedLargerDelta = false;
  /** Whether a solve of this iteration has failed, and in how many iterations in a row before it one has. */
  private failed = false;
  private failures = 0;
  /** The steps of refinement in this iteration. */
  private steps = 0;

  /** @param analysis its pattern is released here */
  constructor(
    private readonly system: NewtonSystem,
    private analysis: Analysis,
    private readonly run: Run,
  ) {
    this.form = describeForm(analysis, system, run.engine);
    this.precision = firstPrecision(this.form, run.engine.precisions);
    this.perturbation = PERTURBATION.least[this.precision];
    this.cholesky = this.allocateFactor();
  }

  get correctors(): number {
    return this.form.correctors;
  }

  /** Whether its solves keep failing in spite of every remedy, so that another solver should take over. */
  get failing(): boolean {
    return this.failed && givesUp(this.failures + 1);
  }

  update(scaling: NewtonScaling): void {
    if (this.precision === "single" && !singleStillPays(this.form, this.steps)) this.useDoublePrecision();
    this.scaling = scaling;
    this.steps = 0;
    this.failures = this.failed ? this.failures + 1 : 0;
    this.triedLargerDelta = this.failed = false;
    this.factor();
  }

  solve(f: Float64Array, g: Float64Array, tolerances: Tolerances, step: NewtonStep): boolean {
    const factorAndSolve = (): number => {
      this.factor();
      return this.refinedSolve(f, g, { ...tolerances, pass: undefined }, step);
    };
    let residual = this.refinedSolve(f, g, tolerances, step);
    for (;;) {
      const { precision, failures, triedStablerForm, triedLargerDelta } = this;
      switch (chooseRemedy(residual, this.form, { precision, failures, triedStablerForm, triedLargerDelta })) {
        case "double-precision":
          this.useDoublePrecision();
          residual = factorAndSolve();
          break;
        case "stabler-form":
          if (this.tryStablerForm()) residual = factorAndSolve();
          break;
        case "larger-delta":
          residual = this.tryLargerDelta(residual, factorAndSolve);
          break;
        case "none":
          this.failed ||= isFailure(residual, this.form);
          return residual <= 1;
      }
    }
  }

  /** The symbolic factorization of `analysis`, which is noted in the log. */
  private allocateFactor(): Cholesky {
    const { pattern, order, nonzeros, flops, kept } = this.analysis;
    const cholesky = pattern.analyse(order);
    pattern.release();
    const size = `${nonzeros.toExponential(1)} entries, ${flops.toExponential(1)} flops`;
    const form = kept > 0 ? `, ${kept} columns kept out of the normal matrix` : "";
    this.run.report({ kind: "note", text: `full factor: ${size}${form}, in ${this.precision} precision` });
    return cholesky;
  }

  /** A lost pivot shows that rounding errors exceed the perturbation, and would spoil the columns after it. */
  private factor(): void {
    const { inverseTheta, regularization } = this.scaling;
    while (
      this.cholesky.factor(inverseTheta, regularization.delta, this.perturbation, this.precision) > 0 &&
      this.perturbation < PERTURBATION.most
    ) {
      this.perturbation *= PERTURBATION.growth;
    }
  }

  /** Returns the largest residual that is left, as a multiple of its tolerance. */
  private refinedSolve(f: Float64Array, g: Float64Array, tolerances: Tolerances, { dx, dy }: NewtonStep): number {
    const slack = tolerances.pass === "draft" ? DRAFT_SLACK : 1;
    const refinement = {
      rowTolerance: slack * tolerances.row,
      columnTolerance: slack * tolerances.column,
      mostSteps: mostSteps(this.form, this.precision),
      resumes: tolerances.pass === "finish",
    };
    const { steps, residual } = this.cholesky.solve(f, g, refinement, dx, dy);
    this.steps += steps;
    this.drafted = residual <= 1 && slack * residual > 1;
    return residual;
  }

  private useDoublePrecision(): void {
    this.precision = "double";
    this.perturbation = PERTURBATION.least.double;
    this.run.report({ kind: "note", text: "the full factor goes on in double precision" });
  }

  /** Changes to the normal equations if they are affordable, and returns whether it did. */
  private tryStablerForm(): boolean {
    this.triedStablerForm = true;
    const stabler = stablerForm(this.system, this.analysis, this.run);
    if (!stabler) return false;
    this.cholesky.release();
    this.analysis = stabler;
    this.form = describeForm(stabler, this.system, this.run.engine);
    this.perturbation = PERTURBATION.least.double;
    this.cholesky = this.allocateFactor();
    return true;
  }

  /** Asks the owner of δ for a larger one, and gives it back unless it helps. Returns the residual that is left. */
  private tryLargerDelta(residual: number, factorAndSolve: () => number): number {
    const { regularization } = this.scaling;
    this.triedLargerDelta = true;
    regularization.raise();
    const after = factorAndSolve();
    if (largerDeltaHelps(residual, after)) return after;
    regularization.retract();
    return factorAndSolve();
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
