import { addScaled, dot } from "../model/dense.js";
import type { Hessian } from "./hessian.js";
import type { Iterate } from "./method.js";

/** Exact line searches, along the negative gradient or along conjugate directions. */
export class LineSearch implements Iterate {
  change = 0;
  private squaredNorm: number;
  private readonly moved: Float64Array;
  private readonly direction: Float64Array;
  private readonly curve: Float64Array;

  constructor(
    private readonly hessian: Hessian,
    private readonly gradient: Float64Array,
    private readonly conjugate: boolean,
  ) {
    this.squaredNorm = dot(gradient, gradient);
    this.moved = new Float64Array(gradient.length);
    this.direction = gradient.map((entry) => -entry);
    this.curve = new Float64Array(gradient.length);
  }

  get gradientNorm(): number {
    return Math.sqrt(this.squaredNorm);
  }

  step(): number {
    const { gradient, direction, curve, squaredNorm } = this;
    this.hessian.multiply(direction, curve);
    const length = squaredNorm / dot(direction, curve);
    addScaled(length, direction, this.moved);
    addScaled(length, curve, gradient);
    this.change -= 0.5 * length * squaredNorm;
    this.squaredNorm = dot(gradient, gradient);
    const memory = this.conjugate ? this.squaredNorm / squaredNorm : 0;
    for (let k = 0; k < direction.length; k++) direction[k] = memory * direction[k] - gradient[k];
    return length;
  }

  displacement(): Float64Array {
    return this.moved;
  }
}
