import { beforeAll, expect, test } from "vitest";
import { Model, range, solve, sum } from "../../src/index.js";
import { factsOf } from "../../src/result/summary.js";
import { type DenseProblem, type Interval, modelOf, problemOf } from "../support/dense-problem.js";
import { faultsOfConflict, relaxedProblem } from "../support/findings.js";
import { arbitraryLp, arbitraryMip, type Generated, rescaled } from "../support/generators.js";
import { bakery } from "../support/models.js";
import { loadOracle, type Oracle } from "../support/oracle.js";
import { Random } from "../support/random.js";

let oracle: Oracle;
beforeAll(async () => void (oracle = await loadOracle()));

/** The least total, stated with a row for each bound that may move. */
function leastTotal({ rows, sides, bounds, integer }: Generated): number {
  const moves = (bound: number, j: number) => Number.isFinite(bound) && bound !== 0 && !integer?.[j];
  const soft = bounds.map(([lower, upper], j): Interval => [
    moves(lower, j) ? lower : -Infinity,
    moves(upper, j) ? upper : Infinity,
  ]);
  const hard = bounds.map(([lower, upper], j): Interval => [
    moves(lower, j) ? -Infinity : lower,
    moves(upper, j) ? Infinity : upper,
  ]);
  const all = [...rows, ...bounds.map((_, j) => bounds.map((_, k) => Number(j === k)))];
  const slacks = range(2 * all.length);
  const elastic: DenseProblem = {
    cost: [...bounds.map(() => 0), ...slacks.map(() => 1)],
    rows: all.map((row, i) => [...row, ...slacks.map((k) => (k >> 1 === i ? 1 - 2 * (k & 1) : 0))]),
    sides: [...sides, ...soft],
    bounds: [...hard, ...slacks.map((): Interval => [0, Infinity])],
    integer: integer && [...integer, ...slacks.map(() => false)],
  };
  const answer = oracle(problemOf(elastic));
  return answer.status === "optimal" ? answer.objective : NaN;
}

test.each([
  ["linear", 120, (random: Random) => arbitraryLp(random, 14)],
  ["badly scaled", 60, (random: Random) => rescaled(random, arbitraryLp(random, 10), 1)],
  ["integer", 50, (random: Random) => arbitraryMip(random, 4)],
] as const)("the oracle confirms the conflicts and relaxations of %s models", (_, seeds, generate) => {
  let explained = 0;
  for (const seed of range(seeds)) {
    const dense = generate(new Random(seed));
    const model = modelOf(dense);
    const { status, conflict, relaxation } = solve(model, { explain: true });
    if (status !== "infeasible") {
      expect([conflict, relaxation]).toEqual([null, null]);
      continue;
    }
    explained++;
    expect([conflict!.irreducible, relaxation!.least], `seed ${seed}`).toEqual([true, true]);
    expect(faultsOfConflict(model, conflict!.members, oracle), `seed ${seed}`).toEqual([]);
    expect(oracle(relaxedProblem(model, relaxation!)).status, `seed ${seed}`).toBe("optimal");
    expect(relaxation!.total / leastTotal(dense), `seed ${seed}`).toBeCloseTo(1, 4);
  }
  expect(explained).toBeGreaterThan(seeds / 10);
});

function transport() {
  const [plants, markets] = [range(12), range(9)];
  const model = new Model();
  const make = model.variables("make", [plants], { upper: 100 });
  const ship = model.variables("ship", [plants, markets], (p, m) => ({ cost: 1 + ((p * m) % 7) }));
  model.constraints("balance", [plants], (p) => make(p).equals(sum(markets, (m) => ship(p, m))));
  model.constraints("demand", [markets], (m) => sum(plants, (p) => ship(p, m)).atLeast(m === 7 ? 5000 : 50));
  return model;
}

test("the number that is out of scale leads the summary, and is the one to relax", () => {
  for (const explain of [false, true]) {
    expect(Object.fromEntries(factsOf(solve(transport(), { explain }))).Conflict).toMatch(/^demand\(7\) >= 5000, /);
  }
  expect(solve(transport(), { explain: true }).relaxation).toEqual({
    changes: [{ kind: "constraint", name: "demand(7)", side: "lower", bound: 5000, amount: 4200, relaxed: 800 }],
    total: 4200,
    least: true,
  });
});

test("a conflict may rest on integrality alone, and is gone with the option relax", () => {
  const model = new Model();
  const x = model.variables("x", [range(6)], { binary: true });
  model.constraints("apart", [range(3)], (k) => sum([x(k), x((k + 1) % 3)]).atMost(1));
  model.constraint("others", sum([x(3), x(4), x(5)]).atLeast(1));
  model.constraint("enough", sum([x(0), x(1), x(2)]).atLeast(1.5));
  const { members } = solve(model, { explain: true }).conflict!;
  expect(members.map(({ name }) => name)).toEqual(["apart(0)", "apart(1)", "apart(2)", "enough"]);
  expect(solve(model, { explain: true, relax: true })).toMatchObject({ status: "optimal", conflict: null });
});

test.each([
  [{ lower: 3, upper: 1 }, 2],
  [{ lower: 0.25, upper: 0.5, integer: true }, 0.25],
])("the bounds %j conflict with each other", (options, total) => {
  const model = bakery();
  model.addVariable("pie", options);
  const { conflict, relaxation } = solve(model, { explain: true });
  expect(conflict!.members.map(({ name, side }) => `${name} ${side}`)).toEqual(["pie lower", "pie upper"]);
  expect(relaxation!.total).toBe(total);
});

test("a conflict that a limit cuts short is still infeasible, and says so", () => {
  const model = transport();
  const result = solve(model, { explain: true, explainTimeLimit: 0 });
  expect(result).toMatchObject({ status: "infeasible", relaxation: null, warnings: [expect.stringMatching(/limits/)] });
  expect(result.conflict).toMatchObject({ irreducible: false, message: "the time limit was reached" });
  expect(faultsOfConflict(model, result.conflict!.members, oracle).join()).not.toContain("the set is");
  expect(Object.fromEntries(factsOf(result)).Irreducible).toBe("not proven, since the time limit was reached");
});

test("a quadratic objective does not matter, and without the option there are no such fields", () => {
  const model = transport();
  model.addQuadraticTerm(0, 0, 1);
  expect(solve(model, { explain: true }).relaxation!.total).toBe(4200);
  expect(solve(model).toJSON()).not.toHaveProperty("conflict");
});
