import type { PathProblem } from "../../src/engine/path.js";
import { vector } from "./linear-algebra.js";
import { randomSystem, type Shape } from "./newton-system.js";
import type { Random } from "./random.js";

/** A problem with boxed, one-sided and free columns, a point inside its bounds, a direction and an aim. */
export function randomPath(random: Random, shape: Shape) {
  const { matrix, hessian, f: c, g: b } = randomSystem(random, shape);
  const { rows, columns } = matrix;
  const [lowerBounds, upperBounds] = [Math.floor(0.8 * columns), Math.floor(0.3 * columns)];
  const bounds = lowerBounds + upperBounds;
  const signed = (length: number) => vector(length, () => random.uniform(-2, 2));
  const positive = (length: number) => vector(length, () => 10 ** random.uniform(-2, 2));
  const problem: PathProblem = { matrix, hessian, b, c, lowerBounds, upperBounds, bound: signed(bounds) };
  const point = {
    x: signed(columns),
    y: signed(rows),
    s: positive(bounds),
    z: positive(bounds),
    rowResidual: signed(rows),
    boundResidual: signed(bounds),
    columnResidual: signed(columns),
  };
  const direction = { dx: signed(columns), dy: signed(rows), ds: signed(bounds), dz: signed(bounds) };
  return { problem, point, direction, aim: { target: signed(bounds), f: signed(columns) } };
}
