import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { parseModel, readModel } from "../../src/io/read.js";
import { formatModel } from "../../src/io/write.js";
import { InputError, TooLargeError } from "../../src/model/input-error.js";
import { Model } from "../../src/model/model.js";
import { Limits } from "../../src/run/limits.js";
import { bakery, plain, ROOT, scratchFolder } from "../support/models.js";
import { Random } from "../support/random.js";

const folder = scratchFolder();
const FORMATS = ["mps", "lp", "json"] as const;
const fixture = (name: string) => readFileSync(join(ROOT, "test", "fixtures", name));

function inPieces(bytes: Uint8Array, size: number) {
  return Readable.from(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, k) => bytes.subarray(k * size, (k + 1) * size)),
  );
}

function large(columns: number) {
  const model = new Model();
  model.addConstraint("sum", {}, { upper: 1 });
  for (let j = 0; j < columns; j++) model.addVariable(`v${j}`, { cost: Math.sin(j), coefficients: { sum: j + 1 } });
  return model;
}

test.each(["model-v1.mps", "model-v1.lp", "model-v1.json", "model-v1.mps.bz2"])("the stored %s opens", (name) => {
  expect(plain(parseModel(fixture(name)))).toEqual({
    name: "stored model",
    sense: "maximize",
    offset: 2.5,
    columnNames: ["pão de ló", "2nd", "free"],
    cost: [4, 0, -1],
    bounds: [
      [0, 10],
      [-3, Infinity],
      [-Infinity, Infinity],
    ],
    integer: [0, 1, 0],
    rowNames: ["range", "equation", "open"],
    rows: [
      [2, 5, 0],
      [0, 1, -0.1],
      [1, 0, 0],
    ],
    sides: [
      [1, 61],
      [3, 3],
      [-Infinity, Infinity],
    ],
    hessian: [
      [-2, 0, 0.5],
      [0, 0, 0],
      [0.5, 0, -1],
    ],
  });
});

describe.each(FORMATS)("a file in the format %s", (format) => {
  const text = formatModel(bakery(), format).replaceAll("bread", "pão");
  const expected = { ...plain(bakery()), columnNames: ["pão", "cake"] };

  test.each<[string, Buffer]>([
    ["a byte-order mark", Buffer.from(`\uFEFF${text}`)],
    ["CRLF and tabs", Buffer.from(text.replaceAll("\n", "\r\n").replace(/ {2,}/g, "\t"))],
    ["CR alone", Buffer.from(text.replaceAll("\n", "\r"))],
    ["no last line break", Buffer.from(text.trimEnd())],
    ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["big-endian UTF-16 without a mark", Buffer.from(text, "utf16le").swap16()],
    ["Latin-1", Buffer.from(text, "latin1")],
    ["gzip", gzipSync(text)],
    ["UTF-16 in gzip", gzipSync(Buffer.from(`\uFEFF${text}`, "utf16le"))],
  ])("with %s", async (variant, bytes) => {
    const model = parseModel(bytes);
    expect(plain(model)).toEqual(expected);
    expect(model.warnings).toHaveLength(variant === "Latin-1" ? 1 : 0);
    expect(plain(await readModel(inPieces(bytes, 1)))).toEqual(expected);
  });

  test("is read from a large file, and in pieces of any size", async () => {
    const model = large(12_000);
    const bytes = Buffer.from(formatModel(model, format).replaceAll("\n", "\r\n"), "utf16le");
    const path = join(folder, `${format}.misleading.txt`);
    writeFileSync(path, gzipSync(bytes));
    expect((await readModel(path)).toArrays()).toEqual(model.toArrays());
    expect((await readModel(inPieces(bytes, 1021))).toArrays()).toEqual(model.toArrays());
  });

  test("gives a valid model or a clean error when mutated", () => {
    const original = fixture(`model-v1.${format}`).toString("latin1");
    const words = [...original.split(/\s+/), "1e999", "-1e30", "NaN", "\0", "\n", " ", "\xff", "1e308", "null", "[]"];
    const outcomes = { models: 0, errors: 0 };
    for (let seed = 0; seed < 3000; seed++) {
      const random = new Random(seed);
      const parts = original.split(random.pick([/(\s+)/, /(?<=\n)/, /(?:)/]));
      for (let k = random.integer(1, 3); k > 0; k--) {
        parts.splice(
          random.integer(0, parts.length - 1),
          random.integer(0, 1),
          random.pick(["", random.pick(words), random.pick(parts)]),
        );
      }
      let model;
      try {
        model = parseModel(Buffer.from(parts.join(""), "latin1"));
      } catch (error) {
        expect(error, `seed ${seed}`).toBeInstanceOf(InputError);
        outcomes.errors++;
        continue;
      }
      expect(Model.fromArrays(model.toArrays()).problem, `seed ${seed}`).toEqual(model.problem);
      outcomes.models++;
    }
    expect(Math.min(outcomes.models, outcomes.errors)).toBeGreaterThan(300);
  });

  test("stops at the time and the memory limit", async () => {
    const bytes = Buffer.from(formatModel(large(12_000), format));
    const within = (limits: Limits) => readModel(inPieces(bytes, 5000), {}, { limits });
    await expect(within(new Limits(0))).rejects.toMatchObject({ status: "time-limit" });
    await expect(within(new Limits(Infinity, 100_000))).rejects.toMatchObject({ status: "memory-limit" });
  });
});

test("a line's number counts CRLF once, wherever the pieces end", async () => {
  const bytes = Buffer.from(`${"* note\r\n".repeat(1000)}ROWS\r\n X r\r\n`);
  await expect(readModel(inPieces(bytes, 7))).rejects.toThrow("line 1002:");
});

test("damaged compression is an error", async () => {
  for (const bytes of [gzipSync(formatModel(bakery(), "mps")), fixture("model-v1.mps.bz2")]) {
    const flipped = bytes.map((byte, k) => (k === 60 ? ~byte : byte));
    for (const damaged of [bytes.subarray(0, bytes.length - 12), flipped]) {
      expect(() => parseModel(damaged)).toThrow(InputError);
      await expect(readModel(inPieces(damaged, 16))).rejects.toThrow(InputError);
    }
    expect(() => parseModel(bytes.subarray(0, 40))).toThrow("damaged or cut off");
  }
});

describe.each([
  ["gzip", gzipSync(fixture("model-v1.mps")), gzipSync("")],
  ["bzip2", fixture("model-v1.mps.bz2"), Buffer.from("425a683917724538509000000000", "hex")],
])("after %s data", (name, bytes, emptyMember) => {
  const followed = (tail: string, head: Buffer = bytes) => Buffer.concat([head, Buffer.from(tail, "latin1")]);
  const readers = (all: Buffer) => [
    () => Promise.resolve(all).then((input) => parseModel(input)),
    () => {
      writeFileSync(join(folder, name), all);
      return readModel(join(folder, name));
    },
    ...[1, 7, bytes.length, all.length].map((size) => () => readModel(inPieces(all, size))),
  ];

  test.each(["", "\n", "\r\n", "\0", " \t\n\0\0", "\0\n", "\n".repeat(600)])(
    "padding is accepted (%#)",
    async (tail) => {
      for (const head of [bytes, Buffer.concat([emptyMember, bytes, emptyMember])]) {
        for (const read of readers(followed(tail, head))) expect(plain(await read())).toEqual(plain(parseModel(bytes)));
      }
    },
  );

  test.each(["x", "x\n", "\nx", "\0x", "\0\0junk\n", "\n\njunk", "\x1f", "\x1f\x8b\n", "BZh9"])(
    "%j is refused",
    async (tail) => {
      for (const read of readers(followed(tail))) await expect(read()).rejects.toThrow(`the ${name} data is damaged`);
    },
  );

  test("padding does not hide that it is cut off", async () => {
    for (let cut = 1; cut <= 12; cut++) {
      for (const tail of ["", "\n", "\n".repeat(20)]) {
        for (const read of readers(followed(tail, bytes.subarray(0, -cut))))
          await expect(read()).rejects.toThrow(InputError);
      }
    }
  });
});

test("a large gzip stream of two members loses nothing to its padding", async () => {
  const model = large(40_000);
  const text = formatModel(model, "mps");
  const bytes = Buffer.concat([gzipSync(text.slice(0, 999)), gzipSync(text.slice(999)), Buffer.from("\n")]);
  expect(formatModel(await readModel(inPieces(bytes, 1 << 18)), "mps") === text).toBe(true);
  expect(parseModel(bytes).variableCount).toBe(40_000);
});

test("the input limit holds after decompression, and for a stream without end", async () => {
  const bomb = gzipSync(`ROWS\n${"\n".repeat(3 << 20)}ENDATA\n`);
  const endless = Readable.from(
    (function* () {
      for (;;) yield "* note\n".repeat(1000);
    })(),
  );
  expect(() => parseModel(bomb, { inputLimit: 1 })).toThrow("input limit of 1 MiB");
  expect(() => parseModel(fixture("model-v1.mps.bz2"), { inputLimit: 1e-4 })).toThrow("input limit");
  await expect(readModel(inPieces(bomb, 100), { inputLimit: 1 })).rejects.toThrow("input limit of 1 MiB");
  await expect(readModel(endless, { inputLimit: 1 })).rejects.toThrow("input limit of 1 MiB");
});

test("an input that expands beyond reason is refused", async () => {
  const bomb = gzipSync(`ROWS\n${"\n".repeat(40 << 20)}ENDATA\n`);
  expect(() => parseModel(bomb)).toThrow("400 times its compressed size");
  expect(() => parseModel(bomb)).toThrow(TooLargeError);
  await expect(readModel(inPieces(bomb, bomb.length))).rejects.toThrow("400 times its compressed size");
});

test("the time limit holds while a stream is silent", async () => {
  await expect(readModel(new PassThrough(), {}, { limits: new Limits(0.05) })).rejects.toMatchObject({
    status: "time-limit",
  });
});

test("says what is wrong with an input that is no model", async () => {
  expect(() => parseModel(" \n")).toThrow("the file is empty");
  expect(() => parseModel("\nitem,cost\n")).toThrow("line 2: expected the start of an MPS file");
  expect(() => parseModel("\x7fELF\0")).toThrow("the file is binary");
  expect(() => parseModel("PK\x03\x04")).toThrow("zip archive");
  expect(() => parseModel(5 as never)).toThrow("expected text or bytes");
  expect(() => parseModel("min x\nend", { format: "mps" })).toThrow("expected a section");
  await expect(readModel(join(folder, "absent"))).rejects.toThrow("no such file or directory");
  await expect(readModel(folder)).rejects.toThrow(InputError);
  await expect(readModel(new URL("data:,"))).rejects.toThrow(InputError);
});
