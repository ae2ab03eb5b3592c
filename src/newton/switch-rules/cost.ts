import { COSTS } from "../cost-table.js";
import type { SwitchRule } from "../switch-rule.js";

/**
 * Takes whichever of staying, raising η and switching is predicted to make the next iteration cheapest. Krylov
 * iterations are taken to grow as the square root of the condition number, and that to grow as it last did.
 */
export const cost: SwitchRule = {
  readsCosts: true,
  // η = −m is diagonal scaling. The first iterations are so well conditioned that a factor may cost more than it saves.
  firstEta: (rows, { eta }) => Math.min(-rows, eta),
  etaCap: ({ etaMax }) => etaMax,
  mostIterations: ({ rows, krylovCost, nextCost }) => Math.min(rows, (COSTS.margin.overrun * nextCost) / krylovCost),
  decide({ condition, previousCondition, eta, costs }, { etaMax }) {
    const growth = Math.min(COSTS.forecast.mostKrylovGrowth, Math.max(1, Math.sqrt(condition / previousCondition)));
    const krylov = costs.krylov * growth;
    const stay = costs.factor + krylov;
    const raise = eta < etaMax ? costs.factor * costs.factorGrowth + krylov * costs.krylovGrowth : Infinity;
    if (costs.next < Math.min(stay, raise)) return "switch";
    return raise < stay ? "raise" : "stay";
  },
};
