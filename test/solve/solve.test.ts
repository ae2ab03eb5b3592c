import { afterEach, describe, expect, test, vi } from "vitest";
import { InputError, Model, type Progress, solve } from "../../src/index.js";
import { execute } from "../../src/solve/execute.js";
import { prepare } from "../../src/solve/solve.js";
import { problemOf } from "../support/dense-problem.js";
import { plantedLp } from "../support/generators.js";
import { bakery, modelOf } from "../support/models.js";
import { loadOracle } from "../support/oracle.js";
import { Random } from "../support/random.js";

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 5));

afterEach(() => vi.restoreAllMocks());

describe("the result", () => {
  test.each(["direct", "simplex"] as const)("is in the user's sense, under %s", (method) => {
    const model = bakery();
    model.addVariable("pie", { cost: 1, coefficients: { oven: 1, flour: 1 } });
    const result = solve(model, { method });
    expect([result.objective, result.value("bread"), result.value(1), result.activity("oven")]).toEqual(
      near(101, 13, 7, 61),
    );
    expect([...result.duals!]).toEqual(near(13 / 11, 6 / 11));
    expect([...result.reducedCosts!]).toEqual(near(0, 0, 1 - 19 / 11));
  });

  test("has history and progress in the user's sense", () => {
    const events: Progress[] = [];
    const result = solve(bakery(), { method: "direct", presolve: false, onProgress: (event) => events.push(event) });
    expect(result).toMatchObject({ phases: ["cholesky"], iterations: result.history.length, message: null });
    expect(result.history.at(-1)!.dualObjective).toBeCloseTo(101, 3);
    expect(events.findLast(({ kind }) => kind === "iteration")).toMatchObject(result.history.at(-1)!);
  });

  test("counts Q in the reduced costs", () => {
    const model = new Model({ sense: "maximize", offset: 1 });
    model.addVariable("x", { cost: 10, upper: 2 });
    model.addQuadraticTerm("x", "x", -1);
    const result = solve(model);
    expect([result.objective, result.reducedCost("x")]).toEqual(near(17, 6));
  });

  test("of an integer model has a bound and no duals", () => {
    const model = new Model({ sense: "maximize" });
    model.addVariable("x", { cost: 3, integer: true });
    model.addConstraint("r", { x: 2 }, { upper: 5 });
    expect(solve(model)).toMatchObject({ status: "optimal", objective: 6, bound: expect.closeTo(6, 4), duals: null });
    expect(() => solve(model).dual("r")).toThrow("the model has integer variables");
    expect(solve(model, { relax: true }).dual("r")).toBeCloseTo(1.5, 6);
  });

  test("has a basis after crossover", () => {
    const result = solve(bakery(), { method: "direct", crossover: true });
    expect([result.columnStatuses, result.constraintStatus("oven")]).toEqual([["basic", "basic"], "at-upper"]);
  });

  test("is not reached by later changes", () => {
    const model = bakery();
    const result = solve(model);
    model.setCost("cake", 100);
    model.addVariable("pie");
    expect([result.columnNames, result.reducedCost("cake")]).toEqual([["bread", "cake"], ...near(0)]);
    expect(() => result.value("pie")).toThrow('there is no variable "pie"');
  });

  test("has the arrays in its JSON only on request", () => {
    expect(JSON.parse(JSON.stringify(solve(bakery())))).not.toHaveProperty("values");
    expect(JSON.parse(JSON.stringify(solve(bakery(), { solution: true })))).toMatchObject({
      values: near(13, 7),
      rowNames: ["oven", "flour"],
      ray: null,
    });
  });

  test("names crossed bounds, and has no point then", () => {
    const model = bakery();
    model.setConstraintBounds("flour", { lower: 60 });
    const result = solve(model);
    expect(result).toMatchObject({
      status: "infeasible",
      objective: null,
      message: expect.stringContaining('constraint "flour"'),
    });
    expect(() => result.value("cake")).toThrow("its status is infeasible");
  });

  test("of an empty model is its offset", () => {
    expect(solve(new Model({ offset: 3 }))).toMatchObject({ status: "optimal", objective: 3 });
  });
});

test.each([
  [{ timeLimit: 0 }, "time-limit"],
  [{ memoryLimit: 1e-5 }, "memory-limit"],
  [{ iterationLimit: 1, method: "direct", presolve: false }, "iteration-limit"],
  [{ signal: AbortSignal.abort() }, "cancelled"],
] as const)("%j stops with a status", (options, status) => {
  expect(solve(bakery(), options)).toMatchObject({ status, message: expect.any(String) });
});

test("prints only what the options ask for", () => {
  const [out, log] = (["log", "error"] as const).map((method) =>
    vi.spyOn(console, method).mockImplementation(() => {}),
  );
  solve(bakery());
  expect([out.mock.calls, log.mock.calls]).toEqual([[], []]);
  solve(bakery(), { json: true, quiet: false, method: "direct" });
  expect(JSON.parse(out.mock.calls[0][0]).status).toBe("optimal");
  expect(log.mock.calls.flat()).toContain("Interior point method");
});

test.each([{ signal: {} }, { onProgress: 1 }, { warmStart: {} }, { report: "/absent/run.html" }, { metod: "auto" }])(
  "refuses %j",
  (options) => {
    expect(() => solve(bakery(), options as never)).toThrow(InputError);
  },
);

test("a job and its result are plain data, and a shared flag cancels", () => {
  const { job, finish } = prepare(bakery(), {});
  expect(finish(structuredClone(execute(structuredClone(job)))).value("cake")).toBeCloseTo(7, 5);
  const cancelFlag = new Int32Array(new SharedArrayBuffer(4)).fill(1);
  expect(execute(job, { cancelFlag }).summary.status).toBe("cancelled");
});

describe("solving again", () => {
  test("takes no iteration if the basis is still optimal", () => {
    const model = bakery();
    const first = solve(model, { crossover: true });
    model.setConstraintBounds("oven", { upper: 50 });
    expect(solve(model, { warmStart: first })).toMatchObject({
      iterations: 0,
      objective: expect.closeTo(88, 9),
      warnings: [],
    });
  });

  test("agrees with HiGHS along a chain of changes of every kind", async () => {
    const oracle = await loadOracle();
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const model = modelOf(problemOf(plantedLp(random, 8)));
      model.addConstraint("first", {}, {});
      const terms = (count: number) =>
        Array.from({ length: 3 }, () => [random.integer(0, count - 1), random.integer(-3, 3)] as const);
      const bounds = () => ({ lower: random.pick([-Infinity, -9, 0]), upper: random.pick([Infinity, 2, 30]) });
      const changes = [
        () => model.setCost(random.integer(0, model.variableCount - 1), random.integer(-5, 5)),
        () => model.setVariableBounds(random.integer(0, model.variableCount - 1), bounds()),
        () => model.setConstraintBounds(random.integer(0, model.constraintCount - 1), bounds()),
        (name: string) => model.addConstraint(name, terms(model.variableCount), bounds()),
        (name: string) =>
          model.addVariable(name, { cost: -1, ...bounds(), coefficients: terms(model.constraintCount) }),
      ];
      let result = solve(model, { method: "simplex" });
      for (let step = 0; step < 8; step++) {
        random.pick(changes)(`new${step}`);
        result = solve(model, { warmStart: result });
        const answer = oracle(model.problem);
        if (answer.status !== "unknown") expect(result.status, `seed ${seed}`).toBe(answer.status);
        if (answer.status === "optimal") expect(result.objective, `seed ${seed}`).toBeCloseTo(answer.objective, 5);
      }
    }
  });

  test("warns of a start without a basis, and gets one", () => {
    const result = solve(bakery(), { warmStart: solve(bakery(), { timeLimit: 0 }) });
    expect(result).toMatchObject({
      warnings: [expect.stringContaining("no basis")],
      columnStatuses: ["basic", "basic"],
    });
  });

  test("refuses the start of a larger model", () => {
    expect(() => solve(new Model(), { warmStart: solve(bakery(), { crossover: true }) })).toThrow("more variables");
  });
});
