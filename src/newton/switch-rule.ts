import type { Settings } from "../run/options.js";

/** What a rule knows of the last interior point iteration with the controlled factor. */
export interface Observation {
  readonly rows: number;
  /** The Krylov iterations of its longest solve. */
  readonly k: number;
  /** Ritz estimates of the preconditioned condition number, in this iteration and the one before. */
  readonly condition: number;
  readonly previousCondition: number;
  readonly eta: number;
  /** The duality gap over the first iteration's. */
  readonly gapReduction: number;
  /** In the unit of cost-table.ts. */
  readonly costs: {
    /** What the factorization and the Krylov solves cost. */
    readonly factor: number;
    readonly krylov: number;
    /** The factors by which a raise of η would multiply those two costs. */
    readonly factorGrowth: number;
    readonly krylovGrowth: number;
    /** The estimated cost of the same progress in the next phase. */
    readonly next: number;
  };
}

/** Keep the preconditioner as it is, raise η, or leave the controlled factor for the next phase. */
export type Decision = "stay" | "raise" | "switch";

/** What is known before a solve with the controlled factor. Costs are in the unit of cost-table.ts. */
export interface SolveOutlook {
  readonly rows: number;
  /** The cost of one Krylov iteration with the present factor. */
  readonly krylovCost: number;
  /** The estimated cost of a whole interior point iteration in the next phase. */
  readonly nextCost: number;
}

/**
 * The policy of the hybrid method's first phase: how many extra entries η each column of the controlled factor has,
 * and when that factor is given up. A rule has no state. The rules are in switch-rules/.
 */
export interface SwitchRule {
  /** Whether it reads the costs, so that forecasting them well is worth some work. */
  readonly readsCosts?: true;
  /**
   * η in the first iteration. If that is below the option `eta`, the first raise goes straight to the option's value.
   */
  firstEta(rows: number, settings: Settings): number;
  /** The value that η never passes, not even at the start; `Infinity` for none. */
  etaCap(settings: Settings): number;
  /** The Krylov iterations that a solve may take. The solver adds a few for rounding errors, and then gives it up. */
  mostIterations(outlook: SolveOutlook): number;
  /** What to do before the next interior point iteration. It may be asked again, with a better `costs.next`. */
  decide(observation: Observation, settings: Settings): Decision;
}
