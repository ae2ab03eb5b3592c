import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { removeDependentRows } from "../presolve/dependent-rows.js";
import { presolve } from "../presolve/presolve.js";
import { type Presolved, type Reduced, unreduced } from "../presolve/presolved.js";

/** With no more entries than this, the simplex method is done sooner than presolve. */
const TINY = 12;

/** Presolves if the settings ask for it, and tallies the time and the sizes left. */
export function reduce(problem: Problem, run: Run, fullRowRank = false): Presolved {
  const began = performance.now();
  try {
    if (run.settings.presolve) run.report({ kind: "stage", stage: "presolve" });
    let presolved = run.settings.presolve ? presolve(problem, run) : unreduced(problem);
    if (fullRowRank && presolved.status === "reduced") presolved = withoutDependentRows(presolved, run);
    if (presolved.status === "reduced") {
      const { rows, columns, index } = presolved.problem.matrix;
      Object.assign(run.tally.presolve, { rows, columns, nonzeros: index.length });
    }
    return presolved;
  } finally {
    run.tally.presolveSeconds += (performance.now() - began) / 1000;
  }
}

export function reduceUnlessTiny(problem: Problem, run: Run): Presolved {
  const { index, rows, columns } = problem.matrix;
  return Math.max(index.length, rows, columns) <= TINY ? unreduced(problem) : reduce(problem, run);
}

function withoutDependentRows(first: Reduced, run: Run): Presolved {
  run.tally.presolve.dependentRows = 0;
  const second = removeDependentRows(first.problem, run);
  if (second.status !== "reduced") return second;
  const rows = second.rows.map((row) => first.rows[row]);
  return { ...first, problem: second.problem, rows, restore: (point) => first.restore(second.restore(point)) };
}
