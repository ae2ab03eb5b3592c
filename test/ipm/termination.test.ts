import { expect, test } from "vitest";
import type { Check } from "../../src/check/check.js";
import type { PathDirection } from "../../src/engine/path.js";
import type { Iterate } from "../../src/ipm/iterate.js";
import { Termination } from "../../src/ipm/termination.js";

const NO_STEP = {} as PathDirection;

/** Feeds iterates with these errors of their own to a termination whose check finds `onModel` of each. */
function run(errors: number[], onModel: (error: number) => number) {
  const checked: number[] = [];
  const termination = new Termination({ error: ({ x }) => (checked.push(x[0]), onModel(x[0])) } as Check, 1e-8, false);
  const pointAt = (error: number) => ({ x: Float64Array.of(error), y: new Float64Array(0) });
  for (const gap of errors) {
    const objectives = { primalObjective: 0, dualObjective: 0, form: { offset: 0 } };
    const iterate = {
      ...objectives,
      primalResidual: 0,
      dualResidual: 0,
      gap,
      mu: gap,
      x: new Float64Array(1),
      s: new Float64Array(1),
    };
    const outcome = termination.after(iterate as Iterate, NO_STEP, () => pointAt(gap));
    if (outcome) return { checked, outcome };
  }
  return { checked, outcome: termination.interrupt({ status: "inaccurate", message: "cut short" }, pointAt(7)) };
}

test.each([
  [[1, 1e-3], []],
  [[1, 9e-7, 1e-7], [1e-7]],
  [[1, 1e-7, 5], [1e-7]],
  [
    [1, 1e-7, 9e-8],
    [9e-8, 1e-7],
  ],
  [
    [1, 1e-7, 1e-9],
    [1e-9, 1e-7],
  ],
])("of iterates with the errors %j, only one that the next far outdoes goes unchecked", (errors, expected) => {
  expect(run(errors, () => 1).checked).toEqual(expected);
});

test("a converged iterate ends the method only once the model's check passes it", () => {
  const { outcome } = run([1, 1e-9, 1e-10, 1e-12, 1e-13], (error) => 1e4 * error);
  expect([outcome.status, outcome.x![0]]).toEqual(["optimal", 1e-12]);
});

test.each([
  [1.5e-7, 2],
  [3e-7, 4],
])("converged iterates whose error on the model stays at %d are checked %i times", (error, times) => {
  expect(run([1, 1e-9, 1e-10, 1e-11, 1e-12], () => error).checked).toHaveLength(times);
});

test.each([
  [1e-7, "optimal"],
  [9e-7, "inaccurate"],
])("iterations that end early with a best error of %d are %s", (error, status) => {
  expect(run([1, 5e-7], () => error).outcome).toMatchObject({ status, error });
});

test("a point that was never near the optimum is returned, but not as one that may pass", () => {
  const { outcome } = run([1, 1e-3], () => 0);
  expect([outcome.status, outcome.x![0], outcome.error]).toEqual(["inaccurate", 7, undefined]);
});
