import { expect, test } from "vitest";
import { modelFromForeignJson } from "../../src/compat/foreign-json.js";
import { parseModel } from "../../src/io/read.js";
import { solve } from "../../src/solve/solve.js";

const table = {
  constraints: { wood: { max: 10 }, hours: { min: 1, max: 7 } },
  variables: { table: { profit: 3, wood: 3, hours: 1 }, chair: { profit: 2, wood: 1, hours: 3 } },
};

function solved(json: Record<string, unknown>) {
  const model = modelFromForeignJson(json);
  if (!model) throw new Error("not recognized");
  return solve(model);
}

test.each([
  ["yalps, which maximizes by default", { ...table, objective: "profit" }, 11.375],
  ["yalps under model", { model: { ...table, objective: "profit", integers: ["table", "chair"] } }, 11],
  ["javascript-lp-solver, which minimizes by default", { ...table, optimize: "profit" }, 2 / 3],
  ["javascript-lp-solver with binaries", { ...table, optimize: "profit", opType: "max", binaries: { table: 1 } }, 7],
  ["either, with no objective", table, 0],
])("reads a model of %s", (_, json, objective) => {
  expect(solved(json).objective).toBeCloseTo(objective, 8);
});

test("keeps the names, and makes repeated ones distinct", () => {
  const variables = [
    ["x", { profit: 1, wood: 1 }],
    ["x", { profit: 2, hours: 1 }],
  ];
  const result = solved({ ...table, objective: "profit", variables });
  expect([result.value("x"), result.value("x#1"), result.dual("hours")]).toEqual([10, 7, 2]);
});

test("says what it makes of options and soft constraints", () => {
  expect(solved({ model: table, options: { timeout: 1 } }).warnings.join()).toMatch(/"options" is ignored/);
  const soft = {
    constraints: { a: { max: 1, weight: 2 }, b: { min: 5, weight: 9 } },
    variables: { x: { a: 1, b: 1 } },
  };
  expect(solved(soft)).toMatchObject({ objective: 8, warnings: [expect.stringMatching(/weighted violation/)] });
  expect(() => solved({ ...soft, optimize: "a" })).toThrow(/take several solves/);
});

test("refuses what is no single model, and leaves other JSON alone", () => {
  expect(() => solved({ ...table, optimize: { profit: "max", wood: "min" } })).toThrow(/several objectives/);
  expect(() => solved({ ...table, optimize: "profit", direction: "maximize" })).toThrow(/is a field of yalps/);
  expect(modelFromForeignJson({ variables: [{ name: "x" }], constraints: [] })).toBeNull();
  expect(modelFromForeignJson({})).toBeNull();
});

test("a repeated key keeps its last value, as in those packages, with a warning", () => {
  const text = '{"objective": "p", "constraints": {"p": {"max": 1, "max": 2}}, "variables": {"x": {"p": 1}}}';
  expect(solve(parseModel(text, {}, { foreignJson: modelFromForeignJson }))).toMatchObject({
    objective: 2,
    warnings: ['line 1: the key "max" is repeated; its last value holds'],
  });
});

test("a key too deep to be a name is bad input", () => {
  const text = `{"constraints":[],"variables":[[${"[".repeat(100_000)}${"]".repeat(100_000)},{}]]}`;
  expect(() => parseModel(text, {}, { foreignJson: modelFromForeignJson })).toThrow("nested at most 100 deep");
});
