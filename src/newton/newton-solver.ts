import type { NewtonStep } from "../engine/krylov.js";
import type { Releasable } from "../engine/releasable.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { NewtonReport } from "../run/progress.js";

/** The constant part of a Newton system. Only the off-diagonal entries of `hessian` count; its diagonal is in `Θ⁻¹`. */
export interface NewtonSystem {
  readonly matrix: SparseMatrix;
  readonly hessian: SparseMatrix | null;
}

/** The δ of the system. The caller owns it: a solver that changes it does so here, and the caller then knows. */
export interface DualRegularization {
  readonly delta: number;
  /** Makes δ much larger, in this iteration and the later ones. */
  raise(): void;
  /** Takes back the last raise. */
  retract(): void;
}

/** A δ that no request changes. */
export function fixedRegularization(delta: number): DualRegularization {
  return { delta, raise() {}, retract() {} };
}

/** The part that changes with each iteration. The arrays stay untouched until the next `update`. */
export interface NewtonScaling {
  /** The diagonal of `Θ⁻¹`, all positive. */
  readonly inverseTheta: Float64Array;
  readonly regularization: DualRegularization;
  /** The duality gap over the first iteration's. */
  readonly gapReduction: number;
}

/** What a solve may leave unsolved. */
export interface Tolerances {
  /** The residual in any row of `A dx + δ dy = g`. */
  readonly row: number;
  /** The same for the controlled factor, whose every digit costs Krylov iterations, and whose errors cost progress. */
  readonly krylovRow: number;
  /** The residual in any equation of `−(Θ⁻¹ + H)(dx − shift) + Aᵀdy = f`. */
  readonly column: number;
  /** The size of any entry of `Θ^-½ shift`. */
  readonly shift: number;
  /**
   * A `draft` only has to show how long its steps are, and may leave far more. `finish` says that the step holds the
   * draft of this very solve.
   */
  readonly pass?: "draft" | "finish";
}

/**
 * All that the interior point loop knows of linear algebra. It solves
 *
 *     [ −(Θ⁻¹ + H)   Aᵀ ] [dx]   [f]
 *     [      A       δI ] [dy] = [g].
 */
export interface NewtonSolver extends Releasable {
  /** How many centrality correctors an iteration pays for, by the costs of an update and a solve. */
  readonly correctors: number;
  /** The columns of `[A I]` in the basis that preconditions it, if one does. */
  readonly basic?: Int32Array;
  /** The part of the last `dx` that was added to satisfy the rows, if the solver adds any. */
  readonly shift?: Float64Array;
  /** Whether the last solve stopped short of its tolerances because a draft was enough. */
  readonly drafted?: boolean;
  /**
   * Factors the matrix, or its preconditioner, for the solves that follow. The first call is for the starting point.
   */
  update(scaling: NewtonScaling): void;
  /**
   * Returns whether the tolerances were met; if not, the step is where the solver stopped. The residual is judged by
   * its recurrence, so tolerances must be above rounding error: below it, CG may claim success and CGNR may diverge.
   */
  solve(f: Float64Array, g: Float64Array, tolerances: Tolerances, step: NewtonStep): boolean;
  /** The phase and the statistics of the solves since the last update. */
  report(): NewtonReport;
}
