import { afterEach, describe, expect, test, vi } from "vitest";
import type { Model } from "../../src/model/model.js";
import { residualsAt, worstResidual } from "../../src/check/residuals.js";
import { RayWatch } from "../../src/ipm/rays.js";
import { Limits, Stopped } from "../../src/run/limits.js";
import type { Stage } from "../../src/run/progress.js";
import { execute } from "../../src/solve/execute.js";
import { prepare, solve, type SolveOptions } from "../../src/solve/solve.js";
import { engineFor } from "../support/engines.js";
import { modelOf } from "../support/models.js";
import { choleskyOf, randomSystem } from "../support/newton-system.js";
import { Random } from "../support/random.js";
import { ENGINES } from "../support/run.js";
import { flow, qap } from "../support/structured.js";

const LP = qap(5);
const INTEGER = modelOf({ ...qap(6).problem, integer: new Uint8Array(qap(6).problem.cost.length).fill(1) });
/** The assignment rows let the variables sum to 25 at most, but presolve cannot see that. */
const INFEASIBLE = qap(5);
INFEASIBLE.addConstraint("too much", Object.fromEntries(LP.columns.all().map((name) => [name, 1])), { lower: 26 });

const INTERIOR = ["direct", "hybrid", "minres"] as const;

afterEach(() => void vi.restoreAllMocks());

describe.each(ENGINES)("on the %s engine", (engine) => {
  describe.each<{ stage: Stage; model: Model; options: SolveOptions; hasPoint?: boolean }>([
    { stage: "presolve", model: LP, options: { method: "direct" } },
    { stage: "ordering", model: LP, options: { method: "direct" } },
    { stage: "ordering", model: LP, options: { method: "hybrid" } },
    { stage: "interior-point", model: LP, options: { method: "direct" } },
    { stage: "interior-point", model: LP, options: { method: "minres" } },
    { stage: "crossover", model: LP, options: { method: "direct", crossover: true }, hasPoint: true },
    { stage: "simplex", model: LP, options: { method: "simplex" } },
    { stage: "branch-and-bound", model: INTEGER, options: {} },
    { stage: "certificate", model: INFEASIBLE, options: { method: "direct" }, hasPoint: true },
  ])("in the stage $stage of $options", ({ stage, model, options, hasPoint }) => {
    function stoppedBy(stop: (cancelFlag: Int32Array) => void) {
      // The iterates would otherwise give the ray, and leave nothing to that stage.
      if (stage === "certificate") vi.spyOn(RayWatch.prototype, "after").mockReturnValue(undefined);
      const { job, finish } = prepare(model, { ...options, engine, timeLimit: 1e4 });
      const cancelFlag = new Int32Array(new SharedArrayBuffer(4));
      const stages: Stage[] = [];
      const data = execute(job, {
        cancelFlag,
        onProgress(progress) {
          if (progress.kind !== "stage") return;
          stages.push(progress.stage);
          if (progress.stage === stage) stop(cancelFlag);
        },
      });
      const result = finish(data);
      expect(stages).toContain(stage);
      if (hasPoint) expect(result.values).toHaveLength(model.problem.cost.length);
      expect(result.objective === null).toBe(result.values === null);
      return result;
    }

    test("a cancellation stops the solve", () => {
      expect(stoppedBy((flag) => (flag[0] = 1))).toMatchObject({
        status: "cancelled",
        message: "the solve was cancelled",
      });
    });

    test("the time limit stops the solve", () => {
      const { status } = stoppedBy(() => vi.spyOn(performance, "now").mockReturnValue(performance.now() + 2e7));
      expect(status).toBe("time-limit");
    });
  });

  test.each(INTERIOR)("%s returns a better point for a later iteration limit, with its true residuals", (method) => {
    const errors = [1, 3, 5].map((iterationLimit) => {
      const result = solve(LP, { method, engine, iterationLimit });
      expect(result).toMatchObject({ status: "iteration-limit", iterations: iterationLimit });
      const residuals = residualsAt(LP.problem, result.values!, result.duals!);
      expect(result.residuals).toEqual(residuals);
      return worstResidual(residuals);
    });
    expect(errors[1]).toBeLessThan(errors[0]);
    expect(errors[2]).toBeLessThan(errors[1]);
  });

  test.each(INTERIOR)("%s returns the point that it had when its signal was aborted", (method) => {
    const controller = new AbortController();
    const result = solve(LP, {
      method,
      engine,
      signal: controller.signal,
      onProgress: (progress) => progress.kind === "iteration" && progress.iteration === 3 && controller.abort(),
    });
    expect(result).toMatchObject({ status: "cancelled", iterations: 3 });
    expect(result.values).toEqual(solve(LP, { method, engine, iterationLimit: 3 }).values);
  });

  test("the search for a certificate counts against the iteration limit", () => {
    const whole = solve(INFEASIBLE, { method: "direct", engine });
    expect(whole.status).toBe("infeasible");
    for (let iterationLimit = 0; iterationLimit < whole.iterations; iterationLimit += 3) {
      const result = solve(INFEASIBLE, { method: "direct", engine, iterationLimit });
      expect(result).toMatchObject({ status: "iteration-limit", iterations: iterationLimit, ray: null });
    }
  });

  test.each(["auto", "simplex", ...INTERIOR] as const)("%s, at any memory limit, is right or says so", (method) => {
    const model = flow(6, 4);
    const { objective } = solve(model, { method: "simplex" });
    const statuses = new Set<string>();
    for (let memoryLimit = 0.01; memoryLimit < 10; memoryLimit *= 1.3) {
      const result = solve(model, { method, engine, memoryLimit });
      statuses.add(result.status);
      if (result.status === "optimal") expect(result.objective! / objective!).toBeCloseTo(1, 6);
    }
    expect([...statuses]).toEqual(["memory-limit", "optimal"]);
  });

  test("the time limit stops a factorization", () => {
    const system = randomSystem(new Random(1), { rows: 600, length: 8 });
    const cholesky = choleskyOf(engineFor(engine, 2, new Limits(2)), system);
    expect(() => {
      for (;;) cholesky.factor(system.inverseTheta, system.delta, 0, "double");
    }).toThrow(new Stopped("time-limit"));
  });
});

test("auto solves by Krylov methods what the full factor has no room for", () => {
  const model = qap(10);
  const within = (memoryLimit: number, method: "direct" | "auto") => solve(model, { method, memoryLimit, threads: 1 });
  let memoryLimit = 12;
  while (within(memoryLimit, "direct").status === "optimal") memoryLimit *= 0.85;
  expect(within(memoryLimit, "direct").status).toBe("memory-limit");
  const { status, phases } = within(memoryLimit, "auto");
  expect(status).toBe("optimal");
  expect(phases).toContain("controlled");
});
