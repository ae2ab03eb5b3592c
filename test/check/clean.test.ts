import { expect, test } from "vitest";
import { Model, range, solve, sum } from "../../src/index.js";
import { Random } from "../support/random.js";

const nonzeros = (values: Float64Array | null) => values!.filter((value) => value !== 0).length;

test.each([1, 2, 3, 4])("the interior optimum of transport model %i is as sparse as its vertex", (seed) => {
  const random = new Random(seed);
  const [plants, markets] = [range(30), range(120)];
  const model = new Model();
  const ship = model.variables("ship", [plants, markets], () => ({ cost: random.uniform(1, 30) }));
  model.constraints("supply", [plants], (p) => sum(markets, (m) => ship(p, m)).atMost(random.uniform(150, 350)));
  model.constraints("demand", [markets], (m) => sum(plants, (p) => ship(p, m)).atLeast(random.uniform(20, 80)));
  const [interior, vertex] = [solve(model), solve(model, { crossover: true })];
  expect([interior.status, interior.columnStatuses]).toEqual(["optimal", null]);
  expect(nonzeros(interior.values)).toBeLessThanOrEqual(1.1 * nonzeros(vertex.values));
  expect(nonzeros(interior.duals)).toBe(nonzeros(vertex.duals));
  expect(interior.objective! / vertex.objective!).toBeCloseTo(1, 8);
  expect(interior.violation!.amount).toBeLessThan(1e-6);
});

test("a small value that a constraint calls for stays, and a tie stays split", () => {
  const model = new Model();
  const [a, b, trace, idle] = ["a", "b", "trace", "idle"].map((name) => model.variable(name));
  model.constraint("bulk", sum([a, b, trace, idle]).atLeast(100));
  model.constraint("additive", trace.atLeast(a.plus(b).times(1e-6)));
  model.minimize(sum([a, b, trace.times(50), idle.times(3)]));
  const result = solve(model, { method: "direct", presolve: false });
  expect(result.value(idle)).toBe(0);
  expect(result.value(trace) / 1e-4).toBeCloseTo(1, 3);
  expect(result.value(a)).toBeCloseTo(50, 2);
});
