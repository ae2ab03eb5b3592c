import type { Run } from "../../src/context/run.js";
import type { KrylovGoal, KrylovRun, ShiftedStep } from "../../src/engine/krylov.js";
import { emptyMatrix, type SparseMatrix } from "../../src/model/sparse-matrix.js";
import { analyse, denseLength, dissect } from "../../src/newton/analysis.js";
import { heaviestColumns } from "../../src/newton/basis-keeper.js";
import type { KernelCosts } from "../../src/newton/cost-table.js";
import {
  controlledFactorCost,
  controlledKrylovCost,
  directionCost,
  factorCost,
  solveCost,
  splittingKrylovCost,
} from "../../src/newton/costs.js";
import { MaximumVolume } from "../../src/newton/maximum-volume.js";
import { vector } from "../../test/support/linear-algebra.js";
import { zeroStep } from "../../test/support/newton-system.js";
import { Random } from "../../test/support/random.js";
import { type Scaled, weightsOf } from "../../test/support/splitting.js";
import type { Sample } from "./fit.js";

/** The constants that are fitted: those of the table, and `1 / Engine.denseSpeed`. */
export type Constants = KernelCosts & { readonly denseFlop: number };

/** Θ lies between 10 to the power of ± this, as in the middle of a solve. */
const DECADES = 2;
/** Keeps the pivots of dependent rows positive. */
const DELTA = 1e-6;
/** The values of η at which the controlled factor is timed, beside diagonal scaling. */
const ETAS = [0, 20];
/** Enough iterations to hide what a solve costs before and after them. */
const GOAL: KrylovGoal = { method: "cg", tolerance: 0, mostIterations: 50 };

/** A Newton system, with the means to time work on it. */
interface Bench extends Scaled {
  readonly f: Float64Array;
  readonly g: Float64Array;
  readonly step: ShiftedStep;
  readonly run: Run;
  /** The least nanoseconds that `work` takes in several tries. */
  readonly time: (work: () => void) => number;
}

/** Times each kernel of the cost model on a matrix, with a random Θ and right-hand side. */
export function measure(matrix: SparseMatrix, run: Run, repeats: number): Sample<Constants>[] {
  const random = new Random(1);
  const inverseTheta = vector(matrix.columns, () => 10 ** random.uniform(-DECADES, DECADES));
  const [f, g] = [matrix.columns, matrix.rows].map((length) => vector(length, () => random.uniform(-1, 1)));
  const time = (work: () => void): number => {
    let least = Infinity;
    for (let repeat = 0; repeat < repeats; repeat++) {
      const began = performance.now();
      work();
      least = Math.min(least, performance.now() - began);
    }
    return 1e6 * least;
  };
  const scaled = { matrix, inverseTheta, delta: DELTA };
  const bench = { ...scaled, f, g, step: zeroStep(scaled), run, time };
  return [...fullFactor(bench), ...controlled(bench), ...splitting(bench)];
}

function fullFactor(bench: Bench): Sample<Constants>[] {
  const { matrix, inverseTheta, f, g, step, run, time } = bench;
  const first = analyse({ matrix, hessian: null }, run);
  if (!first) throw new Error("the model is too large to factor");
  const analysis = dissect(first, run.engine);
  const cholesky = analysis.pattern.analyse(analysis.order);
  const unrefined = { rowTolerance: 1, columnTolerance: 1, mostSteps: 0 };
  return [
    {
      kernel: "full factor",
      nanoseconds: time(() => cholesky.factor(inverseTheta, DELTA, 0, "double")),
      predict: (constants) => factorCost(analysis, { denseSpeed: 1 / constants.denseFlop }, constants),
    },
    {
      kernel: "direction by the full factor",
      nanoseconds: time(() => cholesky.solve(f, g, unrefined, step.dx, step.dy)) + timeCorrector(bench),
      predict: (constants) => solveCost(analysis, constants) + directionCost(matrix, constants),
    },
  ];
}

/** The vector operations around the solve for one centrality corrector, with a lower bound on every column. */
function timeCorrector({ matrix, f, g, step, run, time }: Bench): number {
  const { rows, columns } = matrix;
  const ones = (length = columns): Float64Array => new Float64Array(length).fill(1);
  const bounds = { lowerBounds: columns, upperBounds: 0, bound: new Float64Array(columns) };
  const kernel = run.engine.path({ matrix, hessian: null, b: g, c: f, ...bounds });
  const residuals = { rowResidual: ones(rows), boundResidual: ones(), columnResidual: ones() };
  const point = { x: ones(), y: ones(rows), s: ones(), z: ones(), ...residuals };
  const [earlier, corrected] = [0, 1].map(() => ({ dx: step.dx.slice(), dy: step.dy.slice(), ds: ones(), dz: ones() }));
  const aim = { target: ones(), f: ones() };
  const half = { primal: 0.5, dual: 0.5 };
  const shares = Float64Array.of(1, 0.75, 0.5, 0.25);
  return time(() => {
    kernel.aimAtRange(point, earlier, half, 0.1, 10, aim);
    kernel.expand(point, corrected, aim.target);
    kernel.stepsBetween(point, earlier, corrected, shares);
    kernel.blend(point, earlier, corrected, half);
  });
}

/** The time of one Krylov iteration. */
function timeIteration({ step, time }: Bench, solve: () => KrylovRun): number {
  let iterations = 0;
  const whole = time(() => {
    step.dy.fill(0);
    iterations = solve().diagonal.length;
  });
  return whole / Math.max(iterations, 1);
}

function controlled(bench: Bench): Sample<Constants>[] {
  const { matrix, inverseTheta, f, g, step, run, time } = bench;
  const { rows, columns, start } = matrix;
  const limit = denseLength(matrix);
  const dense = Uint8Array.from(inverseTheta, (_, j) => Number(start[j + 1] - start[j] > limit));
  const pattern = run.engine.newtonPattern(matrix, emptyMatrix(columns, columns), dense);
  const order = pattern.order("minimum-degree").filter((vertex) => vertex < rows);
  const kernel = run.engine.controlled(matrix, dense, order);
  return [-rows, ...ETAS.filter((eta) => eta <= rows)].flatMap((eta): Sample<Constants>[] => {
    const factor = time(() => kernel.factor(inverseTheta, DELTA, eta));
    const { work, nonzeros } = kernel.factor(inverseTheta, DELTA, eta);
    return [
      {
        kernel: "controlled factor",
        nanoseconds: factor,
        predict: (constants) => controlledFactorCost(work, constants),
      },
      {
        kernel: "Krylov iteration, controlled",
        nanoseconds: timeIteration(bench, () => kernel.solve(f, g, GOAL, step)),
        predict: (constants) => controlledKrylovCost(matrix, nonzeros, constants),
      },
    ];
  });
}

function splitting(bench: Bench): Sample<Constants>[] {
  const { matrix, inverseTheta, f, g, step, run } = bench;
  const weight = weightsOf(bench);
  const basic = heaviestColumns(matrix, weight);
  const factor = run.engine.basisFactor(matrix);
  factor.factorize(basic);
  new MaximumVolume(matrix, factor, basic, weight).follow(0);
  const kernel = run.engine.splitting(matrix, factor, { basic: 1, nonbasic: 1 });
  kernel.setScaling(inverseTheta, DELTA, basic);
  const { nonzeros } = factor;
  return [
    {
      kernel: "Krylov iteration, splitting",
      nanoseconds: timeIteration(bench, () => kernel.solve(f, g, GOAL, step)),
      predict: (constants) => splittingKrylovCost(matrix, nonzeros, constants),
    },
  ];
}
