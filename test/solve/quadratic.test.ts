import { beforeAll, describe, expect, test } from "vitest";
import { InputError } from "../../src/model/input-error.js";
import { Model } from "../../src/model/model.js";
import { solve, type SolveOptions } from "../../src/solve/solve.js";
import { type DenseProblem, modelOf, problemOf } from "../support/dense-problem.js";
import { arbitraryLp, convexQp, type Generated } from "../support/generators.js";
import { loadOracle, type Oracle } from "../support/oracle.js";
import { Random } from "../support/random.js";
import { expectConflict, expectEscape } from "../support/rays.js";
import { ENGINES } from "../support/run.js";

const SEEDS = Number(process.env.RITZLP_SEEDS ?? 40);

let oracle: Oracle;
beforeAll(async () => {
  oracle = await loadOracle();
});

const diagonalPart = (q: number[][]) => q.map((row, i) => row.map((value, j) => (i === j ? value : 0)));

/** Of rank one on two of the columns, so that flat directions are left. */
function singularHessian(random: Random, columns: number): number[][] {
  const curved = random.permutation(columns).slice(0, 2);
  const factor = Array.from({ length: columns }, (_, j) => (curved.includes(j) ? random.pick([-2, -1, 1]) : 0));
  return factor.map((a) => factor.map((b) => a * b + 0));
}

/** By LPs alone: a feasible convex QP is unbounded just if the cost falls without limit where `Qd = 0`. */
function statusOf({ hessian = [], ...lp }: Generated): string {
  if (oracle(problemOf(lp)).status === "infeasible") return "infeasible";
  const cone = (intervals: Generated["sides"]) =>
    intervals.map((interval) => interval.map((bound) => (Number.isFinite(bound) ? 0 : bound)) as typeof interval);
  const sides = cone([...lp.sides, ...hessian.map((): [number, number] => [0, 0])]);
  return oracle(problemOf({ ...lp, rows: [...lp.rows, ...hessian], sides, bounds: cone(lp.bounds) })).status;
}

const KINDS = [
  ...(["auto", "direct", "hybrid", "minres"] as const).map((method) => ({ method, q: "diagonal" })),
  ...(["auto", "direct"] as const).map((method) => ({ method, q: "general" })),
];

describe.each(ENGINES)("on the %s engine", (engine) => {
  describe.each(KINDS)("a $q Q under $method", ({ method, q }) => {
    const shaped = (hessian: number[][]) => (q === "diagonal" ? diagonalPart(hessian) : hessian);

    test("has the optimum that HiGHS finds", () => {
      let compared = 0;
      for (let seed = 0; seed < SEEDS; seed++) {
        const general = convexQp(new Random(seed), [5, 12, 25][seed % 3]);
        const qp = { ...general, hessian: shaped(general.hessian!) };
        const result = solve(modelOf(qp), { method, engine, presolve: seed % 2 === 0 });
        expect(result.status, `seed ${seed}`).toBe("optimal");
        const answer = oracle(problemOf(qp));
        if (answer.status !== "optimal") continue;
        const error = Math.abs(result.objective! - answer.objective) / (1 + Math.abs(answer.objective));
        expect(error, `seed ${seed}`).toBeLessThan(1e-6);
        compared++;
      }
      expect(compared).toBeGreaterThan(SEEDS / 2);
    });

    test("is infeasible or unbounded just when it should be, with a ray", () => {
      const seen = new Set<string>();
      for (let seed = 0; seed < 2 * SEEDS; seed++) {
        const random = new Random(seed);
        const lp = arbitraryLp(random, 10);
        const qp = { ...lp, hessian: shaped(singularHessian(random, lp.cost.length)) };
        const { status, values, ray } = solve(modelOf(qp), { method, engine, presolve: seed % 2 === 0 });
        expect(status, `seed ${seed}`).toBe(statusOf(qp));
        if (status === "infeasible") expectConflict(qp, ray!);
        if (status === "unbounded") expectEscape(qp, values!, ray!);
        seen.add(status);
      }
      expect([...seen].sort()).toEqual(["infeasible", "optimal", "unbounded"]);
    });
  });

  const withHessian = (a: number, b: number, c: number): DenseProblem => ({
    cost: [-1, -1],
    rows: [[1, 1]],
    sides: [[-Infinity, 4]],
    hessian: [
      [a, b],
      [b, c],
    ],
  });

  test.each<[string, DenseProblem, SolveOptions]>([
    ["nonconvex", withHessian(1, 0, -1), {}],
    ["nonconvex", withHessian(1, 2, 1), {}],
    ["nonconvex", withHessian(0, 1, 1), {}],
    ["nonconvex", withHessian(1e-8, 1.01, 1e8), {}],
    ["nonconvex", withHessian(2, 2.0001, 2), {}],
    ["integer variables", { ...withHessian(1, 0, 1), integer: [true, false] }, {}],
    ["simplex", withHessian(1, 0, 1), { method: "simplex" }],
    ["crossover", withHessian(1, 0, 1), { crossover: true }],
    ["only a diagonal Q", withHessian(2, 1, 2), { method: "hybrid" }],
    ["only a diagonal Q", withHessian(2, 1, 2), { method: "minres" }],
  ])("the refusal names its cause: %s", (cause, problem, options) => {
    const attempt = () => solve(modelOf(problem), { ...options, engine });
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(cause);
  });

  test("a semidefinite Q is convex, and relax lets integer variables go", () => {
    const model = modelOf({ ...withHessian(1, 1, 1), integer: [true, true] });
    expect(solve(model, { engine, relax: true }).objective).toBeCloseTo(-0.5, 7);
  });

  test("only a Q that rounding has made indefinite gets a warning", () => {
    expect(solve(modelOf(withHessian(1, 1 / 3, 1 / 9)), { engine }).warnings).toEqual([]);
    const { status, warnings } = solve(modelOf(withHessian(1, 0.333333, 0.1111107)), { engine });
    expect([status, warnings]).toEqual(["optimal", [expect.stringContaining("may be a local one")]]);
  });

  test("a maximized objective must be concave", () => {
    const maximized = (curvature: number) => {
      const arrays = modelOf({ ...withHessian(2 * curvature, curvature, 2 * curvature), cost: [3, 3] }).toArrays();
      return solve(Model.fromArrays({ ...arrays, sense: "maximize" }), { engine });
    };
    expect(maximized(-1).objective).toBeCloseTo(3, 7);
    expect(() => maximized(1)).toThrow("nonconvex");
  });
});
