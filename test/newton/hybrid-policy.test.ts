import { expect, test } from "vitest";
import { addRegret, choosePhase, type Review, successorCost } from "../../src/newton/hybrid-policy.js";
import type { Phase } from "../../src/run/progress.js";

const against = (cholesky: number) => ({ cholesky, splitting: 100 });

test.each<[Review, Phase]>([
  [{ phase: "controlled", decision: "stay", costs: against(1) }, "controlled"],
  [{ phase: "controlled", decision: "raise", costs: against(1) }, "controlled"],
  [{ phase: "controlled", decision: "switch", costs: against(139) }, "cholesky"],
  [{ phase: "controlled", decision: "switch", costs: against(141) }, "splitting"],
  [{ phase: "controlled", decision: "switch", costs: against(Infinity) }, "splitting"],
  [{ phase: "splitting", regret: 30, costs: against(10) }, "splitting"],
  [{ phase: "splitting", regret: 31, costs: against(10) }, "cholesky"],
  [{ phase: "splitting", regret: 1e30, costs: against(Infinity) }, "splitting"],
  [{ phase: "cholesky", failing: false }, "cholesky"],
  [{ phase: "cholesky", failing: true }, "splitting"],
])("after %j comes %s", (review, phase) => {
  expect(choosePhase(review)).toBe(phase);
});

test("regret adds up what splitting costs beyond the full factor, and is never negative", () => {
  expect([60, 110, 500, Infinity].map((cholesky) => addRegret(30, against(cholesky)))).toEqual([70, 20, 0, 0]);
});

test("Ritz values raise the price of the next iteration with splitting, up to that of the full factor", () => {
  const price = (cholesky: number, firstSplitting?: number) => successorCost({ ...against(cholesky), firstSplitting });
  expect([price(500), price(500, 50), price(500, 300), price(500, 900), price(120, 900)]).toEqual([
    100, 100, 300, 500, 120,
  ]);
});
