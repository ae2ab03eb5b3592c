import type { SwitchRule } from "../switch-rule.js";

/** Once the duality gap has fallen to this share of the first, the optimum is near enough for splitting to work. */
const NEAR_OPTIMUM = 1e-6;

/**
 * The rule of Bocanegra, Campos and Oliveira (2007), as Bartmeyer (2016) gives it in Algorithm 2. That misprints the
 * test `k ≥ m/2` with `≤`.
 */
export const bocanegra: SwitchRule = {
  firstEta: (_rows, { eta }) => eta,
  etaCap: ({ etaMax }) => etaMax,
  mostIterations: ({ rows }) => rows,
  decide({ rows, k, eta, gapReduction }, { etaMax }) {
    if (gapReduction <= NEAR_OPTIMUM || (k >= rows / 2 && eta >= etaMax)) return "switch";
    return k >= rows / 4 && eta < etaMax ? "raise" : "stay";
  },
};
