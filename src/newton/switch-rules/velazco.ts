import type { SwitchRule } from "../switch-rule.js";

/** The rule of Velazco, Oliveira and Campos (2011), for which a solve of `m / divisor` iterations is slow. */
function velazcoRule(divisor: number): SwitchRule {
  return {
    firstEta: (_rows, { eta }) => eta,
    etaCap: ({ etaMax }) => etaMax,
    mostIterations: ({ rows }) => rows,
    decide({ rows, k, eta }, { etaMax }) {
      if (k < rows / divisor) return "stay";
      return eta < etaMax ? "raise" : "switch";
    },
  };
}

/** As Bartmeyer (2016) gives it in Algorithm 3. */
export const velazco = velazcoRule(6);
/** As the thesis on CGNE and CGNR gives it in section 4.1.3. */
export const velazco5 = velazcoRule(5);
