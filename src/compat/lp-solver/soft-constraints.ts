import type { ModelData } from "../../model/model-data.js";
import type { Problem } from "../../model/problem.js";
import { Triplets } from "../../model/triplets.js";
import { objectiveAt } from "../../check/residuals.js";
import { type Search, solveToVertex } from "../solving.js";
import type { Violation } from "./tabulate.js";

/** How far an objective that has had its turn may slip: its rounding error, and nothing that a result would show. */
const SLIP = 1e-13;

/** The cost of the weighted violations of one priority. They are the last columns. */
export function violationCost(columns: number, violations: readonly Violation[], level: number): Float64Array {
  const cost = new Float64Array(columns);
  cost.set(
    violations.map(({ weight, priority }) => (priority === level ? weight : 0)),
    columns - violations.length,
  );
  return cost;
}

/** The priorities in use, the most urgent first. */
export function prioritiesOf(violations: readonly Violation[]): number[] {
  return [...new Set(violations.map(({ priority }) => priority))].sort((a, b) => a - b);
}

/** With one more row, which holds the present objective at its value at `x`. */
function holdingObjective(problem: Problem, x: Float64Array): Problem {
  const { rows, columns } = problem.matrix;
  const entries = new Triplets();
  entries.addMatrix(problem.matrix);
  problem.cost.forEach((cost, column) => entries.add(rows, column, cost));
  const level = objectiveAt(problem, x);
  return {
    ...problem,
    matrix: entries.compress(rows + 1, columns),
    rowLower: Float64Array.from([...problem.rowLower, -Infinity]),
    rowUpper: Float64Array.from([...problem.rowUpper, level + SLIP * Math.abs(level)]),
  };
}

/** Among the points as good as `optimum`, one with the least violation, priority by priority. */
export function leastViolating(
  model: ModelData,
  optimum: Float64Array,
  violations: readonly Violation[],
  search: Search,
): Float64Array {
  let { problem } = model;
  let { milliseconds } = search;
  let best = optimum;
  for (const level of prioritiesOf(violations)) {
    problem = { ...holdingObjective(problem, best), cost: violationCost(best.length, violations, level) };
    const { summary, x } = solveToVertex({ ...model, sense: "minimize", problem }, { ...search, milliseconds });
    if (summary.status === "time-limit") return x && objectiveAt(problem, x) < objectiveAt(problem, best) ? x : best;
    if (summary.status !== "optimal" || !x)
      throw new Error(`the soft constraints were not settled: ${summary.message}`);
    milliseconds = Math.max(0, milliseconds - 1000 * summary.seconds.total);
    best = x;
  }
  return best;
}
