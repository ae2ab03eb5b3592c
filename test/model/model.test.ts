import { describe, expect, test } from "vitest";
import { InputError } from "../../src/model/input-error.js";
import { Model } from "../../src/model/model.js";
import { Triplets } from "../../src/model/triplets.js";
import { bakery, plain } from "../support/models.js";
import { Random } from "../support/random.js";

describe("the builder", () => {
  test("states a model as given, and minimizes its negation", () => {
    const model = bakery();
    model.addQuadraticTerm("bread", "bread", -3);
    model.addQuadraticTerm("cake", 0, 1);
    expect(plain(model)).toMatchObject({
      cost: [4, 7],
      bounds: [
        [0, Infinity],
        [0, 10],
      ],
      sides: [
        [-Infinity, 61],
        [-Infinity, 53],
      ],
      rows: [
        [2, 5],
        [3, 2],
      ],
      hessian: [
        [-6, 1],
        [1, 0],
      ],
    });
    expect([...model.problem.cost]).toEqual([-4, -7]);
    expect([...model.problem.hessian!.value]).toEqual([6, -1, -1]);
  });

  test("sums repeated terms, drops zeros, and takes huge bounds as infinite", () => {
    const model = new Model();
    model.addVariable("__proto__", { lower: -1e20, upper: 1e30 });
    model.addVariable("constructor", { equal: 2, integer: true });
    model.addConstraint(
      "row",
      [
        ["__proto__", 1],
        [1, 3],
        [0, 2],
        ["constructor", -3],
      ],
      { equal: 1 },
    );
    expect(plain(model)).toMatchObject({
      bounds: [
        [-Infinity, Infinity],
        [2, 2],
      ],
      rows: [[3, 0]],
      integer: [0, 1],
    });
    expect(model.problem.matrix.index).toHaveLength(1);
  });

  test.each<[string, (model: Model) => unknown]>([
    ['there is already a variable "cake"', (m) => m.addVariable("cake")],
    ['there is already a constraint "oven"', (m) => m.addConstraint("oven", {}, {})],
    ["must be a string that is not empty", (m) => m.addVariable("")],
    [
      'unknown field "uper" in variable "pie"; did you mean "upper"?',
      (m) => m.addVariable("pie", { uper: 1 } as never),
    ],
    ['the cost of variable "pie" must be a finite number, not NaN', (m) => m.addVariable("pie", { cost: NaN })],
    ['must be a finite number, not "4"', (m) => m.addVariable("pie", { cost: "4" as never })],
    ["the lower bound of variable", (m) => m.addVariable("pie", { lower: Infinity })],
    ["not null", (m) => m.addVariable("pie", { upper: null as never })],
    ['"equal" as well as', (m) => m.addVariable("pie", { equal: 1, lower: 0 })],
    ['there is no constraint "stove"', (m) => m.addVariable("pie", { coefficients: { oven: 1, stove: 1 } })],
    ['there is no variable "braed"; did you mean "bread"?', (m) => m.addConstraint("c", { cake: 1, braed: 1 }, {})],
    ['the coefficient of "cake" in constraint "c"', (m) => m.addConstraint("c", { bread: 1, cake: Infinity }, {})],
    ["must be a pair, not 1", (m) => m.addConstraint("c", [1, 2] as never, {})],
    ['the bounds of constraint "c" must be an object', (m) => m.addConstraint("c", { cake: 1 }, undefined as never)],
    ["there is no variable 2", (m) => m.setCost(2, 1)],
    ['the upper bound of variable "cake"', (m) => m.setVariableBounds("cake", { lower: 1, upper: NaN })],
    ['not "max"', () => new Model({ sense: "max" as never })],
  ])("refuses with %s, and loses nothing", (message, misuse) => {
    const model = bakery();
    expect(() => misuse(model)).toThrow(InputError);
    expect(() => misuse(model)).toThrow(message);
    expect(plain(model)).toEqual(plain(bakery()));
  });
});

describe("changing a model", () => {
  test("leaves an earlier problem as it was, and keeps the matrix", () => {
    const model = bakery();
    const before = model.problem;
    model.setCost("cake", 9);
    model.setVariableBounds("cake", { lower: 1 });
    model.setConstraintBounds("flour", { equal: 50 });
    expect(before).toEqual(bakery().problem);
    expect(model.problem.matrix).toBe(before.matrix);
    expect(plain(model)).toMatchObject({
      cost: [4, 9],
      bounds: [
        [0, Infinity],
        [1, 10],
      ],
      sides: [
        [-Infinity, 61],
        [50, 50],
      ],
    });
  });

  test("extends a model that has crossed to another thread", () => {
    const first = bakery();
    first.addQuadraticTerm("cake", "cake", -1);
    const model = Model.fromData(structuredClone(first.toData()));
    model.addVariable("pie", { integer: true, coefficients: new Map([["flour", 8]]) });
    model.addConstraint("shelf", { pie: 1, bread: 6 }, { lower: 2 });
    expect(plain(model)).toMatchObject({
      columnNames: ["bread", "cake", "pie"],
      rows: [
        [2, 5, 0],
        [3, 2, 8],
        [6, 0, 1],
      ],
      hessian: [
        [0, 0, 0],
        [0, -2, 0],
        [0, 0, 0],
      ],
      integer: [0, 0, 1],
    });
    expect(first.variableCount).toBe(2);
  });
});

describe("fromArrays", () => {
  const arrays = {
    cost: [1, 2],
    rowUpper: [3, 4],
    matrix: { start: [0, 3, 4], index: [1, 0, 1, 0], value: [1, 2, 3, 4] },
  };

  test("sorts, sums, fills in defaults and copies", () => {
    const cost = Float64Array.of(1, 2);
    const model = Model.fromArrays({ ...arrays, cost });
    cost[0] = 9;
    expect(plain(model)).toMatchObject({
      cost: [1, 2],
      rows: [
        [2, 4],
        [4, 0],
      ],
      columnNames: ["x0", "x1"],
      rowNames: ["c0", "c1"],
    });
  });

  test("takes what toArrays gives", () => {
    expect(plain(Model.fromArrays(bakery().toArrays()))).toEqual(plain(bakery()));
  });

  test.each([
    ["lower must have 2 entries, not 1", { lower: [0] }],
    ['the cost of variable "x1" must be a finite number', { cost: [1, NaN] }],
    ["cost must be an array", { cost: undefined }],
    ["matrix.start must be an array", { matrix: undefined }],
    ["matrix.start[1] must be an integer from 0 to 4", { matrix: { ...arrays.matrix, start: [0, 5, 4] } }],
    ["matrix.index[2] must be one of the 2 rows", { matrix: { ...arrays.matrix, index: [1, 0, 2, 0] } }],
    ["matrix.value[0] must be a finite number", { matrix: { ...arrays.matrix, value: [null, 2, 3, 4] } }],
    ["Q must be symmetric", { hessian: { start: [0, 2, 3], index: [0, 1, 1], value: [2, 1, 2] } }],
    ["integer[1] must be true, false, 1 or 0", { integer: [1, 2] }],
    ['there is already a variable "a"', { columnNames: ["a", "a"] }],
    ['did you mean "rowLower"?', { rowlower: [0, 0] }],
  ])("refuses with %s", (message, change) => {
    expect(() => Model.fromArrays({ ...arrays, ...change } as never)).toThrow(message);
  });
});

test("triplets in any order give the dense sum", () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const [rows, columns] = [random.integer(1, 60), random.integer(1, 4)];
    const given = Array.from({ length: random.integer(0, 200) }, () => [
      random.integer(0, rows - 1),
      random.integer(0, columns - 1),
      random.integer(-2, 2),
    ]);
    if (seed % 2) given.sort((a, b) => a[1] - b[1]);
    const dense = new Array(rows * columns).fill(0);
    const triplets = new Triplets();
    for (const [i, j, value] of given) {
      triplets.add(i, j, value);
      dense[j * rows + i] += value;
    }
    const { start, index, value } = triplets.compress(rows, columns);
    const found = [...index].map((i, p) => [start.findLastIndex((first) => first <= p) * rows + i, value[p]]);
    expect(found).toEqual([...dense.entries()].filter(([, entry]) => entry !== 0));
  }
});

test("the sense cannot be assigned", () => {
  const model = bakery();
  expect(() => (model.sense = "minimize")).toThrow("the sense of a model cannot change");
  expect(plain(model)).toMatchObject({ sense: "maximize", cost: [4, 7] });
});
