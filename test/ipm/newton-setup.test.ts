import { expect, test } from "vitest";
import type { Weights } from "../../src/engine/path.js";
import type { Direction } from "../../src/ipm/direction.js";
import type { Iterate } from "../../src/ipm/iterate.js";
import { NewtonSetup } from "../../src/ipm/newton-setup.js";

/** The factor by which ρ changes over one iteration that takes the rows' error from `before` to `after`. */
function growth(retry: boolean, accurate: boolean, before: number, after: number): number {
  const rhos: number[] = [];
  const one = new Float64Array(1);
  const measures = { squaresX: 1, squaresY: 1, squaresZ: 1, rowError: before };
  const kernel = { weigh: (_point: unknown, _curvature: unknown, { rho }: Weights) => rhos.push(rho) };
  const point = { x: one, y: one, s: one, mu: 1, primalSize: 1, measures, kernel };
  const setup = new NewtonSetup(point as unknown as Iterate, one, 1, retry);
  setup.scaling();
  setup.review({ dy: one, accurate } as Direction);
  measures.rowError = after;
  setup.scaling();
  return rhos[1] / rhos[0];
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
