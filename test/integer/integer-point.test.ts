import { expect, test } from "vitest";
import { integerPointFault } from "../../src/check/integer-point.js";
import { problemOf } from "../support/dense-problem.js";

function faultOf(row: number[], limit: number, x: number[], integer = [true, true]) {
  const problem = problemOf({ cost: [0, 0], rows: [row], sides: [[-Infinity, limit]], integer });
  return integerPointFault(problem, Float64Array.from(x));
}

test("integers are exact, and bounds hold", () => {
  expect(faultOf([1, 1], 9, [1 + 1e-12, 0])).toMatch("fractional");
  expect(faultOf([1, 1], 9, [1, -2e-6], [true, false])).toMatch("bound");
  expect(faultOf([1, 1], 9, [1, NaN], [true, false])).toMatch("finite");
});

test("a large term does not hide a violation", () => {
  expect(faultOf([1e9, 1], 1e9, [1, 1e-3], [true, false])).toMatch("constraint");
  expect(faultOf([1e9, 1], 1e9, [1, 1e-6], [true, false])).toBeNull();
});

test("decimals may be off by their rounding, and whole numbers by nothing", () => {
  expect(faultOf([0.1, 0.2], 0.3, [1, 1])).toBeNull();
  expect(faultOf([4e15, 1], 4e15, [1, 1])).toMatch("constraint");
  expect(faultOf([1e15 + 1, -1e15], 1000, [1001, 1001])).toMatch("1.0e+0");
  expect(faultOf([1e15 + 1, -1e15], 1001, [1001, 1001])).toBeNull();
});
