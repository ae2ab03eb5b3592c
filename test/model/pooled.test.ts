import { expect, test } from "vitest";
import { copyOf, doubles, integers, octets, owned, withPool } from "../../src/model/pooled.js";
import { solve } from "../../src/solve/solve.js";
import { Random } from "../support/random.js";
import { flow } from "../support/structured.js";

test("pooled arrays start as zeros and never overlap, in nested and in later work", () => {
  const random = new Random(1);
  const work = (levels: number) => {
    const arrays = Array.from({ length: 100 }, (_, k) => {
      if (k === 5 && levels > 0) withPool(() => work(levels - 1));
      const length = random.pick([0, 1, 3, 100, 8192, 8193, 70_000]);
      const array = random.pick([doubles, integers, octets])(length);
      expect([array.length, array.some(Boolean)]).toEqual([length, false]);
      return array.fill(1 + k);
    });
    arrays.forEach((array, k) => expect(array.every((value) => value === 1 + k)).toBe(true));
  };
  for (let round = 0; round < 2; round++) withPool(() => work(2));
});

test("a solve from within another's progress leaves both right", () => {
  const [outer, inner] = [flow(4, 3), flow(3, 2)];
  const found: unknown[] = [];
  const onProgress = () => void found.push(solve(inner).values);
  expect(solve(outer, { method: "direct", onProgress }).values).toEqual(solve(outer, { method: "direct" }).values);
  expect(found.length).toBeGreaterThan(3);
  for (const values of found) expect(values).toEqual(solve(inner).values);
});

test("an owned array has the same values and its buffer to itself", () => {
  const whole = Float64Array.of(1, 2, 3);
  const copy = withPool(() => owned(copyOf(whole)));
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
