// The contract of `NewtonSolver`, for every implementation on both engines, against dense arithmetic.
import { describe, expect, onTestFinished, test } from "vitest";
import type { Run } from "../../src/context/run.js";
import { ControlledSolver } from "../../src/newton/controlled.js";
import { createNewtonSolver } from "../../src/newton/create.js";
import { FullFactor } from "../../src/newton/full-factor.js";
import { HybridSolver } from "../../src/newton/hybrid.js";
import type { NewtonSolver, NewtonSystem, Tolerances } from "../../src/newton/newton-solver.js";
import { SplittingSolver } from "../../src/newton/splitting.js";
import { velazco } from "../../src/newton/switch-rules/velazco.js";
import type { Settings } from "../../src/run/options.js";
import type { Phase } from "../../src/run/progress.js";
import { largest, relativeError } from "../support/linear-algebra.js";
import {
  columnResidual,
  denseStep,
  randomSystem,
  rowResidual,
  scalingOf,
  type Shape,
  type System,
  zeroStep,
} from "../support/newton-system.js";
import { Random } from "../support/random.js";
import { ENGINES, runWith } from "../support/run.js";

interface Implementation {
  readonly name: string;
  readonly settings?: Partial<Settings>;
  create(system: NewtonSystem, run: Run): NewtonSolver;
  /** The phase in each of three iterations, the second of which claims to be near the optimum. */
  readonly phases: Phase[];
  readonly takesHessian?: boolean;
}

const always = (phase: Phase) => [phase, phase, phase];
const GRADIENTS = ["cg", "cgne", "cgnr"] as const;

const IMPLEMENTATIONS: Implementation[] = [
  ...(["direct", "auto"] as const).map<Implementation>((method) => ({
    name: method,
    create: (system, run) => createNewtonSolver(system, method, run),
    phases: always("cholesky"),
    takesHessian: true,
  })),
  ...GRADIENTS.map<Implementation>((krylov) => ({
    name: `controlled with ${krylov}`,
    settings: { krylov },
    create: ({ matrix }, run) => new ControlledSolver(matrix, velazco, run),
    phases: always("controlled"),
  })),
  ...[...GRADIENTS, "minres" as const].map<Implementation>((method) => ({
    name: `splitting with ${method}`,
    create: ({ matrix }, run) => new SplittingSolver(matrix, method, run),
    phases: always("splitting"),
  })),
  ...(["hybrid", "minres"] as const).map<Implementation>((method) => ({
    name: method,
    settings: { switchRule: "bocanegra" },
    create: (system, run) => createNewtonSolver(system, method, run),
    phases: ["controlled", "controlled", "splitting"],
  })),
  {
    name: "hybrid with the full factor on offer",
    settings: { switchRule: "bocanegra" },
    create: (system, run) => new HybridSolver(system.matrix, "cg", run, new FullFactor(system, run)),
    phases: ["controlled", "controlled", "cholesky"],
  },
];

/** Three iterations' systems: one matrix, with another Θ, δ and right-hand side each time. */
function sequence(name: string, shape: Shape) {
  const random = new Random(shape.rows);
  const first = randomSystem(random, shape);
  const systems = [1e-4, 1e-6, 1e-8].map((delta, k) => {
    const inverseTheta = first.inverseTheta.map((value) => value * 10 ** random.uniform(0, k));
    const [f, g] = [first.f, first.g].map((side) => side.map(() => random.uniform(-1, 1)));
    const system = { ...first, inverseTheta, delta, f, g };
    return { system, expected: denseStep(system), gapReduction: k === 0 ? 1 : 1e-9 };
  });
  return { name, matrix: first.matrix, hessian: shape.couplings ? first.hessian : null, systems };
}

const SEQUENCES = [
  sequence("one row", { rows: 1 }),
  sequence("a sparse matrix", { rows: 50 }),
  sequence("dense columns", { rows: 110, full: 2 }),
  sequence("a Hessian", { rows: 40, couplings: 20 }),
];

const within = (tolerance: number): Tolerances => ({
  row: tolerance,
  krylovRow: 20 * tolerance,
  column: tolerance,
  shift: tolerance,
});

function solveBy(solver: NewtonSolver, system: System, tolerances: Tolerances) {
  const step = zeroStep(system);
  step.dx.fill(NaN);
  const converged = solver.solve(system.f, system.g, tolerances, step);
  return { ...step, shift: solver.shift ?? step.shift, converged };
}

describe.each(ENGINES)("on the %s engine", (engine) => {
  describe.each(IMPLEMENTATIONS)("$name", ({ settings, create, phases, takesHessian }) => {
    /** Calls `check` after each update of one solver. */
    function iterate(
      { matrix, hessian, systems }: (typeof SEQUENCES)[number],
      check: (solver: NewtonSolver, present: (typeof systems)[number], k: number) => void,
    ) {
      const run = runWith({ ...settings, engine });
      onTestFinished(() => run.engine.release());
      const solver = create({ matrix, hessian }, run);
      systems.forEach((present, k) => {
        solver.update(scalingOf(present.system, present.gapReduction));
        check(solver, present, k);
      });
      solver.release();
    }

    describe.each(SEQUENCES.filter(({ hessian }) => takesHessian || !hessian))("with $name", (given) => {
      test("solves as dense arithmetic does, and writes to none of its inputs", () => {
        const before = structuredClone(given);
        iterate(given, (solver, { system, expected }) => {
          const step = solveBy(solver, system, within(1e-11));
          expect(step.converged).toBe(true);
          expect(relativeError(step.dx, expected.dx)).toBeLessThan(1e-8);
          expect(relativeError(step.dy, expected.dy)).toBeLessThan(1e-8);
        });
        expect(given).toEqual(before);
      });

      test("finishes a draft", () => {
        iterate(given, (solver, { system, expected }) => {
          const step = solveBy(solver, system, { ...within(1e-11), pass: "draft" });
          expect(solver.solve(system.f, system.g, { ...within(1e-11), pass: "finish" }, step)).toBe(true);
          expect(solver.drafted).not.toBe(true);
          expect(relativeError(step.dx, expected.dx)).toBeLessThan(1e-8);
        });
      });

      test("keeps each residual within its tolerance", () => {
        const tolerances = { row: 1e-5, krylovRow: 2e-4, column: 1e-7, shift: 1e-3 };
        iterate(given, (solver, { system }) => {
          const step = solveBy(solver, system, tolerances);
          const allowed = solver.report().phase === "controlled" ? tolerances.krylovRow : tolerances.row;
          const scaledShift = step.shift.map((value, j) => value * Math.sqrt(system.inverseTheta[j]));
          expect(step.converged).toBe(true);
          expect(largest(rowResidual(system, step))).toBeLessThanOrEqual(allowed);
          expect(largest(columnResidual(system, step))).toBeLessThanOrEqual(tolerances.column);
          expect(largest(scaledShift)).toBeLessThanOrEqual(tolerances.shift);
        });
      });
    });

    test("returns a zero step for zero sides", () => {
      iterate(SEQUENCES[1], (solver, { system }) => {
        const step = solveBy(solver, { ...system, f: system.f.map(() => 0), g: system.g.map(() => 0) }, within(1e-9));
        expect([step.converged, largest(step.dx), largest(step.dy)]).toEqual([true, 0, 0]);
      });
    });

    test("reports its phase, and counts the iterations since the last update", () => {
      iterate(SEQUENCES[1], (solver, { system }, k) => {
        expect(solver.report()).toMatchObject({ phase: phases[k], krylovIterations: 0, condition: null });
        expect(solver.basic && new Set(solver.basic).size).toBe(phases[k] === "splitting" ? 50 : undefined);
        solveBy(solver, system, within(1e-9));
        const once = solver.report().krylovIterations;
        if (phases[k] !== "cholesky") expect(once).toBeGreaterThan(0);
        solveBy(solver, system, within(1e-9));
        expect(solver.report().krylovIterations).toBe(2 * once);
      });
    });

    test("claims no success for a right-hand side with a NaN", () => {
      iterate(SEQUENCES[1], (solver, { system }, k) => {
        // The hybrid method counts any starting point as a success.
        if (k === 0) return;
        expect(solveBy(solver, { ...system, g: system.g.with(7, NaN) }, within(1e-9)).converged).toBe(false);
      });
    });
  });
});
