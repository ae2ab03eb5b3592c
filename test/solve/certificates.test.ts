import { beforeAll, describe, expect, test } from "vitest";
import { solve } from "../../src/solve/solve.js";
import { modelOf, problemOf } from "../support/dense-problem.js";
import { arbitraryLp, type Generated } from "../support/generators.js";
import { loadOracle } from "../support/oracle.js";
import { Random } from "../support/random.js";
import { expectConflict, expectEscape } from "../support/rays.js";
import { ENGINES } from "../support/run.js";

const EACH = 20;
const models = { infeasible: [] as Generated[], unbounded: [] as Generated[] };

beforeAll(async () => {
  const oracle = await loadOracle();
  for (let seed = 0; models.infeasible.length + models.unbounded.length < 2 * EACH; seed++) {
    const lp = arbitraryLp(new Random(seed), [4, 12, 30][seed % 3]);
    const { status } = oracle(problemOf(lp));
    if ((status === "infeasible" || status === "unbounded") && models[status].length < EACH) models[status].push(lp);
  }
});

const SETTINGS = (["auto", "direct", "hybrid", "minres", "simplex"] as const).flatMap((method) =>
  ENGINES.flatMap((engine) => [true, false].map((presolve) => ({ method, engine, presolve }))),
);

describe.each(SETTINGS)("under $method on $engine with presolve $presolve", (options) => {
  test("an infeasible model has a Farkas ray over its own rows", () => {
    for (const lp of models.infeasible) {
      const { status, ray } = solve(modelOf(lp), options);
      expect(status).toBe("infeasible");
      expectConflict(lp, ray!);
    }
  });

  test("an unbounded model has a feasible point and an improving ray", () => {
    for (const lp of models.unbounded) {
      const { status, values, ray } = solve(modelOf(lp), options);
      expect(status).toBe("unbounded");
      expectEscape(lp, values!, ray!);
    }
  });

  test("dependent rows that disagree make a model infeasible, though it has an improving ray", () => {
    const lp: Generated = {
      cost: [1, 1, 1, 1, -1],
      rows: [
        [1, 2, -1, 3, 0],
        [2, -1, 4, 1, 0],
        [3, 1, 3, 4, 0],
      ],
      sides: [4, 5, 9.01].map((side) => [side, side]),
      bounds: new Array(5).fill([0, Infinity]),
    };
    const { status, ray } = solve(modelOf(lp), options);
    expect(status).toBe("infeasible");
    expectConflict(lp, ray!);
  });
});

test.each(["infeasible", "unbounded"] as const)("most %s models need no second LP", (status) => {
  const direct = models[status].filter((lp) => {
    const stages: string[] = [];
    const onProgress = (p) => p.kind === "stage" && stages.push(p.stage);
    return (
      solve(modelOf(lp), { method: "direct", presolve: false, onProgress }).status === status &&
      !stages.includes("certificate")
    );
  });
  expect(direct.length).toBeGreaterThan(EACH / 2);
});
