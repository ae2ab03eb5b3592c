import { addScaled, largestMagnitude } from "../model/dense.js";
import { fixedRegularization, type NewtonSolver } from "../newton/newton-solver.js";
import type { Iterate } from "./iterate.js";

/** The least-squares problems only give a guess, so a few digits do. */
const ACCURACY = 1e-4;
/** The controlled factor may leave this multiple of that, since each further digit costs Krylov iterations. */
const KRYLOV_SLACK = 20;
const LEAST_SQUARES_DELTA = 1e-8;
/** A bound this many times farther than the largest value says nothing about the scale of the solution. */
const FAR = 1e6;
/** If the rows explain all but this share of the costs, the reduced costs are too small to start from. */
const LEAST_REDUCED_COST = 0.05;

/** Mehrotra's starting point: the least-squares solutions of the feasibility equations, moved into the interior. */
export function start(point: Iterate, solver: NewtonSolver, curvature: Float64Array): void {
  const { form, x, y } = point;
  const { rows, columns } = form.matrix;
  const inverseTheta = curvature.map((q) => 1 + q);
  solver.update({ inverseTheta, regularization: fixedRegularization(LEAST_SQUARES_DELTA), gapReduction: 1 });
  const step = { dx: new Float64Array(columns), dy: new Float64Array(rows) };
  const solve = (f: Float64Array, g: Float64Array): void => {
    const tolerance = ACCURACY * (Math.max(largestMagnitude(f), largestMagnitude(g)) || 1);
    step.dy.fill(0);
    solver.solve(
      f,
      g,
      { row: tolerance, krylovRow: KRYLOV_SLACK * tolerance, column: tolerance, shift: tolerance },
      step,
    );
  };

  moveToBounds(point);
  point.evaluate();
  solve(new Float64Array(columns), point.rowResidual);
  addScaled(1, step.dx, x);

  // With no multipliers yet, this is the objective's gradient.
  point.evaluate();
  const gradient = point.columnResidual;
  solve(gradient, new Float64Array(rows));
  // A curved objective has a scale of its own, which this step towards its minimizer finds.
  if (form.hessian) addScaled(1, step.dx, x);
  const reducedCosts = step.dx;
  for (let j = 0; j < columns; j++) reducedCosts[j] *= -inverseTheta[j];
  const blend =
    largestMagnitude(reducedCosts) < LEAST_REDUCED_COST * largestMagnitude(gradient) ? LEAST_REDUCED_COST : 0;
  if (blend > 0) addScaled(blend, gradient, reducedCosts);
  addScaled(1 - blend, step.dy, y);

  moveInside(point, reducedCosts);
  point.evaluate();
}

/** From zero to the nearest point within the bounds. */
function moveToBounds({ form: { bound, lowerBounds, upperBounds }, x }: Iterate): void {
  for (let j = 0; j < lowerBounds; j++) {
    if (bound[j] > 0) x[j] = bound[j];
    else if (j < upperBounds && bound[lowerBounds + j] < 0) x[j] = bound[lowerBounds + j];
  }
}

function moveInside({ form, x, s, z }: Iterate, reducedCosts: Float64Array): void {
  const { bound, lowerBounds, upperBounds } = form;
  let primalShift = 0;
  let dualShift = 0;
  const far = FAR * (1 + largestMagnitude(x));
  for (let k = 0; k < s.length; k++) {
    const j = k < lowerBounds ? k : k - lowerBounds;
    const sign = k < lowerBounds ? 1 : -1;
    s[k] = sign * (x[j] - bound[k]);
    if (s[k] > far) continue;
    const boxed = j < upperBounds && bound[lowerBounds + j] - bound[j] <= far;
    z[k] = sign * reducedCosts[j] * (boxed ? 0.5 : 1);
    primalShift = Math.max(primalShift, -1.5 * s[k]);
    dualShift = Math.max(dualShift, -1.5 * z[k]);
  }
  primalShift += 1;
  dualShift += 1;

  let products = 0;
  let slacks = 0;
  let multipliers = 0;
  let near = 0;
  for (let k = 0; k < s.length; k++) {
    if (s[k] > far) continue;
    products += (s[k] + primalShift) * (z[k] + dualShift);
    slacks += s[k] + primalShift;
    multipliers += z[k] + dualShift;
    near++;
  }
  const mu = near > 0 ? (2 * products) / near : far * (1 + largestMagnitude(reducedCosts));
  for (let k = 0; k < s.length; k++) {
    if (s[k] > far) {
      z[k] = mu / s[k];
    } else {
      s[k] += primalShift + products / (2 * multipliers);
      z[k] += dualShift + products / (2 * slacks);
    }
  }
}
