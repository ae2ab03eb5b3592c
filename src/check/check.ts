import type { Point, Problem } from "../model/problem.js";
import { type Structure, type Units, unitsOf } from "../model/units.js";
import { OwnScale } from "./own-scale.js";
import {
  farkasValue,
  isImprovingRay,
  primalResidual,
  provesInfeasible,
  type Residuals,
  residualsAt,
  worstResidual,
} from "./residuals.js";

/** What a method asks about its answers to a problem. The problem may stand for another, on which they are measured. */
export interface Check {
  readonly problem: Problem;
  /** The worst relative violation of the optimality conditions. */
  error(point: Point): number;
  /** The worst relative violation of the constraints. */
  primalError(x: Float64Array): number;
  /** Whether a ray over the rows is a Farkas certificate. */
  provesInfeasible(ray: Float64Array): boolean;
  /** Whether the objective falls for ever along a ray over the columns, from any feasible point. */
  isImprovingRay(ray: Float64Array): boolean;
}

/** By the residuals alone, for a problem whose numbers are near 1. */
export function plainCheck(problem: Problem): Check {
  return {
    problem,
    error: ({ x, y }) => worstResidual(residualsAt(problem, x, y)),
    primalError: (x) => primalResidual(problem, x),
    provesInfeasible: (ray) => provesInfeasible(problem, ray),
    isImprovingRay: (ray) => isImprovingRay(problem, ray),
  };
}

export interface Measured {
  readonly asGiven: Residuals;
  readonly inOwnUnits: Residuals;
}

/** All that a status promises of a continuous model: each test holds in the units given, and in the model's own. */
export class ModelCheck implements Check {
  private knownUnits?: Units;
  /** The point that ends a solve is measured again for the result. */
  private last?: Point & Measured;

  constructor(
    readonly problem: Problem,
    private readonly structure?: Structure,
  ) {}

  get units(): Units {
    return (this.knownUnits ??= unitsOf(this.problem, this.structure));
  }

  private get ownScale(): OwnScale {
    return new OwnScale(this.problem, this.units);
  }

  measure({ x, y }: Point): Measured {
    if (this.last?.x === x && this.last.y === y) return this.last;
    const asGiven = residualsAt(this.problem, x, y);
    this.last = { x, y, asGiven, inOwnUnits: this.ownScale.residuals({ x, y }) };
    return this.last;
  }

  error(point: Point): number {
    const { asGiven, inOwnUnits } = this.measure(point);
    return Math.max(worstResidual(asGiven), worstResidual(inOwnUnits));
  }

  primalError(x: Float64Array): number {
    return Math.max(primalResidual(this.problem, x), this.ownScale.primalResidual(x));
  }

  provesInfeasible(ray: Float64Array): boolean {
    return provesInfeasible(this.problem, ray) && this.ownScale.rulesOutPoints(ray, farkasValue(this.problem, ray));
  }

  isImprovingRay(ray: Float64Array): boolean {
    return isImprovingRay(this.problem, ray) && this.ownScale.keepsBounds(ray);
  }
}
