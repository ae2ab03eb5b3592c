// Every attempt that a solve may make, in order. An attempt is made only if those before it have proven nothing.
import type { InteriorSettings } from "../ipm/interior-point.js";
import type { Settings } from "../run/options.js";
import type { Status } from "../run/outcome.js";
import type { Wishes } from "../transform/transformation.js";

/** What is known of the model, the options and the attempts so far. */
export interface Facts extends Pick<Settings, "presolve"> {
  /** The method is `auto`. No attempt leaves a method that was named. */
  readonly auto: boolean;
  readonly linear: boolean;
  /** `Q` is absent or diagonal, as the iterative solver needs. */
  readonly separable: boolean;
  readonly scalable: boolean;
  /** How the latest attempt ended. */
  readonly status: Status;
  /** Some iterate was feasible on the primal side and some on the dual, or a point passes the check. */
  readonly hasOptimum: boolean;
  /** Some point was near enough to an optimum to be checked, and one passed. */
  readonly near: boolean;
  readonly passed: boolean;
}

/** A row of the table: a method, and how it differs from the options. */
export interface Attempt extends Partial<InteriorSettings> {
  /** `settle` takes the best point so far as the answer. */
  readonly method: Wishes["method"] | "settle";
  /** For the log. */
  readonly words?: string;
  /** Besides that the latest attempt was `inaccurate`. */
  readonly when?: (facts: Facts) => boolean;
  /** Whether it also follows an attempt that met the memory limit. */
  readonly frugal?: true;
  readonly presolve?: false;
  readonly ownUnits?: false;
}

const again = (change: string, changes: Omit<Attempt, "method">): Attempt => ({
  method: "interior-point",
  words: `trying again with ${change}`,
  patient: true,
  scaling: "geometric",
  ...changes,
});

export const BY_INTERIOR_POINT: readonly Attempt[] = [
  { method: "interior-point", words: "trying the interior point method" },
  again("the iterative solver alone", {
    when: ({ auto, separable, status }) => auto && separable && status === "memory-limit",
    frugal: true,
    linearSolver: "hybrid",
    patient: false,
  }),
  { method: "certificate", words: "looking for a certificate", when: ({ hasOptimum }) => !hasOptimum },
  again("more regularization and no presolve", { regularization: 1e3, presolve: false, linearSolver: "direct" }),
  // On a large degenerate model crossover costs far more than a second attempt, which mends most failures.
  {
    method: "crossover",
    words: "going on from the best point by crossover",
    when: ({ auto, linear, near }) => auto && linear && near,
  },
  again("another scaling and less regularization", { scaling: "equilibrate", regularization: 1e-3 }),
  again("the units as given", { when: ({ scalable }) => scalable, ownUnits: false }),
  again("much more regularization", { regularization: 1e7 }),
  again("no presolve", { when: ({ presolve }) => presolve, presolve: false }),
  again("the iterative solver", {
    when: ({ auto, separable }) => auto && separable,
    frugal: true,
    linearSolver: "hybrid",
    presolve: false,
  }),
  { method: "settle", when: ({ passed }) => passed, frugal: true },
];

/** Each goes on from the basis that the one before it reached. */
export const BY_SIMPLEX: readonly Attempt[] = [
  { method: "simplex", words: "trying the simplex method" },
  { method: "crossover", words: "going on from the best point by crossover", when: ({ near }) => near },
  { method: "simplex", words: "going on without presolve", when: ({ presolve }) => presolve, presolve: false },
  { method: "simplex", words: "going on without scaling", presolve: false, ownUnits: false },
];

export const BY_BRANCHING: readonly Attempt[] = [
  { method: "branch-and-bound" },
  {
    method: "branch-and-bound",
    words: "searching without presolve",
    when: ({ presolve }) => presolve,
    presolve: false,
  },
];

/** From an optimum without a basis to one with a basis. */
export const TO_VERTEX: readonly Attempt[] = [{ method: "crossover" }, ...BY_SIMPLEX.slice(2)];
