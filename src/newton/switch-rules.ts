import type { Settings } from "../run/options.js";

/** What a rule knows of the last iteration with the controlled factor. */
export interface Observation {
  readonly rows: number;
  /** Krylov iterations of its longest solve. */
  readonly k: number;
  /** Ritz estimates of the preconditioned condition number, in this iteration and the one before. */
  readonly condition: number;
  readonly previousCondition: number;
  readonly eta: number;
  /** The duality gap over the first iteration's. */
  readonly gapReduction: number;
  readonly costs: {
    /** What the factor and the Krylov solves took. */
    readonly factor: number;
    readonly krylov: number;
    /** The factors by which a larger η would multiply those two costs. */
    readonly factorGrowth: number;
    readonly krylovGrowth: number;
    /** An iteration of the next phase, as estimated. */
    readonly next: number;
  };
}

export type Decision = "stay" | "raise" | "switch";
export type Thresholds = Pick<Settings, "etaMax" | "ritzRaise" | "ritzSwitch">;
export type SwitchRule = (observation: Observation, thresholds: Thresholds) => Decision;

const BOCANEGRA_GAP = 1e-6;
/** The Ritz estimates of short solves are too erratic to extrapolate further than this. */
const MOST_GROWTH = 2;

const bocanegra: SwitchRule = ({ rows, k, eta, gapReduction }, { etaMax }) => {
  if (gapReduction <= BOCANEGRA_GAP || (k >= rows / 2 && eta >= etaMax)) return "switch";
  return k >= rows / 4 && eta < etaMax ? "raise" : "stay";
};

const velazco: SwitchRule = ({ rows, k, eta }, { etaMax }) => {
  if (k < rows / 6) return "stay";
  return eta < etaMax ? "raise" : "switch";
};

const ritz: SwitchRule = ({ rows, k, condition }, { ritzRaise, ritzSwitch }) => {
  if (condition > ritzSwitch) return "switch";
  return condition > ritzRaise && k > rows / 3 ? "raise" : "stay";
};

/** Takes whichever is predicted cheapest, given that Krylov iterations grow as the root of the condition number. */
const cost: SwitchRule = ({ condition, previousCondition, eta, costs }, { etaMax }) => {
  const krylov = costs.krylov * Math.min(MOST_GROWTH, Math.max(1, Math.sqrt(condition / previousCondition)));
  const stay = costs.factor + krylov;
  const raise = eta < etaMax ? costs.factor * costs.factorGrowth + krylov * costs.krylovGrowth : Infinity;
  if (costs.next < Math.min(stay, raise)) return "switch";
  return raise < stay ? "raise" : "stay";
};

export const SWITCH_RULES: Record<Settings["switchRule"], SwitchRule> = { bocanegra, velazco, ritz, cost };
