import { addScaled, dot, scale } from "../../model/dense.js";
import { addProduct } from "../../model/sparse-matrix.js";
import type { Limits } from "../../run/limits.js";
import type { Cholesky, Refined, Refinement } from "../cholesky.js";
import type { EliminationTree } from "./elimination-tree.js";
import type { ReducedSystem } from "./reduced-system.js";
import { SparseLdl } from "./sparse-ldl.js";

/** Refinement ends after this many steps in a row without progress. */
const PATIENCE = 3;
/** A step makes no progress if it leaves more than this share of the residual's norm. */
const SLOW_PROGRESS = 0.9;
/** A direction is rounding error if orthogonalization against the earlier ones leaves less than this share of it. */
const NEW_SHARE = 1e-8;

/** The full factor, always in double precision, refined by generalized conjugate residuals. */
export class TypeScriptCholesky implements Cholesky {
  private readonly ldl: SparseLdl;

  constructor(
    private readonly system: ReducedSystem,
    order: Int32Array,
    tree: EliminationTree,
    private readonly limits: Limits,
  ) {
    this.ldl = new SparseLdl(order, tree, limits);
  }

  factor(inverseTheta: Float64Array, delta: number, perturbation: number): number {
    this.system.setScaling(inverseTheta, delta);
    return this.ldl.factor(this.system, perturbation);
  }

  solve(f: Float64Array, g: Float64Array, refinement: Refinement, dx: Float64Array, dy: Float64Array): Refined {
    const { system } = this;
    const { rows } = system.matrix;
    const residual = new Float64Array(system.size);
    residual.set(g);
    system.kept.forEach((j, k) => (residual[rows + k] = f[j]));
    const u = residual.slice();
    if (refinement.resumes) {
      u.set(dy);
      system.kept.forEach((j, k) => (u[rows + k] = dx[j]));
    } else {
      for (let j = 0; j < f.length; j++) dx[j] = system.theta[j] * f[j];
      addProduct(system.matrix, dx, 1, u);
      this.ldl.solve(u, u);
    }
    system.expand(u, f, dx);
    system.subtract(u, dx, residual);

    const correction = new Float64Array(system.size);
    const change = new Float64Array(dx.length);
    const refined = this.refine(residual, refinement, correction, change);
    if (refined.steps > 0) {
      system.expand(correction, null, change);
      addScaled(1, change, dx);
    }
    for (let i = 0; i < rows; i++) dy[i] = u[i] + correction[i];
    return refined;
  }

  /** Adds to `correction` the combination of preconditioned residuals that minimizes the weighted residual. */
  private refine(residual: Float64Array, refinement: Refinement, correction: Float64Array, dx: Float64Array): Refined {
    const { system } = this;
    const tolerance = new Float64Array(system.size).fill(refinement.columnTolerance);
    tolerance.fill(refinement.rowTolerance, 0, system.matrix.rows);
    const weighted = residual.map((entry, v) => entry / tolerance[v]);
    const largest = (): number => weighted.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    const basis: { direction: Float64Array; image: Float64Array }[] = [];
    for (let slow = 0; basis.length < refinement.mostSteps && slow < PATIENCE && largest() > 1;) {
      this.limits.poll();
      const direction = weighted.map((entry, v) => entry * tolerance[v]);
      const image = new Float64Array(system.size);
      this.ldl.solve(direction, direction);
      system.expand(direction, null, dx);
      system.subtract(direction, dx, image);
      for (let v = 0; v < image.length; v++) image[v] /= tolerance[v];
      const whole = Math.sqrt(dot(image, image));
      for (const earlier of basis) {
        const overlap = dot(image, earlier.image);
        addScaled(-overlap, earlier.image, image);
        addScaled(-overlap, earlier.direction, direction);
      }
      const norm = Math.sqrt(dot(image, image));
      if (!(norm > NEW_SHARE * whole && norm < Infinity)) break;
      scale(1 / norm, image);
      scale(1 / norm, direction);
      basis.push({ direction, image });
      const before = dot(weighted, weighted);
      const length = -dot(weighted, image);
      addScaled(length, direction, correction);
      addScaled(length, image, weighted);
      slow = before - length * length > SLOW_PROGRESS ** 2 * before ? slow + 1 : 0;
    }
    return { steps: basis.length, residual: largest() };
  }

  release(): void {
    // The garbage collector frees everything.
  }
}
