import { describe, expect, test } from "vitest";
import { EtaSchedule } from "../../src/newton/eta-schedule.js";
import type { Observation } from "../../src/newton/switch-rule.js";
import * as SWITCH_RULES from "../../src/newton/switch-rules/index.js";
import { DEFAULTS, SOLVER_OPTIONS } from "../../src/run/options.js";

const COSTS = { factor: 100, krylov: 100, factorGrowth: 2, krylovGrowth: 0.75, next: 1e9 };
const CALM: Observation = {
  rows: 600,
  k: 1,
  condition: 1,
  previousCondition: 1,
  eta: 5,
  gapReduction: 1,
  costs: COSTS,
};

const above = (value: number) => value * (1 + Number.EPSILON);

type Row = [change: Partial<Observation>, decision: string];

// With 600 rows, m/6 = 100, m/4 = 150, m/3 = 200 and m/2 = 300. The default η_max is 20.
const TABLE: Record<keyof typeof SWITCH_RULES, Row[]> = {
  bocanegra: [
    [{ k: 149 }, "stay"],
    [{ k: 150 }, "raise"],
    [{ k: 600, eta: 19 }, "raise"],
    [{ k: 299, eta: 20 }, "stay"],
    [{ k: 300, eta: 20 }, "switch"],
    [{ k: 300, eta: 25 }, "switch"],
    [{ gapReduction: above(1e-6), condition: 1e12 }, "stay"],
    [{ gapReduction: 1e-6 }, "switch"],
  ],
  velazco: [
    [{ k: 99, gapReduction: 0, condition: 1e12 }, "stay"],
    [{ k: 100, eta: 19 }, "raise"],
    [{ k: 99, eta: 20 }, "stay"],
    [{ k: 100, eta: 20 }, "switch"],
  ],
  velazco5: [
    [{ k: 119 }, "stay"],
    [{ k: 120, eta: 19 }, "raise"],
    [{ k: 120, eta: 20 }, "switch"],
  ],
  ritz: [
    [{ k: 600, condition: 1e5, gapReduction: 0 }, "stay"],
    [{ k: 200, condition: above(1e5) }, "stay"],
    [{ k: 201, condition: above(1e5) }, "raise"],
    [{ k: 201, condition: 5e5 }, "raise"],
    [{ k: 1, condition: 5e5 }, "stay"],
    [{ k: 1, condition: above(5e5) }, "switch"],
  ],
  cost: [
    [{ costs: { ...COSTS, next: 201 } }, "stay"],
    [{ costs: { ...COSTS, next: 199 } }, "switch"],
    [{ costs: { ...COSTS, next: 201 }, condition: 4 }, "switch"],
    [{ costs: { ...COSTS, krylov: 1e4 } }, "raise"],
    [{ costs: { ...COSTS, krylov: 1e4 }, eta: 20 }, "stay"],
    [{ costs: { ...COSTS, krylov: 1e4, krylovGrowth: 2.25 } }, "stay"],
  ],
};

describe.each(Object.keys(TABLE) as (keyof typeof TABLE)[])("the rule %s", (rule) => {
  test.each(TABLE[rule])("at %j decides to %s", (change, decision) => {
    expect(SWITCH_RULES[rule].decide({ ...CALM, ...change }, DEFAULTS)).toBe(decision);
  });
});

test("the thresholds are options", () => {
  const thresholds = { ...DEFAULTS, etaMax: 5, ritzRaise: 10, ritzSwitch: 20 };
  expect(SWITCH_RULES.ritz.decide({ ...CALM, k: 201, condition: 11 }, thresholds)).toBe("raise");
  expect(SWITCH_RULES.ritz.decide({ ...CALM, condition: 21 }, thresholds)).toBe("switch");
  expect(SWITCH_RULES.velazco.decide({ ...CALM, k: 100 }, thresholds)).toBe("switch");
  expect(SWITCH_RULES.bocanegra.decide({ ...CALM, k: 300 }, thresholds)).toBe("switch");
});

test("the option offers exactly the rules that are registered", () => {
  expect(SOLVER_OPTIONS.switchRule.choices?.toSorted()).toEqual(Object.keys(SWITCH_RULES).sort());
});

test.each([
  ["velazco", {}, [5, 15, 20, 20]],
  ["bocanegra", {}, [5, 15, 20, 20]],
  ["cost", {}, [-600, 5, 15, 20]],
  ["ritz", {}, [5, 15, 25, 35]],
  ["velazco", { eta: 50 }, [20, 20, 20, 20]],
  ["cost", { eta: 50 }, [-600, 20, 20, 20]],
  ["cost", { eta: -700 }, [-700, -690, -680, -670]],
  ["cost", { etaMax: -700 }, [-700, -700, -700, -700]],
  ["ritz", { eta: 50 }, [50, 60, 70, 80]],
] as const)("under %s with %j, η takes the values %j", (rule, options, expected) => {
  const eta = new EtaSchedule(SWITCH_RULES[rule], 600, { ...DEFAULTS, ...options });
  for (const value of expected) {
    expect(eta.value).toBe(value);
    eta.raise();
  }
});

test("the published rules let a solve take m iterations, and the cost rule only those that it can afford", () => {
  const outlook = { rows: 600, krylovCost: 10, nextCost: 1000 };
  for (const rule of ["ritz", "velazco", "bocanegra"] as const) {
    expect(SWITCH_RULES[rule].mostIterations(outlook)).toBe(600);
  }
  expect(SWITCH_RULES.cost.mostIterations(outlook)).toBe(150);
  expect(SWITCH_RULES.cost.mostIterations({ ...outlook, nextCost: 1e9 })).toBe(600);
});
