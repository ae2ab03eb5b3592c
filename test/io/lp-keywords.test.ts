import { describe, expect, test } from "vitest";
import { KEYWORDS } from "../../src/io/lp/keywords.js";
import { parseModel } from "../../src/io/read.js";
import { plain } from "../support/models.js";

const PLACES = [
  "Maximize\n obj: 3 @ + 2 y\nSubject To\n c1: 2 @ + 2 y <= 9\nBinaries\n @ y\nEnd",
  "Maximize\n @ + y\nSubject To\n @ + y <= 9\n @ - y >= 1\n @ >= 1\nEnd",
  "Maximize\n obj: y + 3 @\nSubject To\n c1: y <= 9\nEnd",
  "Maximize\n obj: y + 3 @\nst\n - y <= 9\nEnd",
  "Maximize\n obj: @\nEnd",
  "Maximize\n @\nSubject To\n y <= 9\nEnd",
  "Maximize\n y + 3\n @\nSubject To\n y <= 9\nEnd",
  "Maximize\n 3\n @\n + y\nSubject To\n y <= 9\nEnd",
  "Maximize\n obj: 3 @\n + y\nBounds\n y <= 9\nEnd",
  "Maximize\n y + [ @ ^ 2 + y * @ ] / 2\nEnd",
  "Maximize\n y\nSubject To\n @: @\n <= 9\n c2: y + 2\n @\n <= 4\n c3:\n @ + y <= 4\nEnd",
  "Maximize\n y\nSubject To\n 1 <= @\n 1 <= 2 @\n 1 <= 2 @ <= 3\n @\n <= 3\n 1 <= 3 @\nEnd",
  "Maximize\n y + @\nBounds\n @ free\n @\n <= 4\n 1 <= @\nEnd",
  "Maximize\n y + z + @\nGenerals\n y\n @\n z\nEnd",
  "Maximize\n y + z + @\nBinaries\n y @ z\nEnd",
  "Maximize\n y + z + @\nBinaries\n @\nGenerals\n y\nEnd",
  "Maximize\n y + z + @\nGenerals\n y @\nBounds\n -1 <= z\nEnd",
  "Maximize\n y + @ + 3\nGenerals\n @\nEnd",
];

describe.each([...KEYWORDS.keys()])("a variable named %s", (word) => {
  test("is read like any other", () => {
    for (const place of PLACES) {
      const text = place.replaceAll("@", word);
      const expected = JSON.stringify(plain(parseModel(place.replaceAll("@", "plain")))).replaceAll("plain", word);
      const model = parseModel(text);
      expect([JSON.stringify(plain(model)), model.warnings], text).toEqual([expected, []]);
    }
  });

  test("is read in a list that is not indented", () => {
    const model = parseModel(`Maximize\nOBJ: 2 ${word} + y\nSubject To\nc: y <= 3\nBinaries\n${word}\ny\nEnd`);
    expect(plain(model).bounds.flat()).toEqual([0, 1, 0, 1]);
  });
});

test.each([
  ["min x + 3 st x >= 1 bounds x <= 2 generals x end", { offset: 3, sides: [[1, Infinity]], integer: [1] }],
  ["min x + 3\nst\n -x >= 1\nbounds\n -1 <= x\nend", { offset: 3, rows: [[-1]], bounds: [[-1, Infinity]] }],
  ["min x + 3\nbounds -inf <= x <= 2\nend", { offset: 3, bounds: [[-Infinity, 2]] }],
  ["min\nst\nbounds\nend", { columnNames: [] }],
  [
    "min gen + bin\nbin\n gen\ngen\n bin\nsemi\nend",
    {
      integer: [1, 1],
      bounds: [
        [0, 1],
        [0, Infinity],
      ],
    },
  ],
  [
    "min x + bounds\ngenerals\n x\nbounds\n x <= 2\nend",
    {
      integer: [1, 0],
      bounds: [
        [0, 2],
        [0, Infinity],
      ],
    },
  ],
  ["min constraints\ngeneral constraints\nend", { integer: [1] }],
  ["min inf\nst\n x + inf >= 1\nend", { rows: [[1, 1]], sides: [[1, Infinity]] }],
])("the sections of %j are clear", (text, expected) => {
  const model = parseModel(text);
  expect(plain(model)).toMatchObject(expected);
  expect(model.warnings).toEqual([]);
});

test.each([
  ["Min\ngen + y\nBinaries\ngen\ny\nEnd", 4, "gen", "a variable"],
  ["min\ngen + y\nbin\ngen\ny\nend", 4, "gen", "a section"],
  ["min x + y\nBinaries\n x gen y\nEnd", 3, "gen", "a section"],
  ["min x\nst\n x >= 2 gen\nend", 3, "gen", "a section"],
  ["max\ngen\nbounds\ngen <= 4\nend", 2, "gen", "a section"],
  ["min bounds + x\nst\n x >= 1\n bounds - 1 <= x\nend", 4, "bounds", "a section"],
  ["min x + end\nGenerals\n x end", 3, "end", "a section"],
  ["min inf\nst\n inf >= 4\nend", 3, "inf", "infinity"],
])("%j is ambiguous", (text, line, word, reading) => {
  expect(parseModel(text).warnings).toContainEqual(
    expect.stringContaining(`line ${line}: "${word}" could be a keyword or a variable, and is read as ${reading}`),
  );
});
