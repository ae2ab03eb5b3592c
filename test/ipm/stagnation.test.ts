import { expect, test } from "vitest";
import type { Iterate } from "../../src/ipm/iterate.js";
import { Stagnation } from "../../src/ipm/stagnation.js";

/** Feasible iterates with an objective of zero, whose products halve from 1e-7 on. */
function iterationsAllowed(offset: number): number {
  const stagnation = new Stagnation(false);
  const feasible = { primalResidual: 0, dualResidual: 0, primalObjective: 0, dualObjective: 0 };
  for (let count = 1; ; count++) {
    const point = { ...feasible, form: { offset }, s: new Float64Array(1), mu: 1e-7 / 2 ** count };
    if (stagnation.after(point as Iterate, false)) return count;
  }
}

test("products below the last digit of a cancelled constant are no progress", () => {
  expect(iterationsAllowed(0)).toBeGreaterThan(20);
  expect(iterationsAllowed(1e10)).toBe(4);
});
