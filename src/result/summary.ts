import { PROMISED_ACCURACY } from "../check/residuals.js";
import { printable } from "../model/input-error.js";
import type { Sizes } from "../run/folding.js";
import { conflictingBounds, heaviestFirst } from "./conflict.js";
import type { Conflict, NamedBound, Relaxation } from "./findings.js";
import { formatNumber, plural } from "./log.js";
import type { Summary } from "./result-data.js";
import type { Result } from "./result.js";

/** How many constraints or variables the summary names. */
const MOST_NAMED = 8;

export type Fact = readonly [label: string, text: string];

/** What a person wants to know of a result. */
export function factsOf(result: Result, conflicting = conflictingBounds(result)): Fact[] {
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
  if (result.status === "infeasible") facts.push(...infeasibilityFacts(result, conflicting));
  if (result.status === "unbounded") facts.push(...directionFacts(result));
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

function directionFacts({ ray, model }: Result): Fact[] {
  if (!ray) return [];
  const step = (j: number): string => `${model.columns.all()[j]} ${ray[j] > 0 ? "+" : ""}${formatNumber(ray[j])}`;
  return [["Direction", few(heaviestFirst(ray), step)]];
}

function infeasibilityFacts({ conflict, relaxation }: Result, conflicting: readonly NamedBound[] | null): Fact[] {
  const facts: Fact[] = [];
  const [rows, columns] = ["constraint", "variable"].map((of) => conflicting?.filter(({ kind }) => kind === of) ?? []);
  if (rows.length > 0) facts.push(["Conflict", fewOfEachFamily(rows)]);
  if (columns.length > 0) facts.push([rows.length > 0 ? "With bounds" : "Conflict", fewOfEachFamily(columns)]);
  if (!conflict)
    return [...facts, ["Hint", "the option explain finds an irreducible conflict and the least relaxation"]];
  facts.push(["Irreducible", irreducibility(conflict)]);
  if (!relaxation) return facts;
  const changes = few(relaxation.changes, (change) => `${inequality(change)} to ${formatNumber(change.relaxed)}`);
  return [...facts, ["Relaxation", `${changes} (${totalOf(relaxation)})`]];
}

export function inequality({ name, side, bound }: NamedBound): string {
  return `${name} ${side === "upper" ? "<=" : ">="} ${formatNumber(bound)}`;
}

export function irreducibility({ members, irreducible, message }: Conflict): string {
  if (!irreducible) return `not proven, since ${message}`;
  return members.length === 1
    ? "yes"
    : `yes: without any one of these ${plural(members.length, "bound")}, the rest can hold`;
}

export function totalOf({ total, least }: Relaxation): string {
  return `${formatNumber(total)} in all, ${least ? "the least possible" : "the least found within the limits"}`;
}

/** Sixty rows of one family must not hide another, so a long list is told by the words that its names start with. */
function fewOfEachFamily(bounds: readonly NamedBound[]): string {
  if (bounds.length <= MOST_NAMED) return few(bounds, inequality);
  const families = new Map<string, NamedBound[]>();
  for (const bound of bounds) {
    const word = bound.name.replace(/[\d([].*/s, "");
    if (!families.get(word)?.push(bound)) families.set(word, [bound]);
  }
  const shown = [...families.values()].slice(0, MOST_NAMED);
  const parts = shown.map(
    ([first, ...rest]) => inequality(first) + (rest.length > 0 ? ` and ${rest.length} like it` : ""),
  );
  const others = bounds.length - shown.flat().length;
  return parts.join(", ") + (others > 0 ? `, and ${others} more` : "");
}

function few<T>(items: readonly T[], describe: (item: T) => string): string {
  const named = items.slice(0, MOST_NAMED).map(describe).join(", ");
  return items.length > MOST_NAMED ? `${named}, and ${items.length - MOST_NAMED} more` : named;
}
