import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { gather, indicesLeft, scatter, submatrix } from "../model/selection.js";
import { searchDependencies } from "./dependent/search.js";
import { type Presolved, unreduced } from "./presolved.js";

/** Leaves equations of full row rank. The duals of the rows that go are zero. */
export function removeDependentRows(
  problem: Problem,
  run: Pick<Run, "limits" | "engine" | "tally">,
  mostWork = Infinity,
): Presolved {
  const dependencies = searchDependencies(problem, run, "densest", mostWork);
  run.tally.presolve.dependentRows += dependencies.rows.length;
  if (dependencies.inconsistent.length > 0) return { status: "infeasible" };
  const whole = unreduced(problem);
  if (dependencies.rows.length === 0) return whole;
  const gone = new Uint8Array(problem.matrix.rows);
  for (const row of dependencies.rows) gone[row] = 1;
  const rows = indicesLeft(gone);
  return {
    ...whole,
    problem: {
      ...problem,
      rowLower: gather(problem.rowLower, rows),
      rowUpper: gather(problem.rowUpper, rows),
      matrix: submatrix(problem.matrix, rows, whole.columns),
    },
    rows,
    restore: ({ x, y }) => ({ x, y: scatter(y, rows, gone.length) }),
  };
}
