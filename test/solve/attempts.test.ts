import { expect, test, vi } from "vitest";
import { Model, solve } from "../../src/index.js";
import * as method from "../../src/ipm/interior-point.js";
import { Termination } from "../../src/ipm/termination.js";
import { residualsAt, worstResidual } from "../../src/check/residuals.js";

test.each(["direct", "hybrid", "minres"] as const)("%s solves a model with nothing left to vary", (name) => {
  const model = new Model();
  model.addVariable("a", { cost: 3, lower: 2, upper: 2 });
  const result = solve(model, { method: name, presolve: false });
  expect([result.status, result.objective]).toEqual(["optimal", 6]);
});

test("a diverged point is no answer, although it passes the relative check", () => {
  const model = new Model();
  model.addVariable("a");
  model.addVariable("b");
  model.addConstraint("above", { a: 1, b: -1 }, { lower: 1 });
  model.addConstraint("below", { a: 1, b: -1 }, { upper: -1 });
  const diverged = { x: Float64Array.of(1e30, 1e30), y: new Float64Array(2) };
  expect(worstResidual(residualsAt(model.problem, diverged.x, diverged.y))).toBeLessThan(1e-12);

  const spy = vi
    .spyOn(method, "interiorPoint")
    .mockImplementationOnce((check) =>
      new Termination(check, 1e-8, false).interrupt(
        { status: "inaccurate", message: "the iterates diverge" },
        diverged,
      ),
    );
  expect(solve(model, { method: "direct", presolve: false }).status).toBe("infeasible");
  expect(spy.mock.calls.length).toBeGreaterThan(1);
  spy.mockRestore();
});
