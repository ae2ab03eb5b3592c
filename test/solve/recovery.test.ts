// Real failures are rare and move with the numerics, so these tests make attempts fail.
import { beforeEach, expect, test, vi } from "vitest";
import { interiorPoint, type InteriorSettings } from "../../src/ipm/interior-point.js";
import { Stopped } from "../../src/run/limits.js";
import { solve, type SolveOptions } from "../../src/solve/solve.js";
import { qap } from "../support/structured.js";

vi.mock("../../src/ipm/interior-point.js", { spy: true });

const MODEL = qap(5);
const STALL = { status: "inaccurate", message: "the iterates stall", hasOptimum: true } as const;
const attempt = vi.mocked(interiorPoint);

beforeEach(() => void attempt.mockReset());

function logged(options: SolveOptions) {
  const notes: string[] = [];
  const result = solve(MODEL, { ...options, onProgress: (p) => p.kind === "note" && notes.push(p.text) });
  const strategies: InteriorSettings[] = attempt.mock.calls.map(([, strategy]) => strategy);
  return { result, strategies, notes: notes.filter((note) => note.startsWith(STALL.message)) };
}

test.each([1, 2, 3])("after %i failed attempts the next finds the optimum, and each is logged", (failures) => {
  for (let k = 0; k < failures; k++) attempt.mockReturnValueOnce(STALL);
  const { result, notes } = logged({ method: "direct" });
  expect(result.status).toBe("optimal");
  expect(result.objective! / solve(MODEL, { method: "simplex" }).objective!).toBeCloseTo(1, 6);
  expect(notes).toEqual(new Array(failures).fill(expect.stringContaining("trying again with")));
});

test.each(["direct", "hybrid", "minres"] as const)("%s is inaccurate only after every attempt of its own", (method) => {
  attempt.mockReturnValue(STALL);
  const { result, notes, strategies } = logged({ method });
  expect(result).toMatchObject({ status: "inaccurate", message: expect.stringContaining(STALL.message) });
  for (const change of ["more regularization", "scaling", "no presolve"]) expect(notes.join()).toMatch(change);
  expect([new Set(notes).size, strategies.length]).toEqual([notes.length, notes.length + 1]);
  expect(new Set(strategies.map((strategy) => strategy.linearSolver))).toEqual(new Set([method]));
});

test("auto goes on to the other linear solvers, and then to the simplex method", () => {
  attempt.mockReturnValue(STALL);
  const { result, strategies } = logged({});
  expect(strategies.map(({ linearSolver }) => linearSolver)).toEqual(expect.arrayContaining(["direct", "hybrid"]));
  expect(result.status).toBe("optimal");
  expect(result.simplexIterations).toBeGreaterThan(0);
});

test("the second attempt goes without presolve", () => {
  attempt.mockReturnValueOnce(STALL);
  const stages: string[] = [];
  solve(MODEL, { method: "direct", onProgress: (p) => p.kind === "stage" && stages.push(p.stage) });
  expect([attempt.mock.calls.length, stages]).toEqual([2, ["presolve", "ordering", "interior-point"]]);
});

test("auto finishes by crossover once two attempts have stalled near the optimum", () => {
  const exact = solve(MODEL, { method: "direct", presolve: false });
  const { x, y } = attempt.mock.results[0].value;
  attempt.mockClear().mockReturnValue({ ...STALL, x: x.map((value) => 1.0001 * value), y, error: 1e-4 });
  const { result, notes, strategies } = logged({ presolve: false });
  expect([result.status, strategies.length]).toEqual(["optimal", 2]);
  expect(notes.at(-1)).toMatch("crossover");
  expect(result.objective! / exact.objective!).toBeCloseTo(1, 6);
});

test("a feasible model whose iterates diverge is not called infeasible or unbounded", () => {
  attempt.mockReturnValueOnce({ ...STALL, hasOptimum: false });
  const { result, notes } = logged({ method: "direct" });
  expect(notes[0]).toMatch("looking for a certificate");
  expect(result.status).toBe("optimal");
});

test("a limit ends the attempts", () => {
  attempt.mockReturnValueOnce(STALL).mockThrowOnce(new Stopped("time-limit"));
  const { result, strategies } = logged({ method: "direct" });
  expect([result.status, strategies.length]).toEqual(["time-limit", 2]);
});

test("auto turns to the iterative solver at the memory limit, and a named method does not", () => {
  attempt.mockThrowOnce(new Stopped("memory-limit"));
  const { result, strategies } = logged({});
  expect([result.status, ...strategies.map(({ linearSolver }) => linearSolver)]).toEqual(["optimal", "auto", "hybrid"]);
  attempt.mockThrowOnce(new Stopped("memory-limit"));
  expect(logged({ method: "direct" }).result.status).toBe("memory-limit");
});
