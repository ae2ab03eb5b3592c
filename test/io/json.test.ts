import { expect, test } from "vitest";
import { modelFromForeignJson } from "../../src/compat/foreign-json.js";
import { parseModel } from "../../src/io/read.js";
import { plain } from "../support/models.js";

const read = (fields: object) => parseModel(JSON.stringify({ format: "ritzlp-model", version: 1, ...fields }));

test("null is an infinite bound", () => {
  const model = read({
    variables: [{ name: "x", lower: -Infinity, upper: Infinity }],
    constraints: [{ name: "r", coefficients: { x: 2 }, lower: null, upper: 3 }],
    quadratic: [["x", "x", 4]],
  });
  expect(plain(model)).toMatchObject({ bounds: [[-Infinity, Infinity]], sides: [[-Infinity, 3]], hessian: [[8]] });
});

test.each([
  ['must have "format": "ritzlp-model"', { format: undefined }],
  ['"version": 1, not 2', { version: 2 }],
  ['did you mean "constraints"?', { constraint: [] }],
  ['not "BIGGEST"', { sense: "BIGGEST" }],
  ["variables must be an array", { variables: {} }],
  [
    'variables[1]: the cost of variable "y" must be a finite number, not null',
    { variables: [{ name: "x" }, { name: "y", cost: NaN }] },
  ],
  ['constraints[0]: there is no variable "x"', { constraints: [{ name: "r", coefficients: { x: 1 } }] }],
  ["quadratic[0]: expected two variables and a coefficient", { quadratic: [["x", 1]] }],
])("refuses with %s", (message, fields) => {
  expect(() => read(fields)).toThrow(message);
});

test.each(['{\n"format": "ritzlp-model",\n"offset": NaN,\n"version": 1\n}', '{\n"a": 1,\n}', '{\n"a": [\n1,'])(
  "names the line of the fault in %j",
  (text) => {
    expect(() => parseModel(text)).toThrow("line 3: not valid JSON");
  },
);

test.each([
  ["MAXIMIZE", "maximize"],
  ["Minimize", "minimize"],
])("the sense %s", (sense, expected) => {
  expect(plain(read({ sense, variables: [{ name: "x", cost: 2 }] }))).toMatchObject({ sense: expected, cost: [2] });
});

test("the direction MAXIMIZE of yalps", () => {
  const model = modelFromForeignJson({ direction: "MAXIMIZE", variables: {}, constraints: {} });
  expect(model?.sense).toBe("maximize");
});

const HEAD = '{"format": "ritzlp-model", "version": 1,\n';

test.each([
  ["version", '"version": 1}'],
  ["cost", '"variables": [{"name": "x", "cost": 1, "cost" : 2}]}'],
  ["x", '"variables": [{"name": "x"}], "constraints": [{"name": "r", "coefficients": {"x": 1, "\\u0078": 2}}]}'],
  ["name", '"constraints": [{"name": "r", "coefficients": {}, "name": "s"}]}'],
])("refuses the repeated key %s", (key, rest) => {
  expect(() => parseModel(HEAD + rest)).toThrow(`line 2: the key "${key}" is repeated`);
});

test("a key may come again in another object, and as a value", () => {
  const names = ["name", '}{":\\', "upper"];
  const model = read({
    name: "name",
    variables: names.map((name) => ({ name })),
    constraints: [{ name: "name", coefficients: Object.fromEntries(names.map((name, j) => [name, j + 1])), upper: 4 }],
  });
  expect(plain(model)).toMatchObject({ columnNames: names, rows: [[1, 2, 3]], sides: [[-Infinity, 4]] });
});
