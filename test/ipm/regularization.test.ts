import { expect, test } from "vitest";
import type { Direction } from "../../src/ipm/direction.js";
import type { Iterate } from "../../src/ipm/iterate.js";
import { Regularization } from "../../src/ipm/regularization.js";

const pointWith = (rowError: number) =>
  ({ measures: { rowError }, primalSize: 1, typicalX: 1, typicalMultiplier: 1, effectiveMu: 1 }) as Iterate;
const step = (accurate: boolean) => ({ dy: Float64Array.of(1), accurate }) as Direction;

/** The factor by which ρ changes over one iteration that takes the rows' error from `before` to `after`. */
function growth(adaptive: boolean, accurate: boolean, before: number, after: number): number {
  const regularization = new Regularization({ strength: 1, adaptive });
  regularization.update(pointWith(before));
  const { rho } = regularization;
  regularization.review(pointWith(before), step(accurate));
  regularization.update(pointWith(after));
  return regularization.rho / rho;
}

test("a retry regularizes more after a failed solve that leaves the rows no better", () => {
  expect(growth(true, false, 1e-8, 1e-8)).toBeCloseTo(1000);
});

test.each([
  ["in a first attempt", false, false, 1e-8, 1e-8],
  ["after an accurate solve", true, true, 1e-8, 1e-8],
  ["if the rows improve all the same", true, false, 1e-8, 1e-9],
  ["for rounding errors", true, false, 1e-14, 1e-14],
])("the regularization stays %s", (_, retry, accurate, before, after) => {
  expect(growth(retry, accurate, before, after)).toBe(1);
});

test.each([
  [false, 1],
  [true, 10],
])("a step is reviewed against the δ that the solver used (raised: %s)", (raised, factor) => {
  const regularization = new Regularization({ strength: 1, adaptive: false });
  const point = pointWith(1e-10);
  regularization.update(point);
  const { delta } = regularization;
  regularization.raise();
  if (!raised) regularization.retract();
  regularization.review(point, step(true));
  expect(regularization.delta / delta).toBeCloseTo(factor);
});
