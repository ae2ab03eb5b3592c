import { expect, test } from "vitest";
import { addRegret, choosePhase, type Review } from "../../src/newton/hybrid-policy.js";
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
