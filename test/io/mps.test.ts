import { describe, expect, test, vi } from "vitest";
import { Line } from "../../src/io/mps/line.js";
import { parseModel } from "../../src/io/read.js";
import { plain } from "../support/models.js";

const ROWS = "NAME t\nROWS\n N z\n L r\n";
const COLUMNS = `${ROWS}COLUMNS\n x z 1 r 2\n y z 3 r 4\n`;
const read = (text: string) => parseModel(`${text}\nENDATA\n`);

describe("conventions", () => {
  test.each([
    ["E", 2, [5, 7]],
    ["E", -2, [3, 5]],
    ["L", -2, [3, 5]],
    ["G", -2, [5, 7]],
    ["G", 1e30, [5, Infinity]],
  ])("a row of type %s with the range %d", (kind, range, sides) => {
    const model = read(`ROWS\n N z\n ${kind} r\nCOLUMNS\n x r 1\nRHS\n b r 5\nRANGES\n w r ${range}`);
    expect(plain(model).sides).toEqual([sides]);
  });

  test.each([
    ["UP b x 4", [0, 4]],
    ["LO b x -4", [-4, Infinity]],
    ["FX x 4", [4, 4]],
    ["FR b x", [-Infinity, Infinity]],
    ["MI x", [-Infinity, Infinity]],
    ["MI x 0\n up x 2", [-Infinity, 2]],
    ["PL b x\n UP b x 4", [0, 4]],
    ["FR b x\n UP b x 4", [-Infinity, 4]],
    ["BV b x\n UP b x 1", [0, 1], 1],
    ["LO b x -1e20\n UP b x Inf", [-Infinity, Infinity]],
    ["LO b x 0\n UP b x -1", [0, -1]],
    ["BV b x 1", [0, 1], 1],
    ["LI b x 2", [2, Infinity], 1],
    ["UI b x 2", [0, 2], 1],
  ])("the bound %j", (lines, bounds, integer?) => {
    const model = read(`${COLUMNS}BOUNDS\n ${lines}`);
    expect(plain(model)).toMatchObject({ bounds: [bounds, [0, Infinity]], integer: integer && [1, 0] });
    expect(model.warnings).toEqual([]);
  });

  test.each([
    [
      "only a negative upper bound",
      `${COLUMNS}BOUNDS\n UP b x -1`,
      {
        bounds: [
          [-Infinity, -1],
          [0, Infinity],
        ],
      },
    ],
    [
      "taken to be 0 or 1",
      `${ROWS}COLUMNS\n m 'MARKER' 'INTORG'\n x r 1\n m 'MARKER' 'INTEND'\n y r 1`,
      {
        bounds: [
          [0, 1],
          [0, Infinity],
        ],
        integer: [1, 0],
      },
    ],
    ['row "other" has type N', `${ROWS} N other\nCOLUMNS\n x other 5 z 1`, { cost: [1], rowNames: ["r"] }],
    [
      'column "x" continues',
      `${ROWS} L s\nCOLUMNS\n x r 1\n y r 2\n x s 3`,
      {
        rows: [
          [1, 2],
          [3, 0],
        ],
      },
    ],
    ["more than once", `${COLUMNS} y r 1`, { rows: [[2, 5]] }],
    [
      "all sets are applied",
      `${COLUMNS}BOUNDS\n UP a x 1\n UP b y 2`,
      {
        bounds: [
          [0, 1],
          [0, 2],
        ],
      },
    ],
    ["a second value", `${COLUMNS}RHS\n b r 1 r 2`, { sides: [[-Infinity, 2]] }],
    [
      'line 10: the upper bound of column "x" is given twice; Infinity replaces 4',
      `${COLUMNS}BOUNDS\n UP b x 4\n PL b x`,
      {
        bounds: [
          [0, Infinity],
          [0, Infinity],
        ],
      },
    ],
    [
      'the lower bound of column "y" is given twice; 2 replaces 1',
      `${COLUMNS}BOUNDS\n LO b y 1\n FX b y 2`,
      {
        bounds: [
          [0, Infinity],
          [2, 2],
        ],
      },
    ],
  ])("warns of %s", (warning, text, expected) => {
    const model = read(text);
    expect(plain(model)).toMatchObject(expected);
    expect(model.warnings).toEqual([expect.stringContaining(warning)]);
  });

  test.each(["OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE", "objsense\nmax"])(
    "the sense and the constant, with %j",
    (sense) => {
      const model = read(`${sense}\n${COLUMNS}RHS\n z -9`);
      expect(plain(model)).toMatchObject({ sense: "maximize", offset: 9, cost: [1, 3] });
    },
  );

  test.each([
    ["*SENSE:Maximize", "maximize"],
    ["* sense: max", "maximize"],
    ["*SENSE:Minimize", "minimize"],
    ["* not SENSE:Maximize", "minimize"],
    ["*SENSE:Maximize\nOBJSENSE\n MIN", "minimize"],
    ["*SENSE:Minimize\nOBJSENSE MAX", "maximize"],
  ])("the sense after %j", (head, sense) => {
    const model = read(`${head}\n${COLUMNS}`);
    expect(plain(model)).toMatchObject({ sense, cost: [1, 3] });
    expect(model.warnings).toEqual([]);
  });

  test("OBJNAME picks the objective", () => {
    expect(plain(read("OBJNAME\n w\nROWS\n N z\n N w\nCOLUMNS\n x z 1 w 2")).cost).toEqual([2]);
  });

  test.each(["QUADOBJ\n x x 2\n x y 1", "QSECTION z\n x x 2\n y x 1", "QMATRIX\n x x 2 y 1\n y x 1"])(
    "%j",
    (section) => {
      expect(plain(read(COLUMNS + section)).hessian).toEqual([
        [2, 1],
        [1, 0],
      ]);
    },
  );
});

describe("layouts", () => {
  test("names with blanks, a blank set name and card numbers, in fixed columns", () => {
    const model = read(
      [
        "NAME          TWO WORDS",
        "ROWS",
        " N  COST",
        " G  LIMIT",
        "COLUMNS",
        "    OAT 1     COST               1.5   LIMIT                2",
        `${"    OAT 2     LIMIT                3".padEnd(72)}00000070`,
        "RHS",
        "              LIMIT                6",
        "BOUNDS",
        " UP SET A     OAT 2                8",
      ].join("\n"),
    );
    expect(plain(model)).toMatchObject({
      name: "TWO WORDS",
      columnNames: ["OAT 1", "OAT 2"],
      rows: [[2, 3]],
      sides: [[6, Infinity]],
      bounds: [
        [0, Infinity],
        [0, 8],
      ],
    });
  });

  test("lines that are not indented, names that are keywords, and comments", () => {
    const model = read("ROWS\nN z\nL RHS\n* note\nCOLUMNS\nBOUNDS RHS 2 $ remark\n  * note\n$x z 1\nRHS\nRHS RHS 7");
    expect(plain(model)).toMatchObject({ columnNames: ["BOUNDS", "$x"], rows: [[2, 0]], sides: [[-Infinity, 7]] });
  });

  test("comments and other layouts cost no exception", () => {
    const fail = vi.spyOn(Line.prototype, "fail");
    const model = read(
      [
        "ROWS\n N z $ cost\n L r $ a $ b\n  * note\nCOLUMNS\n x z 1 $ r\n x r 2 $ a b c d e f",
        "    OAT 1     r                  3\n y r 4 $\nRHS\n b r 5 $ c\n BOUNDS\n UP b x 6 $ c\n MI b y $c",
        "QUADOBJ\n x x 2 $ c",
      ].join("\n"),
    );
    expect(plain(model)).toMatchObject({ cost: [1, 0, 0], rows: [[2, 3, 4]], sides: [[-Infinity, 5]] });
    expect(plain(model).bounds.flat()).toEqual([0, 6, 0, Infinity, -Infinity, Infinity]);
    expect(fail).not.toHaveBeenCalled();
    fail.mockRestore();
  });

  test("many names keep their order", () => {
    const names = Array.from({ length: 5000 }, (_, k) => `n${k * 7919}`);
    const model = read(
      `ROWS\n${names.map((name) => ` E ${name}\n`).join("")}COLUMNS\n${names.map((name) => ` ${name} ${name} 1\n`).join("")}`,
    );
    expect(model.toArrays()).toMatchObject({ columnNames: names, rowNames: names });
    expect([...model.problem.matrix.index]).toEqual([...names.keys()]);
  });
});

test.each([
  ['line 8: unknown row "sugar"', `${COLUMNS} y sugar 1`],
  ['line 5: duplicate row "r"', `${ROWS} G r`],
  ['line 5: duplicate row "z"', `${ROWS} G z`],
  ["line 5: expected a row's type", `${ROWS} X s`],
  ['line 8: expected a finite number, found "NaN"', `${COLUMNS} w r NaN`],
  ['found "1e999"', `${COLUMNS} w r 1e999`],
  ['found "1,5"; write decimals with a point', `${COLUMNS}RHS\n b r 1,5`],
  ['line 8: expected a column, then one or two pairs of a row and a number, found "w r"', `${COLUMNS} w r`],
  ['line 9: unknown column "w"', `${COLUMNS}BOUNDS\n UP b w 1`],
  ["semi-integer columns (bound type SI)", `${COLUMNS}BOUNDS\n SI b x 1`],
  ["line 2: several objectives", "ROWS\n N  OBJ1 2 1 0 0\n N  OBJ2 1 1 0 0"],
  ["General Constraints", `${COLUMNS}GENCONS\n MAX g\n  x\n  y`],
  ["line 8: SOS constraints", `${COLUMNS} S1 set 'MARKER' 'SOSORG'`],
  ["line 8: SOS constraints", `${COLUMNS} set 'MARKER' 'SOSORG'`],
  ["line 8: SOS constraints", `${COLUMNS} S2 SOS set 1`],
  ["line 9: SOS constraints", `${COLUMNS}BOUNDS\n S1 set x 1`],
  ['line 8: unknown row "s"', `${COLUMNS} S1 s 1`],
  ["semi-continuous", `${COLUMNS}BOUNDS\n SC b x 1`],
  ['the lower bound of column "x"', `${COLUMNS}BOUNDS\n LO b x 1e30`],
  ['the upper bound of row "r"', `${COLUMNS}RHS\n b r -1e30`],
  ["line 8: the section SOS is not supported", `${COLUMNS}SOS\n S1 SOS s 1`],
  ["the section QCMATRIX is not supported", `${COLUMNS}QCMATRIX r\n x x 1`],
  ["a quadratic constraint", `${COLUMNS}QSECTION r\n x x 1`],
  ['found "BONDS"', `${COLUMNS}BONDS\n UP b x 1`],
  ["Q has two entries", `${COLUMNS}QUADOBJ\n x y 1\n y x 1`],
  ["Q must be symmetric", `${COLUMNS}QMATRIX\n x y 1`],
  ['expected MIN or MAX, found "BIG"', `OBJSENSE\n BIG\n${COLUMNS}`],
  ["longer than the limit", `${COLUMNS} ${"w".repeat(70_000)} r 1`],
])("refuses with %s", (message, text) => {
  expect(() => read(text)).toThrow(message);
});

test("a file cut off anywhere is refused", () => {
  const text = `${COLUMNS}RHS\n b r 15\nBOUNDS\n UP b x 4\nENDATA`;
  for (let length = 4; length < text.length; length++)
    expect(() => parseModel(text.slice(0, length))).toThrow("ENDATA");
});
