// What the direct solver does to be fast and accurate, as pure functions. direct.ts carries the choices out.
//
// It starts with the cheapest factor that may do: in single precision, or with columns kept out of the normal matrix.
// Iterative refinement makes up for the accuracy that this loses. Once it cannot, `chooseRemedy` names what to give up.
import type { Precision } from "../engine/cholesky.js";
import type { Engine } from "../engine/engine.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import { COSTS } from "./cost-table.js";
import { directionCost, directIterationCost, factorCost, type FactorSize, refinementCost, solveCost } from "./costs.js";

/** The most steps of iterative refinement in one solve. */
const MOST_STEPS: Record<Precision, number> = { double: 20, single: 60 };
/** The most centrality correctors in one iteration. */
const MOST_CORRECTORS = 6;
/** A solve has failed if its residual is more than this multiple of the tolerance. A smaller miss is let pass. */
const FAILED_RESIDUAL = 10;
/** A larger δ is kept only if it divides the residual by more than this. */
const LEAST_DELTA_GAIN = 10;
/** The failed iterations in a row that a costly factorization waits for, before it changes to a yet costlier form. */
const FAILURES_BEFORE_COSTLY_FORM = 2;
/** The failed iterations in a row that show the factor to be unusable. The last few often fail, and still converge. */
const FAILURES_BEFORE_GIVING_UP = 4;

/** What the policy knows of one form of the Newton system. */
export interface Form {
  /** Whether columns are kept out of the normal matrix, because they are dense or to get the dual form. */
  readonly keepsColumns: boolean;
  /** Whether the matrix has negative pivots too, at kept columns or at those that the Hessian couples. */
  readonly indefinite: boolean;
  /** The cost of an interior point iteration. */
  readonly cost: number;
  /** The steps of refinement in an iteration that cost what single precision saves, which is half of everything. */
  readonly affordableSteps: number;
  /** The centrality correctors that an iteration pays for: `log₂` of a factorization's cost over a direction's. */
  readonly correctors: number;
}

export function describeForm(
  size: FactorSize & { readonly kept: number },
  { matrix, hessian }: { readonly matrix: SparseMatrix; readonly hessian: SparseMatrix | null },
  engine: Pick<Engine, "denseSpeed">,
): Form {
  const cost = directIterationCost(size, engine);
  const ratio = factorCost(size, engine) / (solveCost(size) + directionCost(matrix));
  return {
    keepsColumns: size.kept > 0,
    indefinite: size.kept > 0 || hessian !== null,
    cost,
    affordableSteps: cost / refinementCost(size, matrix),
    correctors: Math.max(1, Math.min(MOST_CORRECTORS, Math.ceil(Math.log2(ratio)))),
  };
}

/** Single precision is for a positive definite matrix that is costly to factor, on an engine that has it. */
export function firstPrecision(form: Form, available: readonly Precision[]): Precision {
  const pays = form.affordableSteps >= COSTS.margin.leastSpareSteps && form.cost >= COSTS.margin.leastSingleCost;
  return pays && !form.indefinite && available.includes("single") ? "single" : "double";
}

/** Whether single precision will still pay in the next iteration, after one with this many steps of refinement. */
export function singleStillPays(form: Form, steps: number): boolean {
  return COSTS.forecast.refinementGrowth * steps <= form.affordableSteps;
}

/** The most steps of iterative refinement in one solve. */
export function mostSteps(form: Form, precision: Precision): number {
  return precision === "single" ? Math.min(MOST_STEPS.single, Math.ceil(form.affordableSteps)) : MOST_STEPS.double;
}

/** What the solver has done so far. */
export interface Attempts {
  readonly precision: Precision;
  /** The failed iterations in a row before this one. */
  readonly failures: number;
  /** Whether the normal equations have been considered, in any iteration. */
  readonly triedStablerForm: boolean;
  /** Whether a larger δ has been tried in this iteration. */
  readonly triedLargerDelta: boolean;
}

export type Remedy = "double-precision" | "stabler-form" | "larger-delta" | "none";

/**
 * What to try after a solve that has left `residual` times its tolerance. In order:
 *
 * 1. Double precision in place of single, for good.
 * 2. The stabler form, which is the normal equations in place of a form with kept columns, for good.
 * 3. A larger δ, since that is the whole pivot of a row which has entries in kept columns only.
 */
export function chooseRemedy(residual: number, form: Form, attempts: Attempts): Remedy {
  if (residual <= 1) return "none";
  if (attempts.precision === "single") return "double-precision";
  if (residual <= FAILED_RESIDUAL) return "none";
  const waits = form.cost > COSTS.margin.costlyIteration && attempts.failures < FAILURES_BEFORE_COSTLY_FORM;
  if (form.keepsColumns && !attempts.triedStablerForm && !waits) return "stabler-form";
  return form.indefinite && !attempts.triedLargerDelta ? "larger-delta" : "none";
}

/** Whether a larger δ, which changed the residual from `before` to `after`, is to stay. */
export function largerDeltaHelps(before: number, after: number): boolean {
  return LEAST_DELTA_GAIN * after < before;
}

/** Whether a solve that no remedy has mended makes its iteration a failed one. Only kept columns are blamed. */
export function isFailure(residual: number, form: Form): boolean {
  return residual > FAILED_RESIDUAL && form.keepsColumns;
}

/** Whether another solver should take over after this many failed iterations in a row. */
export function givesUp(failures: number): boolean {
  return failures >= FAILURES_BEFORE_GIVING_UP;
}
