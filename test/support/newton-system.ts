import type { Cholesky, Ordering } from "../../src/engine/cholesky.js";
import type { Engine } from "../../src/engine/engine.js";
import type { NewtonStep, ShiftedStep, SplitScales } from "../../src/engine/krylov.js";
import { addProduct, addTransposedProduct, type SparseMatrix } from "../../src/model/sparse-matrix.js";
import { Triplets } from "../../src/model/triplets.js";
import { heaviestColumns } from "../../src/newton/basis-keeper.js";
import { MaximumVolume } from "../../src/newton/maximum-volume.js";
import { fixedRegularization, type NewtonScaling } from "../../src/newton/newton-solver.js";
import { dense, denseOf, divide, vector } from "./linear-algebra.js";
import type { Random } from "./random.js";
import { type Scaled, weightsOf } from "./splitting.js";

/** `[−(Θ⁻¹ + H) Aᵀ; A δI] [dx; dy] = [f; g]`, where `H` is the Hessian without its diagonal. */
export interface System extends Scaled {
  readonly hessian: SparseMatrix;
  /** 1 at the columns to keep out of the normal matrix. */
  readonly keep: Uint8Array;
  readonly f: Float64Array;
  readonly g: Float64Array;
}

export interface Shape {
  readonly rows: number;
  /** The most entries of an ordinary column. */
  readonly length?: number;
  /** Full columns, and whether they are kept. */
  readonly full?: number;
  readonly keep?: "none" | "full" | "all";
  /** Pairs of entries in the Hessian. */
  readonly couplings?: number;
  /** θ lies between 10 to the power of ± this. */
  readonly decades?: number;
}

/** A system of full row rank, with about twice as many columns as rows. */
export function randomSystem(random: Random, shape: Shape): System {
  const { rows, length = 4, full = 0, keep = "full", couplings = 0, decades = 1 } = shape;
  const columns = full + 2 * rows + 3;
  const entries = new Triplets();
  for (let j = 0; j < columns; j++) {
    const count = j < full ? rows : Math.min(rows, random.integer(0, length));
    const members = new Set(Array.from({ length: count }, (_, k) => (j < full ? k : random.integer(0, rows - 1))));
    const own = j - full < rows ? j - full : -1;
    members.delete(own);
    if (own >= 0) entries.add(own, j, 2 + Math.sqrt(length));
    for (const i of members) entries.add(i, j, random.sign() * random.uniform(0.2, 1));
  }
  const inverseTheta = vector(columns, () => 10 ** random.uniform(-decades, decades));
  const curvature = new Triplets();
  for (let k = 0; k < couplings; k++) {
    const [i, j] = random.permutation(columns);
    const value = random.uniform(-1, 1);
    for (const [row, column] of [
      [i, j],
      [j, i],
    ]) {
      curvature.add(row, column, value);
      curvature.add(row, row, Math.abs(value));
      inverseTheta[row] += Math.abs(value);
    }
  }
  return {
    matrix: entries.compress(rows, columns),
    hessian: curvature.compress(columns, columns),
    keep: Uint8Array.from(inverseTheta, (_, j) => Number(keep === "all" || (keep === "full" && j < full))),
    inverseTheta,
    delta: 1e-4,
    f: vector(columns, () => random.uniform(-1, 1)),
    g: vector(rows, () => random.uniform(-1, 1)),
  };
}

/** What a `NewtonSolver` is updated with to solve this system. */
export function scalingOf({ inverseTheta, delta }: Scaled, gapReduction = 1): NewtonScaling {
  return { inverseTheta, regularization: fixedRegularization(delta), gapReduction };
}

export function zeroStep({ matrix: { rows, columns } }: Scaled): ShiftedStep {
  return { dx: new Float64Array(columns), dy: new Float64Array(rows), shift: new Float64Array(columns) };
}

export function denseStep({ matrix, hessian, inverseTheta, delta, f, g }: System): NewtonStep {
  const n = matrix.columns;
  const [a, h] = [denseOf(matrix), denseOf(hessian)];
  const whole = dense(n + matrix.rows, n + matrix.rows, (i, j) => {
    if (i === j) return i < n ? -inverseTheta[i] : delta;
    if (i < n === j < n) return i < n ? -h[i][j] : 0;
    return a[Math.max(i, j) - n][Math.min(i, j)];
  });
  const sides = [...f, ...g].map((value) => Float64Array.of(value));
  const solution = Float64Array.from(divide(whole, sides), ([value]) => value);
  return { dx: solution.slice(0, n), dy: solution.slice(n) };
}

/** `g − A dx − δ dy` */
export function rowResidual({ matrix, delta, g }: System, { dx, dy }: NewtonStep): Float64Array {
  const residual = g.map((value, i) => value - delta * dy[i]);
  addProduct(matrix, dx, -1, residual);
  return residual;
}

/** `f + (Θ⁻¹ + H)(dx − shift) − Aᵀdy` */
export function columnResidual(system: System, { dx, dy, shift }: ShiftedStep): Float64Array {
  const { start, index, value } = system.hessian;
  const residual = system.f.map((side, j) => {
    let sum = side + system.inverseTheta[j] * (dx[j] - shift[j]);
    for (let p = start[j]; p < start[j + 1]; p++) if (index[p] !== j) sum += value[p] * dx[index[p]];
    return sum;
  });
  addTransposedProduct(system.matrix, dy, -1, residual);
  return residual;
}

export function choleskyOf(engine: Engine, system: System, ordering: Ordering = "minimum-degree"): Cholesky {
  const pattern = engine.newtonPattern(system.matrix, system.hessian, system.keep);
  const cholesky = pattern.analyse(pattern.order(ordering));
  pattern.release();
  return cholesky;
}

export function solveBy(cholesky: Cholesky, system: System, tolerance: number, mostSteps: number) {
  const step = zeroStep(system);
  const refinement = { rowTolerance: tolerance, columnTolerance: tolerance, mostSteps };
  return { ...step, ...cholesky.solve(system.f, system.g, refinement, step.dx, step.dy) };
}

/** A splitting kernel that is ready to solve, with a basis chosen as the solver chooses it. */
export function splittingOf(engine: Engine, system: Scaled, scales: SplitScales = { basic: 1, nonbasic: 1 }) {
  const { matrix, inverseTheta, delta } = system;
  const weight = weightsOf(system);
  const basic = heaviestColumns(matrix, weight);
  const factor = engine.basisFactor(matrix);
  factor.factorize(basic);
  new MaximumVolume(matrix, factor, basic, weight).follow(0);
  const kernel = engine.splitting(matrix, factor, scales);
  kernel.setScaling(inverseTheta, delta, basic);
  return { kernel, basic };
}
