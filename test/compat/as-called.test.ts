// Calls that public programs make, each beside the original's answer.
import original from "javascript-lp-solver";
import { expect, test } from "vitest";
import { ReformatLP, Solve } from "../../src/compat/lp-solver/api.js";

const modelWith = (bounds: object, entry: unknown) =>
  ({
    optimize: "p",
    opType: "max",
    constraints: { a: { max: 6 }, b: bounds },
    variables: { x: { p: 1, a: 2, b: 1 }, y: { p: 0.25, a: 1, b: entry } },
  }) as never;

test.each([
  [{ max: "" }, -1],
  [{ min: "", max: 2 }, ""],
  [{ equal: "", max: 2 }, " "],
])("an empty string is 0, as in the bounds %j and the coefficient %j", (bounds, entry) => {
  expect(Solve(modelWith(bounds, entry))).toEqual(original.Solve(modelWith(bounds, entry)));
});

test.each([false, null, 0] as const)("a precision of %j is the default", (precision) => {
  const { feasible, evaluation, solutionSet } = original.Solve(modelWith({ max: 2 }, 0), undefined, true) as never;
  expect(Solve(modelWith({ max: 2 }, 0), precision, true)).toMatchObject({ feasible, evaluation, solutionSet });
});

test("names in text may hold punctuation", () => {
  const lines = [
    "max: 1.5 Cheese,_cheddar + 2 Milk_(2%) + 1 Kellogg's/box",
    "2 Cheese,_cheddar + 3 Milk_(2%) + 4 Kellogg's/box <= 5",
  ];
  expect(ReformatLP(lines)).toEqual(original.ReformatLP(lines as never));
  expect(ReformatLP([...lines, "int Cheese,_cheddar, Milk_(2%)", "int a,b"]).ints).toEqual({
    "Cheese,_cheddar": 1,
    "Milk_(2%)": 1,
    a: 1,
    b: 1,
  });
  expect(Object.keys(ReformatLP("min: 2 crème-3x+Oil_(low-fat)").variables)).toEqual(["crème", "x", "Oil_(low-fat)"]);
});
