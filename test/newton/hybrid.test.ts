import { afterEach, describe, expect, test, vi } from "vitest";
import { NativePattern } from "../../src/engine/native/cholesky.js";
import { NativeControlled, NativeSplitting } from "../../src/engine/native/krylov.js";
import { TypeScriptControlled } from "../../src/engine/typescript/krylov/controlled.js";
import { TypeScriptSplitting } from "../../src/engine/typescript/krylov/splitting.js";
import { TypeScriptPattern } from "../../src/engine/typescript/newton-pattern.js";
import { parseModel } from "../../src/io/read.js";
import { solve, type SolveOptions } from "../../src/solve/solve.js";
import { loadOracle } from "../support/oracle.js";
import { ENGINES } from "../support/run.js";
import { flow, qap } from "../support/structured.js";

const MODELS = [qap(5), flow(6, 4)];
const optima = loadOracle().then((oracle) => MODELS.map(({ problem }) => oracle(problem)));

const VARIANTS: SolveOptions[] = [
  { method: "hybrid" },
  { method: "hybrid", presolve: false },
  { method: "hybrid", krylov: "cgne" },
  { method: "hybrid", krylov: "cgnr" },
  { method: "hybrid", switchRule: "ritz" },
  { method: "hybrid", switchRule: "velazco" },
  { method: "hybrid", switchRule: "bocanegra" },
  { method: "hybrid", eta: -1000, etaMax: -1000 },
  { method: "hybrid", preset: "theses", switchRule: "ritz" },
  { method: "hybrid", preset: "theses", switchRule: "velazco5", krylov: "cgnr" },
  { method: "hybrid", preset: "theses", switchRule: "bocanegra" },
  { method: "minres" },
  { method: "minres", switchRule: "ritz", ritzSwitch: 1, alpha: 2, beta: -1, gamma: 4 },
];

afterEach(() => void vi.restoreAllMocks());

describe.each(ENGINES)("on the %s engine", (engine) => {
  const watchFullFactor = () =>
    vi.spyOn((engine === "native" ? NativePattern : TypeScriptPattern).prototype, "analyse");

  test.each(VARIANTS)("%j finds the optimum without the full factor", async (options) => {
    const fullFactor = watchFullFactor();
    for (const [k, optimum] of (await optima).entries()) {
      const result = solve(MODELS[k], { ...options, engine });
      expect(result.status).toBe("optimal");
      expect(result.objective! / (optimum as { objective: number }).objective).toBeCloseTo(1, 6);
      expect(result.phases).not.toContain("cholesky");
    }
    expect(fullFactor).not.toHaveBeenCalled();
  });

  test.each([
    ["hybrid", "cg", "cg"],
    ["hybrid", "cgne", "cgne"],
    ["hybrid", "cgnr", "cgnr"],
    ["minres", "cgne", "minres"],
  ] as const)("%s with krylov %s runs that on the controlled factor, and %s on the basis", (method, krylov, second) => {
    const kernels =
      engine === "native" ? [NativeControlled, NativeSplitting] : [TypeScriptControlled, TypeScriptSplitting];
    const spies = kernels.map(({ prototype }) => vi.spyOn(prototype, "solve"));
    solve(MODELS[0], { method, krylov, switchRule: "ritz", ritzSwitch: 50, engine });
    const methods = spies.map(({ mock }) => [...new Set(mock.calls.map(([, , goal]) => goal.method))]);
    expect(methods).toEqual([[krylov], [second]]);
  });

  test("the theses' preset fixes the Krylov tolerance, and starts from a factor of about no entries", () => {
    const kernels =
      engine === "native" ? [NativeControlled, NativeSplitting] : [TypeScriptControlled, TypeScriptSplitting];
    const spies = kernels.map(({ prototype }) => vi.spyOn(prototype, "solve"));
    const options = { method: "hybrid", preset: "theses", switchRule: "bocanegra", presolve: false, engine } as const;
    // Two rows share a column, so AΘAᵀ is full: 4 entries in 2 rows.
    const pair = parseModel("min\n x + 2 y + z\nst\n a: x + y = 1\n b: y + z = 2\nend");
    expect(solve(pair, options).history[0].eta).toBe(-2);
    solve(MODELS[0], options);
    const tolerances = spies.map(({ mock }) => [...new Set(mock.calls.map(([, , goal]) => goal.tolerance))]);
    expect(tolerances).toEqual([[1e-8], [1e-8]]);
  });

  test("the direct method does take the full factor", () => {
    const fullFactor = watchFullFactor();
    expect(solve(MODELS[0], { method: "direct", engine }).phases).toEqual(["cholesky"]);
    expect(fullFactor).toHaveBeenCalled();
  });

  test("the ritz rule switches in the iteration after its estimate passes the threshold", () => {
    const ritzSwitch = 50;
    const { history, phases } = solve(MODELS[0], { method: "hybrid", switchRule: "ritz", ritzSwitch, engine });
    expect(phases).toEqual(["controlled", "splitting"]);
    const first = history.findIndex(({ phase }) => phase === "splitting");
    expect(history.findIndex(({ condition }) => condition! > ritzSwitch)).toBe(first - 1);
    expect(history[first].krylovIterations).toBeGreaterThan(0);
    for (const { krylovIterations, ritzMin, eta } of history.slice(first)) {
      if (krylovIterations === 0) expect(ritzMin).toBeNull();
      else expect(ritzMin).toBeGreaterThan(1 - 1e-6);
      expect(eta).toBeNull();
    }
  });

  test("the velazco rule raises η by tens, and switches only at its maximum", () => {
    const options = { method: "hybrid", switchRule: "velazco", eta: -20, etaMax: 0, engine } as const;
    const { history, phases } = solve(MODELS[0], options);
    expect([...new Set(history.map(({ eta }) => eta))]).toEqual([-20, -10, 0, null]);
    expect(phases).toEqual(["controlled", "splitting"]);
  });

  test("the last raise of η stops at its maximum", () => {
    const { history } = solve(MODELS[0], { method: "hybrid", switchRule: "velazco", eta: -20, etaMax: -3, engine });
    expect([...new Set(history.map(({ eta }) => eta))]).toEqual([-20, -10, -3, null]);
  });

  test.each(["direct", "hybrid", "minres"] as const)("%s gives the same bits twice", (method) => {
    const [first, second] = [0, 1].map(() => solve(MODELS[1], { method, engine, threads: 2 }));
    expect([second.values, second.duals, second.history]).toEqual([first.values, first.duals, first.history]);
  });
});
