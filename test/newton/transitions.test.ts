// That the solvers carry out their policies. Where no small system makes a kernel fail, its verdict is overridden.
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import type { Run } from "../../src/context/run.js";
import type { Cholesky } from "../../src/engine/cholesky.js";
import { NativePattern } from "../../src/engine/native/cholesky.js";
import { NativeControlled } from "../../src/engine/native/krylov.js";
import { TypeScriptControlled } from "../../src/engine/typescript/krylov/controlled.js";
import { TypeScriptPattern } from "../../src/engine/typescript/newton-pattern.js";
import { analyse, dissect } from "../../src/newton/analysis.js";
import { COSTS } from "../../src/newton/cost-table.js";
import { splittingKrylovCost } from "../../src/newton/costs.js";
import { eigenvalues } from "../support/linear-algebra.js";
import { splitMatrix, splitNormal } from "../support/splitting.js";
import { createNewtonSolver } from "../../src/newton/create.js";
import { DirectSolver } from "../../src/newton/direct.js";
import { FullFactor } from "../../src/newton/full-factor.js";
import { HybridSolver } from "../../src/newton/hybrid.js";
import type { NewtonSolver } from "../../src/newton/newton-solver.js";
import { SplittingSolver } from "../../src/newton/splitting.js";
import type { Settings } from "../../src/run/options.js";
import { largest } from "../support/linear-algebra.js";
import { randomSystem, rowResidual, scalingOf, type System, zeroStep } from "../support/newton-system.js";
import { Random } from "../support/random.js";
import { ENGINES, runWith } from "../support/run.js";

const TOLERANCES = { row: 1e-8, krylovRow: 2e-7, column: 1e-8, shift: 1e-8 };
const SPARSE = randomSystem(new Random(1), { rows: 60 });
/** Its dense columns are kept, and its normal equations are affordable. */
const BORDERED = randomSystem(new Random(2), { rows: 400, length: 2, full: 8 });
/** Its normal equations are not affordable. */
const LARGE_BORDERED = randomSystem(new Random(3), { rows: 3000, length: 1, full: 2 });

afterEach(() => void vi.restoreAllMocks());

const linear = ({ matrix }: System) => ({ matrix, hessian: null });

function open(settings: Partial<Settings>) {
  const notes: string[] = [];
  const run = runWith(settings, undefined, (progress) => progress.kind === "note" && notes.push(progress.text));
  onTestFinished(() => run.engine.release());
  return { run, notes };
}

/** One interior point iteration, of one solve. */
function iterate(solver: NewtonSolver, system: System, scaling = scalingOf(system)) {
  const step = zeroStep(system);
  solver.update(scaling);
  const converged = solver.solve(system.f, system.g, TOLERANCES, step);
  return { converged, rowError: largest(rowResidual(system, step)), ...solver.report() };
}

type Factorization = { form: number; delta: number; precision: string };

/** Records each full factorization, and lets `verdict` override what the solves with it report. */
function watchFactors(run: Run, verdict: (last: Factorization) => { steps?: number; residual?: number } = () => ({})) {
  const prototype = run.engine.name === "native" ? NativePattern.prototype : TypeScriptPattern.prototype;
  const original = prototype.analyse;
  const made: Factorization[] = [];
  let forms = 0;
  vi.spyOn(prototype, "analyse").mockImplementation(function (this: typeof prototype, order): Cholesky {
    const real = original.call(this, order);
    const form = forms++;
    return {
      factor(inverseTheta, delta, perturbation, precision) {
        made.push({ form, delta, precision });
        return real.factor(inverseTheta, delta, perturbation, precision);
      },
      solve: (...input) => ({ ...real.solve(...input), ...verdict(made.at(-1)!) }),
      release: () => real.release(),
    };
  });
  return made;
}

/** A solver that takes its factor for a costly one. */
function costlyDirect(system: System, run: Run) {
  return new DirectSolver(linear(system), { ...analyse(linear(system), run)!, flops: 1e10 }, run);
}

describe("a costly full factor", () => {
  test("stays in single precision while refinement makes up for it", () => {
    const { run } = open({ engine: "native" });
    const made = watchFactors(run);
    const solver = costlyDirect(SPARSE, run);
    for (let k = 0; k < 2; k++) expect(iterate(solver, SPARSE).rowError).toBeLessThan(TOLERANCES.row);
    expect(made.map(({ precision }) => precision)).toEqual(["single", "single"]);
  });

  test("changes to double precision within a solve that single precision cannot do, and stays there", () => {
    const { run, notes } = open({ engine: "native" });
    const system = { ...randomSystem(new Random(4), { rows: 200, decades: 8 }), delta: 1e-10 };
    const made = watchFactors(run);
    const solver = costlyDirect(system, run);
    solver.update(scalingOf(system));
    expect(made.at(-1)?.precision).toBe("single");
    expect(solver.solve(system.f, system.g, { ...TOLERANCES, row: 1e-5, krylovRow: 2e-4 }, zeroStep(system))).toBe(
      true,
    );
    expect(made.at(-1)?.precision).toBe("double");
    expect(notes).toContain("the full factor goes on in double precision");
    solver.update(scalingOf(system));
    expect(made.at(-1)?.precision).toBe("double");
  });

  test("changes to double precision after an iteration whose refinement cost more than it saved", () => {
    const { run } = open({ engine: "native" });
    const made = watchFactors(run, () => ({ steps: 1e6 }));
    const solver = costlyDirect(SPARSE, run);
    for (let k = 0; k < 2; k++) expect(iterate(solver, SPARSE).converged).toBe(true);
    expect(made.map(({ precision }) => precision)).toEqual(["single", "double"]);
  });

  test("is in double precision on an engine that has no other", () => {
    const { run } = open({ engine: "typescript" });
    const made = watchFactors(run);
    iterate(costlyDirect(SPARSE, run), SPARSE);
    expect(made.map(({ precision }) => precision)).toEqual(["double"]);
  });

  test.each([
    ["native", [["dissection"]]],
    ["typescript", []],
  ] as const)("is ordered again only by an engine that has nested dissection (%s)", (engine, calls) => {
    const { run } = open({ engine });
    const analysis = analyse(linear(SPARSE), run)!;
    const order = vi.spyOn(analysis.pattern, "order");
    dissect({ ...analysis, flops: 1e10 }, run.engine);
    expect(order.mock.calls).toEqual(calls);
  });
});

describe.each(ENGINES)("on the %s engine", (engine) => {
  test("a form with kept columns that fails gives way to the normal equations", () => {
    const { run, notes } = open({ engine });
    const made = watchFactors(run, ({ form }) => (form === 0 ? { residual: 1e3 } : {}));
    const solver = createNewtonSolver(linear(BORDERED), "direct", run);
    for (let k = 0; k < 2; k++) expect(iterate(solver, BORDERED).converged).toBe(true);
    expect(made.map(({ form }) => form)).toEqual([0, 1, 1]);
    expect(notes.map((note) => note.includes("8 columns kept"))).toEqual([true, false]);
  });

  test.each([
    ["keeps a larger δ that helps", 0.5, true, [1e-4, 1e-3]],
    ["gives back a larger δ that does not", 500, false, [1e-4, 1e-3, 1e-4]],
  ])("one without a stabler form %s", (_, residual, converged, deltas) => {
    const { run } = open({ engine });
    const made = watchFactors(run, ({ delta }) => ({ residual: delta > 1e-4 ? residual : 1e3 }));
    const regularization = {
      delta: 1e-4,
      raise: () => void (regularization.delta = 1e-3),
      retract: () => void (regularization.delta = 1e-4),
    };
    const solver = createNewtonSolver(linear(LARGE_BORDERED), "direct", run);
    expect(iterate(solver, LARGE_BORDERED, { ...scalingOf(LARGE_BORDERED), regularization }).converged).toBe(converged);
    expect(made.map(({ delta }) => delta)).toEqual(deltas);
    expect(regularization.delta).toBe(deltas.at(-1));
  });

  test("the full factor gives way to splitting after four failed iterations in a row, for good", () => {
    const { run } = open({ engine, switchRule: "bocanegra" });
    const system = LARGE_BORDERED;
    const verdicts = [1e3, 1e3, 1e3, 0, 1e3, 1e3, 1e3, 1e3];
    let residual = 0;
    watchFactors(run, () => ({ residual }));
    vi.spyOn(SplittingSolver.prototype, "cost", "get").mockReturnValue(1e30);
    const solver = new HybridSolver(system.matrix, "cg", run, new FullFactor(linear(system), run));
    const next = () => iterate(solver, system, scalingOf(system, 1e-9));
    expect([next().phase, next().phase]).toEqual(["controlled", "controlled"]);
    for (residual of verdicts) expect(next()).toMatchObject({ phase: "cholesky", converged: residual === 0 });
    for (let k = 0; k < 2; k++) {
      const { phase, converged, rowError } = next();
      expect([phase, converged]).toEqual(["splitting", true]);
      expect(rowError).toBeLessThan(TOLERANCES.row);
    }
  });

  test("splitting gives way to the full factor once it has lost three of that one's iterations", () => {
    const { run } = open({ engine, switchRule: "bocanegra" });
    vi.spyOn(FullFactor.prototype, "cost", "get").mockReturnValue(1e12);
    vi.spyOn(SplittingSolver.prototype, "cost", "get").mockReturnValue(3e12);
    const solver = new HybridSolver(SPARSE.matrix, "cg", run, new FullFactor(linear(SPARSE), run));
    const phases = Array.from({ length: 5 }, () => iterate(solver, SPARSE, scalingOf(SPARSE, 1e-9)).phase);
    expect(phases).toEqual(["controlled", "controlled", "splitting", "splitting", "cholesky"]);
  });

  test.each([
    [1e12, "splitting"],
    [1e3, "cholesky"],
  ])("with %d operations for a rehearsal of splitting, the next phase is %s", (mostWork, next) => {
    const { run } = open({ engine, switchRule: "bocanegra" });
    const { rehearse } = SplittingSolver.prototype;
    vi.spyOn(FullFactor.prototype, "cost", "get").mockReturnValue(1e12);
    vi.spyOn(SplittingSolver.prototype, "rehearse").mockImplementation(function (scaling, _, affordable) {
      return rehearse.call(this, scaling, mostWork, affordable);
    });
    const solver = new HybridSolver(SPARSE.matrix, "cg", run, new FullFactor(linear(SPARSE), run));
    const steps = Array.from({ length: 3 }, () => iterate(solver, SPARSE, scalingOf(SPARSE, 1e-9)));
    expect(steps[2]).toMatchObject({ phase: next, converged: true });
  });

  test("the forecast for splitting follows the root of the greatest eigenvalue", () => {
    const { run } = open({ engine });
    const system = randomSystem(new Random(3), { rows: 60 });
    const solver = new SplittingSolver(system.matrix, "cg", run);
    const entries = solver.rehearse(scalingOf(system), Infinity, () => true);
    const root = Math.sqrt(eigenvalues(splitNormal(splitMatrix(system, solver.basic))).at(-1)!);
    const expected = COSTS.forecast.splittingIterationsPerRoot * root * splittingKrylovCost(system.matrix, entries);
    expect(solver.forecast(scalingOf(system)) / expected).toBeCloseTo(1, 1);
  });

  test.each([
    ["velazco", [5]],
    ["cost", [-3000, 5]],
  ] as const)("under %s, a solve that stalls with η = %j is finished by splitting", (switchRule, etas) => {
    const { run } = open({ engine, switchRule });
    const { prototype } = engine === "native" ? NativeControlled : TypeScriptControlled;
    const solver = createNewtonSolver(linear(LARGE_BORDERED), "hybrid", run);
    iterate(solver, LARGE_BORDERED);
    const factor = vi.spyOn(prototype, "factor");
    const stalled = { converged: false, diagonal: new Float64Array(1000).fill(1), offDiagonal: new Float64Array(1000) };
    vi.spyOn(prototype, "solve").mockReturnValue(stalled);
    const { phase, converged, rowError, krylovIterations } = iterate(solver, LARGE_BORDERED);
    expect(factor.mock.calls.map(([, , eta]) => eta)).toEqual(etas);
    expect([phase, converged]).toEqual(["splitting", true]);
    expect(rowError).toBeLessThan(TOLERANCES.row);
    expect(krylovIterations).toBeGreaterThan(1000 * etas.length);
  });
});
