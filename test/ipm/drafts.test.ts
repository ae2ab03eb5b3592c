import { expect, test } from "vitest";
import { Iterate } from "../../src/ipm/iterate.js";
import { NewtonSetup } from "../../src/ipm/newton-setup.js";
import { PredictorCorrector } from "../../src/ipm/predictor-corrector.js";
import { Regularization } from "../../src/ipm/regularization.js";
import { StandardForm } from "../../src/ipm/standard-form.js";
import { start } from "../../src/ipm/start.js";
import { addProduct } from "../../src/model/sparse-matrix.js";
import { createNewtonSolver } from "../../src/newton/create.js";
import type { NewtonSolver } from "../../src/newton/newton-solver.js";
import { largest } from "../support/linear-algebra.js";
import { runWith } from "../support/run.js";
import { flow } from "../support/structured.js";

/** Two directions from the starting point, by a solver that adds `error` to half of `dx` in one pass. */
function directionsWith(error: number, pass: "draft" | "finish") {
  const run = runWith({ engine: "typescript" });
  const form = new StandardForm(flow(4, 3).toData().problem, "geometric");
  const point = new Iterate(form, run.engine.path(form));
  const exact = createNewtonSolver(form, "direct", run);
  const curvature = new Float64Array(form.c.length);
  start(point, exact, curvature);
  const setup = new NewtonSetup(point, curvature);
  const regularization = new Regularization(1);
  regularization.update(point);
  exact.update(setup.scaling(regularization));
  const passes: (string | undefined)[] = [];
  const solver = {
    correctors: 2,
    drafted: false as boolean,
    solve(f, g, tolerances, step) {
      passes.push(tolerances.pass);
      exact.solve(f, g, { ...tolerances, row: 1e-9, pass: undefined }, step);
      solver.drafted = tolerances.pass === "draft";
      if (tolerances.pass === pass) step.dx.forEach((value, j) => (step.dx[j] = value + (j % 2) * error));
      return true;
    },
  } satisfies Partial<NewtonSolver>;
  const directions = new PredictorCorrector(point, solver as unknown as NewtonSolver);
  const left = point.rowResidual.slice();
  const { dx, dy } = directions.next(setup.tolerances());
  addProduct(form.matrix, dx, -1, left);
  dy.forEach((value, i) => (left[i] -= regularization.delta * value));
  const first = passes.splice(0);
  directions.next(setup.tolerances());
  return { first, second: passes, residual: largest(left) };
}

test("of an iteration's drafts one is finished, and it removes the rows' residual", () => {
  const { first, second, residual } = directionsWith(0.01, "draft");
  expect(first.filter((pass) => pass !== "draft")).toEqual(["finish"]);
  expect(second).toEqual(first);
  expect(residual).toBeLessThan(1e-8);
});

test("drafts that promise far longer steps than they give are not used again", () => {
  const { first, second, residual } = directionsWith(-1e6, "finish");
  expect(first.slice(first.indexOf("finish") + 1)).toContain(undefined);
  expect(new Set(second)).toEqual(new Set([undefined]));
  expect(residual).toBeLessThan(1e-8);
});
