import { emptyMatrix } from "../../model/sparse-matrix.js";
import type {
  Aim,
  LongestSteps,
  Measures,
  PathDirection,
  PathKernel,
  PathPoint,
  PathProblem,
  Steps,
  Weights,
} from "../path.js";
import { guarded, matrixArguments, type MatrixArguments, type Session } from "./session.js";

type Doubles = Float64Array;
type At = [kernel: number, x: Doubles, y: Doubles, s: Doubles, z: Doubles, ...residuals: [Doubles, Doubles, Doubles]];
type Along = [...At, dx: Doubles, dy: Doubles, ds: Doubles, dz: Doubles];
type Between = [...Along, dx: Doubles, dy: Doubles, ds: Doubles, dz: Doubles];
type Aimed = [target: Doubles, f: Doubles];
type Lengths = [primal: number, dual: number];
type Sides = [b: Doubles, c: Doubles, lowerBounds: number, upperBounds: number, bound: Doubles];
type Weighing = [curvature: Doubles, rho: number, mu: number, reach: number, scale: number, inverseTheta: Doubles];

export interface PathFunctions {
  createPath(...input: [context: number, ...a: MatrixArguments, ...q: MatrixArguments, ...Sides]): number;
  pathEvaluate(...input: [...At, measures: Doubles]): void;
  pathWeigh(...input: [...At, ...Weighing]): void;
  pathAimAtZero(...input: [...At, ...Aimed]): void;
  pathAimAtCentre(...input: [...Along, mu: number, ...Aimed]): void;
  pathAimAtRange(...input: [...Along, ...Lengths, low: number, high: number, ...Aimed]): void;
  pathExpand(...input: [...Along, target: Doubles, shift: Doubles | null, longest: Doubles]): void;
  pathStepsBetween(...input: [...Between, shares: Doubles, primal: Doubles, dual: Doubles]): void;
  pathBlend(...input: [...Between, ...Lengths, longest: Doubles]): void;
  pathProducts(...input: [...Along, ...Lengths]): number;
  pathMove(...input: [...Along, ...Lengths]): void;
}

export class NativePath implements PathKernel {
  private readonly handle: number;
  private readonly addon: PathFunctions;
  private readonly measures = new Float64Array(12);
  private readonly longest = new Float64Array(4);
  private readonly primal = new Float64Array(4);
  private readonly dual = new Float64Array(4);

  constructor(
    private readonly session: Session<PathFunctions>,
    { matrix, hessian, b, c, lowerBounds, upperBounds, bound }: PathProblem,
  ) {
    const { addon, context } = session;
    const square = matrixArguments(hessian ?? emptyMatrix(matrix.columns, matrix.columns));
    this.addon = addon;
    this.handle = session.adopt(() =>
      addon.createPath(context, ...matrixArguments(matrix), ...square, b, c, lowerBounds, upperBounds, bound),
    );
  }

  private at({ x, y, s, z, rowResidual, boundResidual, columnResidual }: PathPoint): At {
    return [this.handle, x, y, s, z, rowResidual, boundResidual, columnResidual];
  }

  private along(point: PathPoint, { dx, dy, ds, dz }: PathDirection): Along {
    return [...this.at(point), dx, dy, ds, dz];
  }

  evaluate(point: PathPoint): Measures {
    const { measures: out } = this;
    guarded(() => this.addon.pathEvaluate(...this.at(point), out));
    return {
      linear: out[0],
      quadratic: out[1],
      dual: out[2],
      products: out[3],
      squaresX: out[4],
      squaresY: out[5],
      squaresZ: out[6],
      rowError: out[7],
      boundError: out[8],
      columnError: out[9],
      largestX: out[10],
      largestCurve: out[11],
    };
  }

  weigh(point: PathPoint, curvature: Doubles, { rho, mu, reach, scale }: Weights, inverseTheta: Doubles): void {
    this.addon.pathWeigh(...this.at(point), curvature, rho, mu, reach, scale, inverseTheta);
  }

  aimAtZero(point: PathPoint, { target, f }: Aim): void {
    this.addon.pathAimAtZero(...this.at(point), target, f);
  }

  aimAtCentre(point: PathPoint, direction: PathDirection, mu: number, { target, f }: Aim): void {
    this.addon.pathAimAtCentre(...this.along(point, direction), mu, target, f);
  }

  aimAtRange(point: PathPoint, direction: PathDirection, steps: Steps, low: number, high: number, aim: Aim): void {
    this.addon.pathAimAtRange(...this.along(point, direction), steps.primal, steps.dual, low, high, aim.target, aim.f);
  }

  expand(point: PathPoint, direction: PathDirection, target: Doubles, shift?: Doubles): LongestSteps {
    this.addon.pathExpand(...this.along(point, direction), target, shift ?? null, this.longest);
    return this.longestSteps();
  }

  stepsBetween(point: PathPoint, from: PathDirection, { dx, dy, ds, dz }: PathDirection, shares: Doubles): Steps[] {
    const { primal, dual } = this;
    this.addon.pathStepsBetween(...this.along(point, from), dx, dy, ds, dz, shares, primal, dual);
    return [0, 1, 2, 3].map((k) => ({ primal: primal[k], dual: dual[k] }));
  }

  blend(point: PathPoint, from: PathDirection, { dx, dy, ds, dz }: PathDirection, shares: Steps): LongestSteps {
    this.addon.pathBlend(...this.along(point, from), dx, dy, ds, dz, shares.primal, shares.dual, this.longest);
    return this.longestSteps();
  }

  private longestSteps(): LongestSteps {
    const { longest } = this;
    return { primal: longest[0], dual: longest[1], primalBlock: longest[2] | 0, dualBlock: longest[3] | 0 };
  }

  products(point: PathPoint, direction: PathDirection, { primal, dual }: Steps): number {
    return this.addon.pathProducts(...this.along(point, direction), primal, dual);
  }

  move(point: PathPoint, direction: PathDirection, { primal, dual }: Steps): void {
    this.addon.pathMove(...this.along(point, direction), primal, dual);
  }

  release(): void {
    this.session.release(this.handle);
  }
}
