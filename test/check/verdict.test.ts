import { expect, test } from "vitest";
import { verdictOn } from "../../src/check/verdict.js";
import { DEFAULTS } from "../../src/run/options.js";
import type { Outcome } from "../../src/run/outcome.js";
import { problemOf } from "../support/dense-problem.js";

const of = (...values: number[]) => Float64Array.from(values);

// Minimize x + 2y with x + y ≥ 2: the optimum is (2, 0), with the dual 1.
const lp = problemOf({ cost: [1, 2], rows: [[1, 1]], sides: [[2, Infinity]] });
const mip = { ...lp, integer: Uint8Array.of(1, 1) };
const infeasible = { ...lp, upper: of(0.5, 0.5) };
const unbounded = { ...lp, cost: of(-1, 2) };

test.each<[typeof lp, Outcome]>([
  [lp, { status: "optimal", x: of(2, 0), y: of(1) }],
  [mip, { status: "optimal", x: of(2, 0), bound: 2 }],
  [infeasible, { status: "infeasible", ray: of(3) }],
  [unbounded, { status: "unbounded", x: of(2, 0), ray: of(5, 0) }],
  [lp, { status: "time-limit", x: of(0, 0), y: of(0) }],
])("keeps true claim %#", (problem, outcome) => {
  expect(verdictOn(problem, outcome, DEFAULTS).status).toBe(outcome.status);
});

test.each<[string, typeof lp, Outcome]>([
  ["the primal residual", lp, { status: "optimal", x: of(1.99, 0), y: of(1) }],
  ["the dual residual", lp, { status: "optimal", x: of(0, 2), y: of(2) }],
  ["the gap", lp, { status: "optimal", x: of(3, 0), y: of(1) }],
  ["no duals", lp, { status: "optimal", x: of(2, 0) }],
  ["no point", lp, { status: "optimal", x: of(NaN, 0), y: of(1) }],
  ["fractional", mip, { status: "optimal", x: of(2.5, 0), bound: 2.5 }],
  ["the gap", mip, { status: "optimal", x: of(3, 0), bound: 2 }],
  ["no ray", lp, { status: "infeasible", ray: of(1) }],
  ["no ray", lp, { status: "infeasible" }],
  ["no ray", lp, { status: "unbounded", x: of(2, 0), ray: of(1, 0) }],
  ["no ray", unbounded, { status: "unbounded", x: of(0, 0), ray: of(1, 0) }],
])("withdraws a claim for %s", (reason, problem, outcome) => {
  expect(verdictOn(problem, outcome, DEFAULTS)).toMatchObject({
    status: "inaccurate",
    message: expect.stringContaining(reason),
    ray: null,
  });
});
