import { expect, test } from "vitest";
import { JsonDocument, LongArray } from "../../src/io/json/document.js";
import { Random } from "../support/random.js";

function read(text: string) {
  const document = new JsonDocument(Buffer.from(text), () => undefined);
  const whole = (value: unknown) => (value instanceof LongArray ? [...value.entries()] : value);
  const root = document.root() as object;
  const value = Array.isArray(root) ? root : Object.fromEntries(Object.entries(root).map(([k, v]) => [k, whole(v)]));
  return { value, repetition: document.repetition };
}

/** Long arrays, objects and strings within each other, with the characters that a scanner could mistake. */
function longValue(random: Random, depth: number): unknown {
  const leaf = (k: number) => [`é"]},:\\${k}`, k / 7, null, { "[": [k] }][k % 4];
  const members = Array.from({ length: random.integer(5000, 9000) }, (_, k) => leaf(k));
  members[random.integer(0, members.length - 1)] = depth > 0 ? longValue(random, depth - 1) : "x".repeat(70_000);
  if (depth > 0 && random.next() < 0.5) members.push(longValue(random, 0));
  return random.next() < 0.5 ? members : Object.fromEntries(members.map((member, k) => [`k:${k}`, member]));
}

test.each([1, 2, 3, 4])("a long text means what it does to JSON.parse, also after damage (seed %i)", (seed) => {
  const random = new Random(seed);
  const text = JSON.stringify({ a: longValue(random, 2), b: [] }, null, seed % 2);
  expect(JSON.stringify(read(text).value)).toBe(JSON.stringify(JSON.parse(text)));
  const damaged = [`${text}}`, `${text} 1`, text.slice(0, -1), `${text.slice(0, -1)}]`, `${text.slice(0, -1)},}`];
  for (let k = 0; k < 12; k++) {
    const at = text.indexOf(k % 2 ? "," : "]", random.integer(0, text.length - 100));
    damaged.push(text.slice(0, at) + ["", ",,", "}", "]]"][k % 4] + text.slice(at + 1));
  }
  const outcome = (parse: () => unknown) => {
    try {
      return JSON.stringify(parse());
    } catch (error) {
      return (error as Error).name.replace("Syntax", "Input");
    }
  };
  for (const each of damaged) expect(outcome(() => read(each).value) === outcome(() => JSON.parse(each))).toBe(true);
});

test("a fault or a repeated key far into a long text is given with its line", () => {
  const members = Array.from({ length: 20_000 }, (_, k) => `"key${k}": 1`);
  expect(read(`{${members.join(",\n")},\n"key3": 2}`).repetition).toBe('line 20001: the key "key3" is repeated');
  expect(() => read(`{${members.join(",\n")},\n"last": tru}`)).toThrow(/^line 20001: not valid JSON/);
});
