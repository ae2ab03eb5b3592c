import { expect, test } from "vitest";
import { copyOf, doubles, integers, octets, owned } from "../../src/model/pooled.js";
import { solve } from "../../src/solve/solve.js";
import { Random } from "../support/random.js";
import { flow } from "../support/structured.js";

test("pooled arrays start as zeros and never overlap", () => {
  const random = new Random(1);
  const arrays = Array.from({ length: 400 }, (_, k) => {
    const length = random.pick([0, 1, 3, 100, 4096, 4097, 9000, 33_000]);
    const array = random.pick([doubles, integers, octets])(length);
    expect([array.length, array.some(Boolean)]).toEqual([length, false]);
    return array.fill(1 + (k % 200));
  });
  arrays.forEach((array, k) => expect(array.every((value) => value === 1 + (k % 200))).toBe(true));
});

test("an owned array has the same values and its buffer to itself", () => {
  const whole = Float64Array.of(1, 2, 3);
  const copy = owned(copyOf(whole));
  expect([copy, copy.buffer.byteLength]).toEqual([whole, 24]);
  expect(owned(whole)).toBe(whole);
});

test.each([{ method: "direct" }, { method: "simplex" }, { presolve: false }, { crossover: true }] as const)(
  "no array of a result shares its buffer, under %j",
  (options) => {
    const { values, duals, reducedCosts, activities, data } = solve(flow(3, 2), options);
    for (const array of [values!, duals!, reducedCosts!, activities!, ...Object.values(data.basis ?? {})]) {
      expect(array.buffer.byteLength).toBe(array.byteLength);
    }
  },
);
