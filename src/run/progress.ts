/** The linear algebra of an interior point iteration: the full factor, or one of the two preconditioners. */
export type Phase = "cholesky" | "controlled" | "splitting";

/** What the linear solver reports of one iteration. Fields that do not apply to its phase are null. */
export interface NewtonReport {
  readonly phase: Phase;
  /** Summed over the iteration's solves; with the full factor, the steps of refinement. */
  readonly krylovIterations: number;
  /** Estimates of the preconditioned matrix's extreme eigenvalues, and their ratio. */
  readonly ritzMin: number | null;
  readonly ritzMax: number | null;
  readonly condition: number | null;
  /** The controlled factor's extra entries a column. */
  readonly eta: number | null;
}

/** One interior point iteration. Residuals are relative, and those of the presolved and scaled model. */
export interface Iteration extends NewtonReport {
  readonly iteration: number;
  readonly primalObjective: number;
  readonly dualObjective: number;
  readonly primalResidual: number;
  readonly dualResidual: number;
  readonly gap: number;
}

export type Stage =
  "read" | "presolve" | "ordering" | "interior-point" | "crossover" | "simplex" | "branch-and-bound" | "certificate";

/** An integer point, with the values of all variables in the model's order. */
export interface IntegerPoint {
  readonly objective: number;
  readonly values: Float64Array;
}

/** What a running solve tells `onProgress`. */
export type Progress =
  | { readonly kind: "stage"; readonly stage: Stage }
  | { readonly kind: "note" | "warning"; readonly text: string }
  | ({ readonly kind: "iteration" } & Iteration)
  | ({ readonly kind: "point" } & IntegerPoint)
  | { readonly kind: "simplex"; readonly iterations: number; readonly objective: number }
  | { readonly kind: "nodes"; readonly nodes: number; readonly objective: number | null; readonly bound: number };
