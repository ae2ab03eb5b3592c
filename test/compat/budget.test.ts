import { expect, test } from "vitest";
import solver from "../../src/compat/javascript-lp-solver.js";
import { solve } from "../../src/compat/yalps.js";

/** The two best items together cost 2 more than the budget. */
const constraints = { cost: { max: 5_000_000 } };
const variables = {
  first: { value: 9, cost: 2_500_001 },
  second: { value: 8, cost: 2_500_001 },
  third: { value: 3, cost: 1_200_000 },
};

test("the yalps drop-in keeps a budget of millions to the unit", () => {
  const answer = solve({ direction: "maximize", objective: "value", constraints, variables, binaries: true });
  expect(answer).toMatchObject({ status: "optimal", result: 12 });
});

test("the javascript-lp-solver drop-in keeps a budget of millions to the unit", () => {
  const binaries = { first: 1, second: 1, third: 1 } as const;
  const answer = solver.Solve({ optimize: "value", opType: "max", constraints, variables, binaries });
  expect(answer).toMatchObject({ feasible: true, result: 12, first: 1, third: 1 });
});
