import { beforeAll, expect, test } from "vitest";
import { solve } from "../../src/solve/solve.js";
import { dot, type Interval, modelOf, problemOf } from "../support/dense-problem.js";
import type { Generated } from "../support/generators.js";
import { loadOracle, type Oracle } from "../support/oracle.js";
import { Random } from "../support/random.js";
import { expectConflict, expectEscape } from "../support/rays.js";

let oracle: Oracle;
beforeAll(async () => void (oracle = await loadOracle()));

/** Dense and feasible, with an optimum. */
function block(seed: number, width: number): Generated {
  const random = new Random(seed);
  const x = Array.from({ length: width }, () => random.uniform(0, 2));
  const rows = Array.from({ length: 60 }, () => x.map(() => random.sign() * random.uniform(1, 5)));
  const sides = rows.map((row): Interval => [dot(row, x), dot(row, x) + random.pick([0, 2])]);
  return { cost: x.map(() => random.uniform(0.5, 3)), rows, sides, bounds: x.map(() => [0, Infinity]) };
}

function sideBySide(blocks: Generated[]): Generated {
  const spread = (own: Generated, row: number[]) => blocks.flatMap((lp) => (lp === own ? row : lp.cost.map(() => 0)));
  return {
    cost: blocks.flatMap((lp) => lp.cost),
    bounds: blocks.flatMap((lp) => lp.bounds),
    sides: blocks.flatMap((lp) => lp.sides),
    rows: blocks.flatMap((lp) => lp.rows.map((row) => spread(lp, row))),
  };
}

test.each([{}, { method: "hybrid" }, { crossover: true }] as const)("blocks are solved apart with %j", (options) => {
  const lp = sideBySide([block(1, 120), block(2, 70), block(3, 100), block(4, 140)]);
  const answer = oracle(problemOf(lp));
  if (answer.status !== "optimal") throw new Error(answer.status);
  const result = solve(modelOf(lp), options);
  expect([result.status, result.blocks]).toEqual(["optimal", 3]);
  expect(result.objective).toBeCloseTo(answer.objective, 5);
  expect(result.history.at(-1)!.primalObjective).toBeCloseTo(answer.objective, 4);
  answer.x.forEach((value, j) => expect(result.values![j]).toBeCloseTo(value, 3));
});

function spoiled(lp: Generated, status: "infeasible" | "unbounded"): Generated {
  if (status === "infeasible") return { ...lp, bounds: lp.cost.map(() => [0, 0.3]) };
  return { ...lp, cost: lp.cost.map((c) => -c), sides: lp.sides.map(([lower]) => [lower, Infinity]) };
}

test.each([100, 160])("one block of %i columns without an optimum decides the status", (width) => {
  const infeasible = sideBySide([block(1, 120), spoiled(block(2, width), "infeasible")]);
  expectConflict(infeasible, solve(modelOf(infeasible)).ray!);
  const unbounded = sideBySide([block(1, 120), spoiled(block(2, width), "unbounded")]);
  const { values, ray } = solve(modelOf(unbounded));
  expectEscape(unbounded, values!, ray!);
  const both = sideBySide([spoiled(block(1, 120), "infeasible"), spoiled(block(2, width), "unbounded")]);
  expect(solve(modelOf(both)).status).toBe("infeasible");
});
