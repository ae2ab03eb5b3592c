// Puts what `explain` reports to a solver that shares nothing with ours.
import type { Model, NamedBound, Relaxation } from "../../src/index.js";
import type { Problem } from "../../src/model/problem.js";
import { restricted } from "../../src/model/selection.js";
import type { Oracle } from "./oracle.js";

/** The model with no objective, and with these bounds in place of its own or, if `alone`, of all. */
function withBounds(model: Model, bounds: readonly NamedBound[], alone: boolean): Problem {
  const { problem } = model;
  const copy = (values: Float64Array, none: number) => (alone ? values.map(() => none) : values.slice());
  const variable = { lower: copy(problem.lower, -Infinity), upper: copy(problem.upper, Infinity) };
  const constraint = { lower: copy(problem.rowLower, -Infinity), upper: copy(problem.rowUpper, Infinity) };
  for (const { kind, name, side, bound } of bounds) {
    if (kind === "variable") variable[side][model.columns.find(name)] = bound;
    else constraint[side][model.rows.find(name)] = bound;
  }
  const cost = problem.cost.map(() => 0);
  return { ...problem, ...variable, rowLower: constraint.lower, rowUpper: constraint.upper, cost, hessian: null };
}

/** What the oracle does not confirm of an irreducible infeasible set. */
export function faultsOfConflict(
  model: Model,
  members: readonly NamedBound[],
  oracle: Oracle,
  ofSet = oracle,
): string[] {
  const rows = new Set(members.flatMap(({ kind, name }) => (kind === "constraint" ? model.rows.find(name) : [])));
  const kept = [[...rows].sort((a, b) => a - b), [...model.problem.cost.keys()]] as const;
  const statusOf = (bounds: readonly NamedBound[], ask = oracle) =>
    ask(restricted(withBounds(model, bounds, true), ...kept)).status;
  const whole = statusOf(members, ofSet);
  const faults = whole === "infeasible" ? [] : [`the set is ${whole}`];
  members.forEach(({ name, side }, k) => {
    const rest = statusOf(members.toSpliced(k, 1));
    if (rest !== "optimal") faults.push(`without the ${side} bound of ${name} it is ${rest}`);
  });
  return faults;
}

export function relaxedProblem(model: Model, { changes }: Relaxation): Problem {
  const bounds = changes.map((change) => ({ ...change, bound: change.relaxed }));
  return withBounds(model, bounds, false);
}
