import type { Run } from "../context/run.js";
import type { Candidate } from "../ipm/referee.js";
import type { Problem } from "../model/problem.js";
import type { Reduced } from "../presolve/presolved.js";
import { AT_LOWER, BASIC, type Basis, type Outcome } from "../run/outcome.js";
import { crossover } from "../simplex/crossover.js";
import { solveSimplex } from "../simplex/solve-simplex.js";
import { reduceUnlessTiny } from "./reduce.js";

/** The basis of the reduced problem in the original's rows and columns; those that presolve removed get `ofRows`. */
function widened(basis: Basis, reduced: Reduced, { matrix }: Problem, ofRows: number): Basis {
  const columns = new Uint8Array(matrix.columns).fill(AT_LOWER);
  const rows = new Uint8Array(matrix.rows).fill(ofRows);
  for (let j = 0; j < basis.columns.length; j++) columns[reduced.columns[j]] = basis.columns[j];
  for (let i = 0; i < basis.rows.length; i++) rows[reduced.rows[i]] = basis.rows[i];
  return { columns, rows };
}

function basicVariables({ columns, rows }: Basis): Int32Array {
  const variables: number[] = [];
  for (let j = 0; j < columns.length; j++) if (columns[j] === BASIC) variables.push(j);
  for (let i = 0; i < rows.length; i++) if (rows[i] === BASIC) variables.push(columns.length + i);
  return Int32Array.from(variables);
}

/**
 * The simplex method. Presolve keeps no basis and no ray, so the last steps are taken on the problem as given.
 * @param start a basis to go on from, without presolve
 */
export function solveBySimplex(problem: Problem, run: Run, start?: Basis): Outcome {
  const reduced = start ? undefined : reduceUnlessTiny(problem, run);
  run.report({ kind: "stage", stage: "simplex" });
  if (reduced?.status !== "reduced" || reduced.problem === problem) return solveSimplex(problem, run, start);
  const { status, message, x, y, basis } = solveSimplex(reduced.problem, run);
  if (status === "infeasible" || status === "unbounded" || status === "inaccurate") {
    return solveSimplex(problem, run, basis && widened(basis, reduced, problem, BASIC));
  }
  if (!x || !y || !basis) return { status, message };
  const point = reduced.restore({ x, y });
  if (status !== "optimal") return { status, message, ...point, basis: widened(basis, reduced, problem, BASIC) };
  return crossover(problem, point, run, basicVariables(widened(basis, reduced, problem, AT_LOWER)));
}

/** The vertex near a point, or nothing if rounding errors prevent it. A stop keeps the point, which is the better one. */
export function vertexNear(problem: Problem, { x, y, likelyBasic }: Candidate, run: Run): Outcome | undefined {
  run.report({ kind: "stage", stage: "crossover" });
  const vertex = crossover(problem, { x, y }, run, likelyBasic);
  if (vertex.status === "optimal" || vertex.ray) return vertex;
  return vertex.status === "inaccurate" ? undefined : { status: vertex.status, message: vertex.message, x, y };
}

/** The vertex that goes with an interior point outcome. */
export function toVertex(problem: Problem, interior: Outcome, run: Run): Outcome {
  const { x, y, likelyBasic } = interior;
  if (interior.status !== "optimal" || interior.basis || !x || !y) return interior;
  const vertex = vertexNear(problem, { x, y, likelyBasic }, run);
  if (vertex) return vertex;
  run.report({ kind: "note", text: "crossover ran into rounding errors; trying the simplex method from the start" });
  return solveBySimplex(problem, run);
}
