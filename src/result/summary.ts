import { PROMISED_ACCURACY } from "../check/residuals.js";
import { printable } from "../model/input-error.js";
import type { Names } from "../model/names.js";
import type { Sizes } from "../run/folding.js";
import { conflictOf, heaviestFirst, type Side } from "./conflict.js";
import { formatNumber, plural } from "./log.js";
import type { Summary } from "./result-data.js";
import type { Result } from "./result.js";

/** How many constraints or variables the summary names. */
const MOST_NAMED = 8;

export type Fact = readonly [label: string, text: string];

/** What a person wants to know of a result. */
export function factsOf(result: Result): Fact[] {
  const { status, message, objective, bound, gap, residuals, violation, seconds, engine } = result;
  const facts: Fact[] = [["Status", message === null ? status : `${status}: ${message}`]];
  if (objective !== null) facts.push(["Objective", formatNumber(objective)]);
  if (bound !== null)
    facts.push(["Bound", formatNumber(bound) + (gap === null ? "" : ` (gap ${gap.toExponential(1)})`)]);
  if (residuals) {
    const measured = Object.entries({ ...residuals }).filter((entry): entry is [string, number] => entry[1] !== null);
    facts.push(["Residuals", measured.map(([name, value]) => `${name} ${value.toExponential(1)}`).join(", ")]);
  }
  if (violation && violation.amount > PROMISED_ACCURACY) {
    facts.push(["Violation", `${violation.amount.toExponential(1)} in ${violation.kind} ${violation.name}`]);
  }
  facts.push(...proofFacts(result));
  if (result.folding) facts.push(["Folded", `${sizeOf(result.folding.before)} to ${sizeOf(result.folding.after)}`]);
  if (engine) facts.push(["Work", `${workOf(result)}, on the ${engine} engine`]);
  const parts = (["read", "presolve", "solve"] as const).map((part) => `${part} ${seconds[part].toFixed(3)}`);
  facts.push(["Time", `${seconds.total.toFixed(3)} s (${parts.join(", ")})`]);
  return facts;
}

export function formatFacts(facts: readonly Fact[]): string {
  return facts.map(([label, text]) => `${label.padEnd(12)} ${printable(text)}`).join("\n");
}

function sizeOf({ rows, columns }: Sizes): string {
  return `${plural(rows, "constraint")} and ${plural(columns, "variable")}`;
}

function workOf({ history, phases, dualForm, simplexIterations, nodes }: Summary): string {
  const parts = [
    history.length > 0 &&
      `${plural(history.length, "interior point iteration")}${dualForm ? " on the dual" : ""} (${phases.join(", ")})`,
    simplexIterations > 0 && plural(simplexIterations, "simplex iteration"),
    nodes > 0 && plural(nodes, "node"),
  ];
  return parts.filter(Boolean).join(", ") || "no iterations";
}

function proofFacts(result: Result): Fact[] {
  const { ray, model } = result;
  if (!ray) return [];
  const conflict = conflictOf(result);
  if (!conflict) {
    const step = (j: number): string => `${model.columns.all()[j]} ${ray[j] > 0 ? "+" : ""}${formatNumber(ray[j])}`;
    return [["Direction", few(heaviestFirst(ray), step)]];
  }
  const describe = (names: Names) => (side: Side) =>
    `${names.all()[side.position]} ${side.relation} ${formatNumber(side.bound)}`;
  const facts: Fact[] = [["Conflict", few(conflict.rows, describe(model.rows))]];
  if (conflict.columns.length > 0) facts.push(["With bounds", few(conflict.columns, describe(model.columns))]);
  return facts;
}

function few<T>(items: readonly T[], describe: (item: T) => string): string {
  const named = items.slice(0, MOST_NAMED).map(describe).join(", ");
  return items.length > MOST_NAMED ? `${named}, and ${items.length - MOST_NAMED} more` : named;
}
