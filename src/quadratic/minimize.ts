import { addScaled, dot } from "../model/dense.js";
import { checkFields } from "../model/validate.js";
import { Limits, Stopped } from "../run/limits.js";
import { checkOptions, choice, DEFAULTS, SOLVER_OPTIONS } from "../run/options.js";
import { EigenvalueSteps } from "./eigenvalue-steps.js";
import { type Hessian, hessianOf, vectorOf } from "./hessian.js";
import { LineSearch } from "./line-search.js";
import type { Iterate } from "./method.js";

/** `½xᵀHx + bᵀx` */
export interface Quadratic {
  /** `H`, positive definite: its diagonal, or the rows of a symmetric matrix. */
  readonly hessian: ArrayLike<number> | ArrayLike<ArrayLike<number>>;
  /** `b`. @defaultValue zero */
  readonly cost?: ArrayLike<number>;
}

/** The first four take steps of one over an eigenvalue, and differ in the order. The last two search the line. */
export type GradientMethod = "largest-component" | "as-given" | "ascending" | "descending" | "steepest-descent" | "cg";

export interface QuadraticOptions {
  /** @defaultValue `"largest-component"` */
  readonly method?: GradientMethod;
  /** The first point. @defaultValue zero */
  readonly start?: ArrayLike<number>;
  /** The point is optimal once `‖Hx + b‖ ≤ tolerance · (1 + ‖b‖)`. @defaultValue `1e-8` */
  readonly tolerance?: number;
  /** @defaultValue `100000`, or the dimension if that is larger */
  readonly iterationLimit?: number;
  /** In seconds. @defaultValue `Infinity` */
  readonly timeLimit?: number;
}

/** The state after one step. */
export interface GradientStep {
  /** The step's length, as a multiple of its direction. */
  readonly step: number;
  readonly objective: number;
  readonly gradientNorm: number;
}

export interface QuadraticResult {
  /** `inaccurate` means that rounding error keeps the gradient above the tolerance. */
  readonly status: "optimal" | "iteration-limit" | "time-limit" | "inaccurate";
  readonly values: Float64Array;
  readonly objective: number;
  /** `‖Hx + b‖`, computed afresh at `values`. */
  readonly gradientNorm: number;
  readonly iterations: number;
  readonly history: readonly GradientStep[];
}

const METHODS: GradientMethod[] = [
  "largest-component",
  "as-given",
  "ascending",
  "descending",
  "steepest-descent",
  "cg",
];
const { tolerance, iterationLimit, timeLimit } = SOLVER_OPTIONS;
const OPTIONS = { method: choice(METHODS, "the gradient method"), tolerance, iterationLimit, timeLimit };

/** Steepest descent can take for ever, and the history grows with it. */
const DEFAULT_ITERATIONS = 100_000;

interface Evaluated {
  readonly values: Float64Array;
  readonly gradient: Float64Array;
  readonly objective: number;
  readonly gradientNorm: number;
}

function evaluate(hessian: Hessian, cost: Float64Array, values: Float64Array): Evaluated {
  const gradient = new Float64Array(values.length);
  hessian.multiply(values, gradient);
  const objective = 0.5 * dot(values, gradient) + dot(values, cost);
  addScaled(1, cost, gradient);
  return { values, gradient, objective, gradientNorm: Math.sqrt(dot(gradient, gradient)) };
}

function starterOf(method: GradientMethod, hessian: Hessian, limits: Limits): (gradient: Float64Array) => Iterate {
  if (method === "steepest-descent" || method === "cg") {
    return (gradient) => new LineSearch(hessian, gradient, method === "cg");
  }
  const basis = hessian.eigenbasis(limits);
  return (gradient) => new EigenvalueSteps(basis, gradient, method);
}

/**
 * Minimizes a positive definite quadratic, with no constraints, by a gradient method.
 *
 * @throws InputError for a Hessian that is not symmetric or not positive definite, and for a bad option.
 * @example
 * minimizeQuadratic({ hessian: [[2, 1], [1, 2]], cost: [-3, -3] }).values; // [1, 1]
 */
export function minimizeQuadratic(quadratic: Quadratic, options: QuadraticOptions = {}): QuadraticResult {
  checkFields(quadratic, ["hessian", "cost"], () => "the quadratic");
  checkOptions(options, OPTIONS, ["start"]);
  const limits = new Limits(options.timeLimit);
  const hessian = hessianOf(quadratic.hessian);
  const zero = new Float64Array(hessian.size);
  const cost = vectorOf(quadratic.cost ?? zero, "cost", hessian.size);
  const target = (options.tolerance ?? DEFAULTS.tolerance) * (1 + Math.sqrt(dot(cost, cost)));
  const mostSteps = options.iterationLimit ?? Math.max(DEFAULT_ITERATIONS, hessian.size);
  const history: GradientStep[] = [];
  let point = evaluate(hessian, cost, vectorOf(options.start ?? zero, "start", hessian.size));

  const descend = (iterate: Iterate): void => {
    try {
      while (iterate.gradientNorm > target) {
        if (history.length >= mostSteps) throw new Stopped("iteration-limit");
        limits.poll();
        const step = iterate.step();
        history.push({ step, objective: point.objective + iterate.change, gradientNorm: iterate.gradientNorm });
      }
    } finally {
      const values = iterate.displacement();
      addScaled(1, point.values, values);
      const reached = evaluate(hessian, cost, values);
      if (Number.isFinite(reached.gradientNorm)) point = reached;
    }
  };

  let status: QuadraticResult["status"] = "inaccurate";
  try {
    hessian.requirePositiveDefinite(limits);
    const begin = starterOf(options.method ?? METHODS[0], hessian, limits);
    // A recurrence drifts from the true gradient, so the method starts again from that for as long as it helps.
    for (let before = Infinity; point.gradientNorm > target && point.gradientNorm < before / 2;) {
      before = point.gradientNorm;
      descend(begin(point.gradient));
    }
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    if (error.status === "iteration-limit" || error.status === "time-limit") status = error.status;
  }
  const { values, objective, gradientNorm } = point;
  if (gradientNorm <= target && Number.isFinite(target) && status !== "time-limit") status = "optimal";
  return { status, values, objective, gradientNorm, iterations: history.length, history };
}
