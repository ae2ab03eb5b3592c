import { expect, test } from "vitest";
import type { Direction } from "../../src/ipm/direction.js";
import type { Iterate } from "../../src/ipm/iterate.js";
import { Regularization } from "../../src/ipm/regularization.js";

const pointWith = (rowError: number, columnError = 1) =>
  ({
    measures: { rowError, columnError },
    primalSize: 1,
    dualSize: 1,
    typicalX: 1,
    typicalMultiplier: 1,
    effectiveMu: 1,
  }) as Iterate;
const step = (accurate: boolean) => ({ dx: Float64Array.of(1), dy: Float64Array.of(1), accurate }) as Direction;

/** The factor by which ρ changes over one iteration that takes the rows' error from `before` to `after`. */
function growth(accurate: boolean, before: number, after: number): number {
  const regularization = new Regularization(1);
  regularization.update(pointWith(before));
  const { rho } = regularization;
  regularization.review(pointWith(before), step(accurate));
  regularization.update(pointWith(after));
  return regularization.rho / rho;
}

test("ρ grows after a failed solve that leaves the rows no better", () => {
  expect(growth(false, 1e-8, 1e-8)).toBeCloseTo(30);
});

test.each([
  ["after an accurate solve", true, 1e-8, 1e-8],
  ["if the rows improve all the same", false, 1e-8, 1e-9],
  ["for rounding errors", false, 1e-14, 1e-14],
])("the regularization stays %s", (_, accurate, before, after) => {
  expect(growth(accurate, before, after)).toBe(1);
});

test.each([
  [false, 1],
  [true, 10],
])("a step is reviewed against the δ that the solver used (raised: %s)", (raised, factor) => {
  const regularization = new Regularization(1);
  const point = pointWith(1e-10);
  regularization.update(point);
  const { delta } = regularization;
  regularization.raise();
  if (!raised) regularization.retract();
  regularization.review(point, step(true));
  expect(regularization.delta / delta).toBeCloseTo(factor);
});

test("a raised ρ falls again once it keeps the columns' residual from shrinking", () => {
  const regularization = new Regularization(1);
  const point = pointWith(1e-8, 1e-14);
  const rhos = [false, true, true].map((accurate) => {
    regularization.update(point);
    regularization.review(point, step(accurate));
    return regularization.rho;
  });
  expect(rhos[1] / rhos[0]).toBeCloseTo(30);
  expect(rhos[2] / rhos[0]).toBeCloseTo(3);
});

test("δ does not vanish with μ", () => {
  const regularization = new Regularization(1);
  regularization.update({ ...pointWith(0), effectiveMu: 1e-40 } as Iterate);
  expect(regularization.delta).toBe(1e-20);
});
