import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { loadAddon } from "../../src/engine/native/addon.js";
import { parseNatively, readFileNatively } from "../../src/io/host.js";
import { ModelReader } from "../../src/io/model-reader.js";
import type { TextFunctions } from "../../src/io/node/native-mps.js";
import { parseModel, readModel } from "../../src/io/read.js";
import { Limits } from "../../src/run/limits.js";
import { READ_DEFAULTS } from "../../src/run/options.js";
import { scratchFolder } from "../support/models.js";
import { Random } from "../support/random.js";

const folder = scratchFolder();
const newReader = () => new ModelReader(READ_DEFAULTS, {});
const natively = (bytes: Uint8Array) => parseNatively(bytes, newReader());

function inTypeScript(bytes: Uint8Array) {
  const reader = newReader();
  reader.write(bytes);
  return reader.end();
}

const NUMBERS = "1 -1 0 -0 +7 .5 5. -0.0 1e3 2D-2 1E+22 1e23 1e-400 4.9e-324 9007199254740993 0.1234567890123456789012";
const WORDS = [
  ..."NAME OBJSENSE MAX ROWS COLUMNS RHS RANGES BOUNDS QUADOBJ QMATRIX ENDATA N L g UP FR BV MI 'MARKER' 'INTORG'".split(
    " ",
  ),
  ..."1e999 -1e30 1e20 inf -Infinity nan 1e . - 1,5 $ * \0 \x01 \t \r \n \xe9 \xc3\xa9 *SENSE:Maximize\n".split(" "),
];

function randomText(random: Random, size: number): string {
  const some = <T>(items: T[], share: number) => items.filter(() => random.integer(1, 100) <= 100 * share);
  const names = (letter: string) =>
    Array.from({ length: random.integer(1, size) }, (_, k) => `${letter.repeat(random.pick([1, 1, 7, 8, 20]))}${k}`);
  const digits = () =>
    `${random.integer(-1e9, 1e9)}.${random.integer(0, 10 ** random.integer(0, 9))}e${random.integer(-30, 3)}`;
  const number = () => random.pick([random.pick(NUMBERS.split(" ")), digits()]);
  const line = (...fields: string[]) =>
    fields.map((field) => random.pick([" ", "\t", " ".repeat(13)]) + field).join("");
  const pairs = (first: string, rows: string[]) => {
    const lines = [];
    while (rows.length > 0) {
      const taken = rows.splice(random.integer(0, rows.length - 1), random.integer(1, 2));
      lines.push(line(first, ...taken.flatMap((row) => [row, number()])));
    }
    return lines;
  };
  const [rows, columns] = [names("r"), names("x")];
  const set = random.pick(["", "set"]);
  const marker = () => line("M", "'MARKER'", random.pick(["'INTORG'", "'INTEND'", "'INTEND'"]));
  const bound = (column: string) =>
    random.pick([
      line(random.pick(["UP", "LO", "FX", "UI", "LI"]), set, column, number()),
      line(random.pick(["FR", "MI", "PL", "BV"]), set, column),
    ]);
  return [
    some(["* a note", "NAME  two words ", random.pick(["OBJSENSE MAX", "OBJSENSE\n MINIMIZE"])], 0.5),
    ["ROWS", " N cost", ...rows.map((row) => line(random.pick(["L", "G", "E"]), row)), "COLUMNS"],
    columns.flatMap((column) => [...some([marker()], 0.1), ...pairs(column, ["cost", ...some(rows, 0.5)])]),
    ["RHS", ...pairs(set, some(["cost", ...rows], 0.5))],
    ["RANGES", ...pairs(set, some(rows, 0.3))],
    ["BOUNDS", ...some(columns, 0.8).map(bound), ...some(columns, 0.1).map(bound)],
    ["QUADOBJ", ...some(columns, 0.2).map((column) => line(column, random.pick(columns), number())), "ENDATA"],
  ]
    .flat()
    .join(random.pick(["\n", "\r\n", "\r", " \n\n"]));
}

function largeText(columns: number): Buffer {
  const lines = Array.from({ length: columns }, (_, j) => ` x${j}${" ".repeat(1 + (j % 300))}r ${Math.sin(j)}\n`);
  return Buffer.from(`ROWS\n N cost\n L r\nCOLUMNS\n${lines.join("")}ENDATA\n`);
}

describe.skipIf(!("createMpsReader" in loadAddon()))("the native reader", () => {
  test("gives the TypeScript parser's model, or gives up", () => {
    const outcomes = { read: 0, left: 0 };
    for (let seed = 0; seed < 12_000; seed++) {
      const random = new Random(seed);
      const parts = randomText(random, 5).split(random.pick([/(\s+)/, /(?<=\n)/, /(?:)/]));
      for (let k = random.integer(0, 2); k > 0; k--) {
        const part = random.pick(["", random.pick(WORDS), random.pick(parts)]);
        parts.splice(random.integer(0, parts.length - 1), random.integer(0, 1), part);
      }
      const bytes = Buffer.from(parts.join(""), "latin1");
      const data = natively(bytes);
      outcomes[data ? "read" : "left"]++;
      if (data) expect(data, `seed ${seed}`).toEqual(inTypeScript(bytes));
    }
    expect(Math.min(outcomes.read, outcomes.left)).toBeGreaterThan(1500);
  });

  test.each([40, 40_000])("reads a file of %i columns, plain or in gzip members", async (columns) => {
    const text = largeText(columns);
    const expected = inTypeScript(text);
    const members = Buffer.concat([gzipSync(text.subarray(0, 99)), gzipSync(text.subarray(99))]);
    for (const bytes of [text, gzipSync(text), members]) {
      writeFileSync(join(folder, "model"), bytes);
      expect(await readFileNatively(join(folder, "model"), newReader())).toEqual(expected);
    }
    writeFileSync(join(folder, "model"), members.subarray(0, -30));
    await expect(readModel(join(folder, "model"))).rejects.toThrow("damaged or cut off");
  });

  test("keeps to the limits", async () => {
    const text = largeText(20_000);
    const path = join(folder, "large");
    for (const bytes of [text, gzipSync(text)]) {
      writeFileSync(path, bytes);
      const within = (limits: Limits) => readModel(path, {}, { limits });
      await expect(within(new Limits(0))).rejects.toMatchObject({ status: "time-limit" });
      await expect(within(new Limits(Infinity, 500_000))).rejects.toMatchObject({ status: "memory-limit" });
      await expect(within(new Limits(Infinity, Infinity, null, { aborted: true }))).rejects.toMatchObject({
        status: "cancelled",
      });
      await expect(readModel(path, { inputLimit: 1 })).rejects.toThrow("input limit of 1 MiB");
      expect(() => parseModel(bytes, { format: "lp" })).toThrow("line 1");
    }
  });

  test("leaves shared memory to TypeScript", () => {
    const text = largeText(3);
    const shared = new Uint8Array(new SharedArrayBuffer(text.length));
    shared.set(text);
    expect(parseModel(shared).variableCount).toBe(3);
  });

  test("checks its arguments, and stays failed", () => {
    const addon = loadAddon() as unknown as TextFunctions;
    const context = addon.createContext(1, Infinity, Infinity, null);
    const reader = addon.createMpsReader(context, 1);
    const write = (text: string) => addon.writeMps(reader, text.length, Buffer.from(text));
    expect(() => addon.writeMps(reader, 5, new Uint8Array(4))).toThrow(TypeError);
    expect(() => addon.writeMps(reader, 4, new Int32Array(4) as never)).toThrow(TypeError);
    expect(write("ROWS\n N cost\n")).toBeTypeOf("number");
    expect(write("UNKNOWN\n L r\n")).toBeNull();
    expect(write(" L s\n")).toBeNull();
    expect(addon.endMps(reader)).toBeNull();
    addon.release(reader);
    addon.release(context);
    expect(() => addon.endMps(reader)).toThrow(TypeError);
  });
});
