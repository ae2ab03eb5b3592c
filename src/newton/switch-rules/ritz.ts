import type { SwitchRule } from "../switch-rule.js";

/** The rule of Bartmeyer (2016), which goes by the Ritz estimate of the condition number. It puts no cap on η. */
export const ritz: SwitchRule = {
  firstEta: (_rows, { eta }) => eta,
  etaCap: () => Infinity,
  mostIterations: ({ rows }) => rows,
  decide({ rows, k, condition }, { ritzRaise, ritzSwitch }) {
    if (condition > ritzSwitch) return "switch";
    return condition > ritzRaise && k > rows / 3 ? "raise" : "stay";
  },
};
