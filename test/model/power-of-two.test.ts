import { expect, test } from "vitest";
import { nearestPowerOfTwo } from "../../src/model/power-of-two.js";
import { Random } from "../support/random.js";

test("the nearest power of two is that of the rounded logarithm", () => {
  const random = new Random(1);
  for (let k = 0; k < 1000; k++) {
    const exponent = random.uniform(-1000, 1000);
    expect(Math.log2(nearestPowerOfTwo(2 ** exponent))).toBeCloseTo(Math.round(exponent), 9);
  }
  expect([1, 1.4, 1.5, 0.7, 1000].map((value) => nearestPowerOfTwo(value))).toEqual([1, 1, 2, 0.5, 1024]);
});

test("it is a finite scale for any value", () => {
  expect([0, -3, NaN, Infinity].map((value) => nearestPowerOfTwo(value))).toEqual([1, 1, 1, 1]);
  expect([5e-324, Number.MAX_VALUE].map((value) => nearestPowerOfTwo(value, 10))).toEqual([1 / 1024, 1024]);
  expect(nearestPowerOfTwo(Number.MAX_VALUE) * nearestPowerOfTwo(5e-324)).toBe(1);
});
