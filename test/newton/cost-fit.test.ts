import { expect, test } from "vitest";
import { bestUnit, fit, relativeError, type Sample } from "../../bench/costs/fit.js";

type Constants = { fixed: number; perEntry: number };

/** Made-up timings of a kernel whose formula is `fixed + perEntry · size`. */
const timings = (time: (size: number) => number): Sample<Constants>[] =>
  [10, 100, 1000].map((size) => ({
    kernel: "kernel",
    nanoseconds: time(size),
    predict: ({ fixed, perEntry }) => fixed + perEntry * size,
  }));

const CURRENT = { fixed: 25, perEntry: 1.5 };

test("the fit of the cost model recovers the constants behind exact timings", () => {
  const samples = timings((size) => 50 + 3 * size);
  const fitted = fit(samples, CURRENT);
  expect(fitted).toEqual({ fixed: expect.closeTo(50, 6), perEntry: expect.closeTo(3, 6) });
  expect(relativeError(samples, fitted)).toBeLessThan(1e-9);
  expect(bestUnit(samples, CURRENT)).toBeCloseTo(2, 9);
  expect(relativeError(samples, CURRENT)).toBeCloseTo(0.5, 9);
});

test("it gives no constant a negative value", () => {
  expect(
    fit(
      timings((size) => 3 * size - 20),
      CURRENT,
    ).fixed,
  ).toBe(0);
});
