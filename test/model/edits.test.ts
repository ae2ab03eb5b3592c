import { expect, test } from "vitest";
import { Model, range, solve } from "../../src/index.js";
import { changed } from "../../src/model/change.js";
import { modelOf } from "../support/dense-problem.js";
import { plantedLp } from "../support/generators.js";
import { bakery, plain } from "../support/models.js";
import { Random } from "../support/random.js";

test("any run of edits gives the model that would be built afresh, and a warm start its optimum", () => {
  for (const seed of range(40)) {
    const random = new Random(seed);
    const dense = plantedLp(random, 10);
    const integer = dense.cost.map(() => false);
    const model = modelOf(dense);
    let result = solve(model, { crossover: true });
    for (let step = 0; step < 12 && dense.rows.length > 0 && dense.cost.length > 0; step++) {
      const [i, j] = [random.integer(0, dense.rows.length - 1), random.integer(0, dense.cost.length - 1)];
      const value = random.integer(-2, 2);
      random.pick([
        () => model.setCoefficient(i, j, (dense.rows[i][j] = value)),
        () => model.setInteger(j, (integer[j] = !integer[j])),
        () => model.setOffset((dense.offset = value)),
        () => {
          model.removeConstraint(i);
          for (const list of [dense.rows, dense.sides]) list.splice(i, 1);
        },
        () => {
          model.removeVariable(j);
          for (const list of [dense.cost, dense.bounds, integer, ...dense.rows]) list.splice(j, 1);
        },
        () => {
          model.addConstraint(`new${step}`, [[j, 1]], { upper: 9 });
          dense.rows.push(dense.cost.map((_, k) => Number(k === j)));
          dense.sides.push([-Infinity, 9]);
        },
      ])();
      if (random.chance(0.5)) continue;
      const afresh = modelOf({ ...dense, integer });
      expect(model.problem, `seed ${seed}`).toEqual(afresh.problem);
      const cold = solve(afresh, { relax: true });
      result = solve(model, { relax: true, warmStart: random.chance(0.5) ? result : structuredClone(result) });
      expect(result.status).toBe(cold.status);
      if (cold.status === "optimal") expect(result.objective).toBeCloseTo(cold.objective!, 5);
    }
  }
});

test("after idle parts are removed, handles hold and a warm start takes no iteration", () => {
  const model = new Model();
  const [idle, bread, cake] = ["idle", "bread", "cake"].map((name) => model.variable(name));
  const loose = model.constraint("loose", bread.plus(idle).atMost(1000));
  const oven = model.constraint("oven", bread.times(2).plus(cake.times(5)).atMost(61));
  model.constraint("flour", bread.times(3).plus(cake.times(2)).atMost(53));
  model.maximize(bread.times(4).plus(cake.times(7)).minus(idle));
  const first = solve(model, { crossover: true });
  model.removeVariables([idle]);
  model.removeConstraints([loose]);
  for (const warmStart of [first, structuredClone(first)]) {
    const again = solve(model, { warmStart });
    expect([again.simplexIterations, again.value(cake), again.dual(oven)]).toEqual([
      0,
      expect.closeTo(7),
      expect.closeTo(13 / 11),
    ]);
  }
  expect([first.value(idle), first.value(model.getVariable("cake")), first.columnNames.length]).toEqual([
    0,
    expect.closeTo(7),
    3,
  ]);
  expect(() => model.setCost(idle, 1)).toThrow('there is no variable "idle"');
  model.setInteger(cake);
  expect(solve(model, { warmStart: first })).toMatchObject({ objective: expect.closeTo(101), warnings: [] });
});

test("the sense changes and the stated objective stays", () => {
  const model = bakery();
  model.setOffset(3);
  model.addQuadraticTerm("cake", "cake", 2);
  const before = plain(model);
  model.setSense("minimize");
  expect(plain(model)).toEqual({ ...before, sense: "minimize" });
  expect(solve(model).objective).toBeCloseTo(3, 6);
  model.maximize(model.getVariable("cake"));
  expect(solve(model).objective).toBeCloseTo(10, 6);
});

test("a refused edit changes nothing, and no edit reaches a variant", () => {
  const model = bakery();
  const variant = changed(model, { variables: { cake: { cost: 9 } } });
  expect(() => model.removeVariables(["bread", "pie"])).toThrow('there is no variable "pie"');
  expect(() => model.removeConstraints("oven")).toThrow("must be an array");
  expect(() => model.setCoefficient("oven", "cake", NaN)).toThrow('variable "cake" in constraint "oven"');
  expect(() => model.setSense(undefined as never)).toThrow("the sense must be");
  expect(plain(model)).toEqual(plain(bakery()));
  model.addVariable("pie");
  model.setCoefficient("oven", "cake", 1);
  model.removeConstraint("flour");
  expect(plain(variant)).toEqual({ ...plain(bakery()), cost: [4, 9] });
});
