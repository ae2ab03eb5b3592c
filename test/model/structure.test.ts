import { expect, test } from "vitest";
import { structureOf, unitsOf } from "../../src/model/units.js";
import { problemOf } from "../support/dense-problem.js";
import { plantedLp, rescaled } from "../support/generators.js";
import { Random } from "../support/random.js";

test("a known structure gives the same units, however often it is used", () => {
  const random = new Random(1);
  const problem = problemOf(rescaled(random, plantedLp(random, 20), 3));
  const structure = structureOf(problem);
  for (const factor of [1e6, 1e-6]) {
    const variant = {
      ...problem,
      cost: problem.cost.map((cost) => factor * cost),
      upper: problem.upper.map((upper) => upper + factor),
    };
    expect(unitsOf(variant, structure)).toEqual(unitsOf(variant));
  }
});
