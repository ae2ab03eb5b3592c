// Which phase the hybrid method takes, as pure functions of estimated costs. hybrid.ts carries the choices out.
import type { Phase } from "../run/progress.js";
import { COSTS } from "./cost-table.js";
import type { Decision } from "./switch-rule.js";

/** The cost of an interior point iteration in each phase that may follow the controlled factor. */
export interface PhaseCosts {
  /** `Infinity` if the full factor is not on offer. */
  readonly cholesky: number;
  /** The mean over the iterations to come. */
  readonly splitting: number;
  /** That of the next one, if Ritz values have shown it. Far from the optimum it may be many times the mean. */
  readonly firstSplitting?: number;
}

/** How the present phase has done, up to the last iteration. */
export type Review =
  | { readonly phase: "controlled"; readonly decision: Decision; readonly costs: PhaseCosts }
  | { readonly phase: "splitting"; readonly regret: number; readonly costs: PhaseCosts }
  | { readonly phase: "cholesky"; readonly failing: boolean };

/**
 * The phase of the next iteration.
 *
 *     controlled → splitting or cholesky   when the switching rule says so
 *     splitting  → cholesky                when it has cost too much more than the full factor would have
 *     cholesky   → splitting               when its solves keep failing; the full factor is then off offer for good
 */
export function choosePhase(review: Review): Phase {
  switch (review.phase) {
    case "controlled":
      return review.decision === "switch" ? successor(review.costs) : "controlled";
    case "splitting":
      return review.regret > COSTS.margin.mostRegret * review.costs.cholesky ? "cholesky" : "splitting";
    case "cholesky":
      return review.failing ? "splitting" : "cholesky";
  }
}

/** The cost of an iteration below which the full factor is preferred to a splitting phase that has yet to start. */
export function costToBeat(splittingCost: number): number {
  return COSTS.margin.splittingHandicap * splittingCost;
}

/** The phase that follows the controlled factor. */
export function successor(costs: PhaseCosts): "cholesky" | "splitting" {
  return costs.cholesky < costToBeat(costs.splitting) ? "cholesky" : "splitting";
}

/** The cost of the next iteration in that phase. */
export function successorCost(costs: PhaseCosts): number {
  const { cholesky, splitting, firstSplitting = 0 } = costs;
  return successor(costs) === "cholesky" ? cholesky : Math.max(splitting, Math.min(firstSplitting, cholesky));
}

/** What that phase would pay for the progress of one iteration with the controlled factor. */
export function costOfSameProgress(costs: PhaseCosts): number {
  return COSTS.forecast.controlledProgress * successorCost(costs);
}

/** Regret is what splitting has cost beyond the full factor. Cheap iterations pay it off, but earn no credit. */
export function addRegret(regret: number, costs: PhaseCosts): number {
  return Math.max(0, regret + costs.splitting - costs.cholesky);
}

/** Whether a solve that has run out of iterations is resumed, now that better estimates allow it `allowed` of them. */
export function worthResuming(spent: number, allowed: number): boolean {
  return allowed > COSTS.margin.resumeGain * spent;
}
