import type { SwitchRule } from "../switch-rule.js";

/** The rule of Velazco, Oliveira and Campos (2011), as Bartmeyer (2016) gives it in Algorithm 3. */
export const velazco: SwitchRule = {
  firstEta: (_rows, { eta }) => eta,
  etaCap: ({ etaMax }) => etaMax,
  mostIterations: ({ rows }) => rows,
  decide({ rows, k, eta }, { etaMax }) {
    if (k < rows / 6) return "stay";
    return eta < etaMax ? "raise" : "switch";
  },
};
