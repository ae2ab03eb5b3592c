import { expect, test } from "vitest";
import { parseModel } from "../../src/io/read.js";
import { formatModel } from "../../src/io/write.js";
import { plain } from "../support/models.js";

const read = (body: string) => plain(parseModel(`min x + y\n${body}\nend`));

test("reads terse text, with constants, repeats and lines broken anywhere", () => {
  expect(plain(parseModel("MAX\n3x+2.5e1y-4\ns.t.\n2x+\ny+1=<6\n-x - -y+y>1 \\ note\nEND"))).toMatchObject({
    sense: "maximize",
    offset: -4,
    cost: [3, 25],
    rows: [
      [2, 1],
      [-1, 2],
    ],
    sides: [
      [-Infinity, 5],
      [1, Infinity],
    ],
    rowNames: ["c1", "c2"],
  });
});

test.each([
  ["-2 <= x + 1 <= 4", [-3, 3]],
  ["4 >= x >= -inf", [-Infinity, 4]],
  ["3 <= x", [3, Infinity]],
  ["x = -3", [-3, -3]],
  ["x => 1e-1", [0.1, Infinity]],
  ["x >= -1e30", [-Infinity, Infinity]],
])("the constraint %s", (text, sides) => {
  expect(read(`subject to\n r: ${text}`)).toMatchObject({ rows: [[1, 0]], sides: [sides] });
});

test.each([
  ["x free", [-Infinity, Infinity]],
  ["-infinity <= x <= 3", [-Infinity, 3]],
  ["x >= -2\n x <= +INF", [-2, Infinity]],
  ["5 >= x", [0, 5]],
  ["x = 2", [2, 2]],
])("the bound %j", (text, bounds) => {
  expect(read(`bounds\n ${text}`).bounds[0]).toEqual(bounds);
});

test("generals are unbounded, and binaries keep tighter bounds", () => {
  expect(read("bounds\n y >= 1\ngenerals\n x\nbinaries\n y\nsemi-continuous")).toMatchObject({
    bounds: [
      [0, Infinity],
      [1, 1],
    ],
    integer: [1, 1],
  });
});

test("brackets hold twice the quadratic terms", () => {
  expect(plain(parseModel("min x - [ 2 x^2 - 6 x * y + y ^ 2 ]/2\nend")).hessian).toEqual([
    [-2, 3],
    [3, -1],
  ]);
});

test("a keyword is a name where only a name makes sense", () => {
  const model = read("st\n end: bin + 2 max >= 1\n x <= 9\n c2: y <= 8\nbounds\n bin <= 4\n max free");
  expect(model).toMatchObject({ columnNames: ["x", "y", "bin", "max"], rowNames: ["end", "c2_", "c2"] });
  expect(model.bounds.slice(2)).toEqual([
    [0, 4],
    [-Infinity, Infinity],
  ]);
});

test.each([
  ['"z" in Bounds is in no constraint', "bounds\n z <= 1"],
  ['line 4: the upper bound of column "x" is given twice; 5 replaces 3', "bounds\n 1 <= x <= 3\n x <= 5"],
  ['"x[1, 2]" is read as a name, and is another variable than "x[1,2]"', "+ x[1,2] + x[1, 2]"],
  ["only a negative upper bound, so its lower bound is 0", "bounds\n x <= -1"],
])("warns that %s", (warning, body) => {
  expect(parseModel(`min x\n${body}\nend`).warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['line 3: expected +, -, <=, >= or =, found "61"', "st\n x + y 61"],
  [
    'line 3: expected a new line after the right-hand side, which must be one number, found "y"',
    "st\n x >= 2 y\n + x <= 3",
  ],
  ['line 3: expected a number, found "y"', "st\n x >= y"],
  ['found "1,5"', "st\n 1,5 x >= 2"],
  ['found "NaN"', "st\n x + NaN y >= 2"],
  ['line 4: duplicate constraint "r"', "st\n r: x >= 1\n r: y >= 1"],
  ["quadratic constraints are not supported", "st\n [ x ^ 2 ] <= 1"],
  ["indicator constraints are not supported", "st\n x = 1 -> y <= 1"],
  ["must stand in brackets", "+ x ^ 2"],
  ["/ 2 after the brackets", "+ [ x ^ 2 ]"],
  ["the section SOS is not supported", "SOS\n s1: S1:: x:1 y:2"],
  ["semi-continuous variables", "semis\n x"],
  ["the section General Constraints is not supported", "st\n x >= 1\nGeneral Constraints\n g: x = MAX ( y , 1 )"],
  ["the section General Constraints is not supported", "generals\n x\nGencons\n g: x = ABS ( y )"],
  ["the section Lazy Constraints is not supported", "Lazy Constraints\n x >= 1"],
  ["line 3: SOS constraints are not supported", "st\n s1: S1:: x:1 y:2"],
  ["line 4: SOS constraints are not supported", "bounds\n x <= 1\n set: S2 :: x:1 y:2"],
  ['line 3: the name in "x[1 + y >= 1" has a [ without a ]', "st\n x[1 + y >= 1"],
  ['found "["', "+ z[ x ^ 2 ] / 2"],
  ['line 3: the constraint "r" stands outside Subject To', "bounds\n r: x <= 1"],
  ["a second objective", "max y"],
  ["nothing after End", "end\n x >= 1"],
  ["Unicode blanks, dashes or relations", "st\n x + y\u2212x >= 1"],
])("refuses with %s", (message, body) => {
  expect(() => read(body)).toThrow(message);
});

test("refuses a file that is cut off, and one of lp_solve", () => {
  expect(() => parseModel("min x\nst\n x >= 1\n")).toThrow("line 3: expected End, found the end of the file");
  expect(() => parseModel("max: 3x;\nc1: x <= 4;")).toThrow("lp_solve");
});

test.each([
  ["2(x + z) >= 1", "(x", "x"],
  ["2 (z + y) >= 1", "y)", "y"],
  ["x/2 >= 1", "x/2", "x"],
  ["1 <= x;", "x;", "x"],
])("warns that %s has a name with punctuation", (constraint, name, bare) => {
  expect(parseModel(`min x + y\nst\n${constraint}\nend`).warnings).toEqual([
    `line 3: "${name}" is read as a name, and is another variable than "${bare}"`,
  ]);
});

test("refuses several objectives", () => {
  expect(() => parseModel("Maximize multi-objectives\n a: Priority=2 Weight=1\n x\nEnd")).toThrow("several objectives");
});

test("a free variable may get one bound back without a warning", () => {
  const model = parseModel("min x\nbounds\n x free\n x <= 3\nend");
  expect([plain(model).bounds, model.warnings]).toEqual([[[-Infinity, 3]], []]);
});

test.each([
  "ship[0,1]",
  "a[b[1]]",
  "x[-1]",
  "x[1][2].y",
  "x[New York,2024-01-01T00:00]",
  "x[('a', 1)]",
  "f[a->b]",
  "end[1]",
])("reads the name %s, and writes it without brackets", (name) => {
  const model = parseModel(`max 2 ${name}\nst\n ${name}: 3${name}+y<=4\nbounds\n ${name}<=5\ngenerals\n ${name}\nend`);
  expect(plain(model)).toMatchObject({ columnNames: [name, "y"], rowNames: [name], rows: [[3, 1]], integer: [1, 0] });
  expect([plain(model).bounds[0], model.warnings]).toEqual([[0, 5], []]);
  const text = formatModel(model, "lp");
  expect(text).not.toContain("[");
  expect(plain(parseModel(text))).toEqual(plain(model));
});

test.each([
  ["min [ x[0]^2 + 2 x[0] * x[1] ] / 2", ["x[0]", "x[1]"], [1, 1, 1, 0]],
  ["min [x[0]^2]/2", ["x[0]"], [1]],
  ["min[x^2]/2", ["x"], [1]],
  ["min [ x*y]/2", ["x", "y"], [0, 0.5, 0.5, 0]],
  ["min o[1]:[x*a[b[1]]]/2", ["x", "a[b[1]]"], [0, 0.5, 0.5, 0]],
])("tells the brackets apart in %s", (text, columnNames, hessian) => {
  const model = plain(parseModel(`${text}\nend`));
  expect([model.columnNames, model.hessian?.flat()]).toEqual([columnNames, hessian]);
});

test("takes indices in a name without a warning", () => {
  expect(parseModel("min x + x(1) + x(1,2) + y/2 + y/3\nend").warnings).toEqual([]);
});
