import { expect, test } from "vitest";
import { solve } from "../../src/solve/solve.js";
import { loadOracle } from "../support/oracle.js";
import { flow } from "../support/structured.js";

const oracle = await loadOracle();

test("the full factor of a large network is spared the dependent row of each commodity", () => {
  const commodities = 10;
  const model = flow(12, commodities);
  const answer = oracle(model.toData().problem);
  if (answer.status !== "optimal") return expect.fail(answer.status);
  const result = solve(model, { method: "direct" });
  expect([result.status, result.presolve.dependentRows]).toEqual(["optimal", commodities]);
  expect(result.objective! / answer.objective).toBeCloseTo(1, 7);
});

test.each([
  ["a small model", flow(5, 4), true],
  ["a solve without presolve", flow(12, 10), false],
])("%s keeps its dependent rows for the full factor", (_, model, presolve) => {
  const result = solve(model, { method: "direct", presolve });
  expect([result.status, result.presolve.dependentRows]).toEqual(["optimal", 0]);
});
