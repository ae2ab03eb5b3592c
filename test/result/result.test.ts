import { expect, test } from "vitest";
import { solve } from "../../src/solve/solve.js";
import { bakery } from "../support/models.js";

test.each([
  ["columnNames", ["bread", "cake"]],
  ["rowNames", ["oven", "flour"]],
  ["columnStatuses", ["basic", "basic"]],
  ["rowStatuses", ["at-upper", "at-upper"]],
] as const)("%s is made once, and does not follow the model", (field, expected) => {
  const model = bakery();
  const result = solve(model, { crossover: true });
  model.addVariable("pie");
  model.addConstraint("pies", { pie: 1 }, { upper: 1 });
  expect(result[field]).toEqual(expected);
  expect(result[field]).toBe(result[field]);
});

test("an optimum without a basis says why it has none", () => {
  const integer = bakery();
  integer.addVariable("pie", { integer: true });
  const quadratic = bakery();
  quadratic.addQuadraticTerm("bread", "bread", -1);
  expect(() => solve(integer).variableStatus("bread")).toThrow("the model has integer variables");
  expect(() => solve(integer, { relax: true, method: "direct" }).variableStatus("bread")).toThrow(
    "crossover was not set",
  );
  expect(() => solve(quadratic).variableStatus("bread")).toThrow("the objective is quadratic");
});
