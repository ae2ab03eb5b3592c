import type { Direction } from "./direction.js";
import type { Iterate } from "./iterate.js";

/** The shares of the way to the boundary that a step takes at least and at most. */
const LEAST_SHARE = 0.9;
const MOST_SHARE = 1 - 1e-6;

/**
 * Moves the point by Mehrotra's rule: each step stops where its blocking product is a fraction of the mean that the
 * full steps would reach.
 */
export function takeStep(point: Iterate, direction: Direction): void {
  const { s, z } = point;
  const { ds, dz, full } = direction;
  const { primalBlock: p, dualBlock: d } = direction.longest;
  const product = (1 - LEAST_SHARE) * direction.muAfter();
  const primal = p < 0 ? 1 : shortened(s[p], ds[p], product / (z[p] + full.dual * dz[p]));
  const dual = d < 0 ? 1 : shortened(z[d], dz[d], product / (s[d] + full.primal * ds[d]));
  point.kernel.move(point, direction, direction.permitted(primal, dual));
  point.evaluate();
}

/** The step that leaves `remainder` of a value that `change` drives to zero. */
function shortened(value: number, change: number, remainder: number): number {
  const left = remainder / value;
  const share = left >= 0 ? Math.min(MOST_SHARE, Math.max(LEAST_SHARE, 1 - left)) : LEAST_SHARE;
  return (share * value) / -change;
}
