// The preconditioned matrices of a running solve, written out.
import type { ControlledKernel } from "../../src/engine/krylov.js";
import type { Problem } from "../../src/model/problem.js";
import { Limits } from "../../src/run/limits.js";
import type { Settings } from "../../src/run/options.js";
import type { Iteration } from "../../src/run/progress.js";
import { ModelCheck } from "../../src/check/check.js";
import { solveProblem } from "../../src/solve/solve-problem.js";
import { type Dense, dense, gram, inner, vector } from "../../test/support/linear-algebra.js";
import { runWith } from "../../test/support/run.js";
import { type Scaled, splitMatrix, splitNormal, weightedMatrix } from "../../test/support/splitting.js";

/** A symmetric matrix with the preconditioned spectrum and, in the splitting phase, `W`. */
export interface Preconditioned {
  readonly matrix: Dense;
  readonly w?: Dense;
  /** What the controlled factor had to add to the unit diagonal. */
  readonly shift?: number;
}

/** The first step of conjugate gradients on `e_i` is column `i` of `M⁻¹`, over the first Lanczos coefficient. */
function inversePreconditioner(kernel: ControlledKernel, { matrix: { rows, columns } }: Scaled): Dense {
  const zeros = (): Float64Array => new Float64Array(columns);
  return Array.from({ length: rows }, (_, i) => {
    const step = { dx: zeros(), dy: new Float64Array(rows) };
    const unit = vector(rows, (k) => Number(k === i));
    const { diagonal } = kernel.solve(zeros(), unit, { method: "cg", tolerance: 0, mostIterations: 1 }, step);
    return step.dy.map((value) => value * diagonal[0]);
  });
}

function choleskyFactor(matrix: Dense): Dense {
  const lower = dense(matrix.length, matrix.length, () => 0);
  lower.forEach((row, i) => {
    for (let j = 0; j < i; j++) row[j] = (matrix[i][j] - inner(row, lower[j])) / lower[j][j];
    row[i] = Math.sqrt(matrix[i][i] - inner(row, row));
  });
  return lower;
}

const transposed = (matrix: Dense): Dense => dense(matrix[0].length, matrix.length, (i, j) => matrix[j][i]);

/** `Rᵀ(AΘAᵀ + δI)R`, where `RRᵀ = M⁻¹`. */
function controlledMatrix(kernel: ControlledKernel, system: Scaled): Dense {
  const root = transposed(choleskyFactor(inversePreconditioner(kernel, system)));
  const columns = transposed(weightedMatrix(system));
  return gram(dense(root.length, columns.length, (i, j) => inner(root[i], columns[j])));
}

/** Solves, and calls `visit` after each interior point iteration. The engine is watched, not changed. */
export function forEachIteration(
  problem: Problem,
  settings: Partial<Settings>,
  visit: (iteration: Iteration, preconditioned: Preconditioned) => void,
): void {
  let current: () => Preconditioned;
  const run = runWith(settings, new Limits(), (event) => event.kind === "iteration" && visit(event, current()));
  const { engine } = run;
  const [controlled, splitting] = [engine.controlled.bind(engine), engine.splitting.bind(engine)];
  engine.controlled = (matrix, ...rest) => {
    const kernel = controlled(matrix, ...rest);
    const factor = kernel.factor.bind(kernel);
    kernel.factor = (inverseTheta, delta, ...more) => {
      const count = factor(inverseTheta, delta, ...more);
      current = () => ({ matrix: controlledMatrix(kernel, { matrix, inverseTheta, delta }), shift: count.shift });
      return count;
    };
    return kernel;
  };
  engine.splitting = (matrix, ...rest) => {
    const kernel = splitting(matrix, ...rest);
    const setScaling = kernel.setScaling.bind(kernel);
    kernel.setScaling = (inverseTheta, delta, basic, ...more) => {
      current = () => {
        const w = splitMatrix({ matrix, inverseTheta, delta }, basic);
        return { matrix: splitNormal(w), w };
      };
      setScaling(inverseTheta, delta, basic, ...more);
    };
    return kernel;
  };
  solveProblem(new ModelCheck(problem), run);
  engine.release();
}
