import type { Measures, PathKernel, PathPoint } from "../engine/path.js";
import { largestMagnitude } from "../model/dense.js";
import type { StandardForm } from "./standard-form.js";

/** A relative residual this small is rounding error: no step removes it. */
export const RESIDUAL_FLOOR = 1e-14;
/** Without bounds there is no μ, and this share of a typical product stands in for it. */
const UNBOUNDED_MU = 1e-10;
const LARGEST = 1e140;
/** Beside a diverging point every violation looks small, so values count only up to this many times the data. */
const CREDIBLE_GROWTH = 1e4;

/** A primal-dual point, and how far it is from the optimum. */
export class Iterate implements PathPoint {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  readonly rowResidual: Float64Array;
  readonly boundResidual: Float64Array;
  readonly columnResidual: Float64Array;

  measures!: Measures;
  /** The mean of `s · z`. */
  mu = 0;
  primalObjective = 0;
  dualObjective = 0;
  /** The largest residuals, and the sizes that they are relative to. */
  primalError = 0;
  dualError = 0;
  primalSize = 1;
  dualSize = 1;
  /** Whether every number is small enough to square. */
  sound = true;
  private readonly largestSide: number;
  private readonly largestCredibleX: number;
  private readonly largestCost: number;

  constructor(
    readonly form: StandardForm,
    readonly kernel: PathKernel,
  ) {
    const { rows, columns } = form.matrix;
    const bounds = form.bound.length;
    this.x = new Float64Array(columns);
    this.y = new Float64Array(rows);
    this.s = new Float64Array(bounds);
    this.z = new Float64Array(bounds);
    this.rowResidual = new Float64Array(rows);
    this.boundResidual = new Float64Array(bounds);
    this.columnResidual = new Float64Array(columns);
    this.largestSide = largestMagnitude(form.b);
    this.largestCredibleX = Math.max(CREDIBLE_GROWTH * (1 + this.largestSide), largestMagnitude(form.bound));
    this.largestCost = largestMagnitude(form.c);
  }

  get primalResidual(): number {
    return this.primalError / this.primalSize;
  }

  get dualResidual(): number {
    return this.dualError / this.dualSize;
  }

  get gap(): number {
    return Math.abs(this.primalObjective - this.dualObjective) / (1 + Math.abs(this.primalObjective));
  }

  /** One plus the root mean square of `x`. */
  get typicalX(): number {
    return 1 + rootMean(this.measures.squaresX, this.x.length);
  }

  /** The same of `y` or of `z`, whichever is larger. */
  get typicalMultiplier(): number {
    const { measures, y, z } = this;
    return 1 + Math.max(rootMean(measures.squaresY, y.length), rootMean(measures.squaresZ, z.length));
  }

  /** μ, or a small stand-in if there are no bounds. */
  get effectiveMu(): number {
    return this.s.length > 0 ? this.mu : UNBOUNDED_MU * this.typicalX * this.typicalMultiplier;
  }

  /** Brings everything else up to date with `x`, `y`, `s` and `z`. */
  evaluate(): void {
    const measures = (this.measures = this.kernel.evaluate(this));
    const { offset } = this.form;
    this.mu = measures.products / Math.max(this.s.length, 1);
    this.primalObjective = offset + measures.quadratic + measures.linear;
    this.dualObjective = offset - measures.quadratic + measures.dual;
    this.primalError = Math.max(measures.rowError, measures.boundError);
    this.dualError = measures.columnError;
    this.primalSize = 1 + Math.max(this.largestSide, Math.min(measures.largestX, this.largestCredibleX));
    this.dualSize = 1 + Math.max(this.largestCost, measures.largestCurve);
    const length = Math.sqrt(measures.squaresX + measures.squaresY + measures.squaresZ);
    this.sound = this.mu >= 0 && this.mu + this.primalError + this.dualError + length < LARGEST;
  }
}

function rootMean(sum: number, count: number): number {
  return Math.sqrt(sum / Math.max(count, 1));
}
