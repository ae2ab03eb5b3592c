import { InputError, show } from "../../model/input-error.js";
import { coefficientOf, intervalOf } from "../table.js";
import { checkShape, isListed, namesVariable, objectivesOf, priorityOf, senseOf } from "./tabulate.js";
import type { ConstraintBound, Model } from "./types.js";

const OBJECTIVE = "_obj";
const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
/** A name runs to a space or an operator. Within brackets, as in `Milk_(1-2%)`, a sign is a part of it. */
const NAME = String.raw`[\p{L}_](?:\([^\s()]*\)|[^\s*+-])*`;
const TERM = new RegExp(String.raw`\s*([+-][\s+-]*)?(?:(${NUMBER})\s*(?:\*\s*)?)?(${NAME})`, "uy");
const SIDE = new RegExp(String.raw`^[+-]?${NUMBER}$`);
const LISTS = { int: "ints", bin: "binaries", unrestricted: "unrestricted" } as const;

class TextReader {
  private opType: "max" | "min" = "min";
  private readonly constraints: Record<string, ConstraintBound> = {};
  private count = 0;
  private readonly variables = new Map<string, Record<string, number>>();
  private readonly lists = new Map<string, string[]>();

  read(statement: string): void {
    const objective = /^(max|min)(?:imi[sz]e)?\s*:/i.exec(statement);
    const list = /^(int|bin|unrestricted)\s+(?=[\p{L}_][^<>=]*$)/iu.exec(statement);
    if (objective) {
      this.opType = objective[1].toLowerCase() as "max" | "min";
      this.readTerms(statement.slice(objective[0].length), OBJECTIVE, statement);
    } else if (list) {
      const field = LISTS[list[1].toLowerCase() as keyof typeof LISTS];
      const words = this.lists.get(field) ?? [];
      for (const word of statement.slice(list[0].length).split(/\s+/)) words.push(word);
      this.lists.set(field, words);
    } else {
      this.readConstraint(statement);
    }
  }

  finish(): Model {
    const { opType, constraints } = this;
    const listed = (words: string[]): [string, 1][] =>
      words.flatMap((word) => this.namesIn(word)).map((name) => [name, 1]);
    const lists = [...this.lists].map(([field, words]) => [field, Object.fromEntries(listed(words))] as const);
    const variables = Object.fromEntries(this.variables);
    return { opType, optimize: OBJECTIVE, constraints, variables, ...Object.fromEntries(lists) };
  }

  /** A comma separates the names in a list, unless it is within the name of a variable. */
  private namesIn(word: string): string[] {
    const whole = [word, word.replace(/,$/, "")].find((name) => this.variables.has(name));
    return whole === undefined ? word.split(",").filter(Boolean) : [whole];
  }

  private readConstraint(statement: string): void {
    const parts = statement.slice(statement.indexOf(":") + 1).split(/(<=?|>=?|=[<>]?)/);
    const side = parts[2]?.replaceAll(/\s/g, "");
    if (parts.length !== 3 || !SIDE.test(side)) {
      throw new InputError(`expected terms, a relation and a number in ${show(statement)}`);
    }
    const name = `__${++this.count}`;
    const relation = parts[1].includes("<") ? "max" : parts[1].includes(">") ? "min" : "equal";
    this.constraints[name] = { [relation]: Number(side) };
    this.readTerms(parts[0], name, statement);
  }

  private readTerms(text: string, attribute: string, statement: string): void {
    const terms = text.trimEnd();
    for (TERM.lastIndex = 0; TERM.lastIndex < terms.length;) {
      const rest = TERM.lastIndex;
      const match = TERM.exec(terms);
      if (!match) throw new InputError(`expected a term at ${show(terms.slice(rest).trim())} in ${show(statement)}`);
      const [, signs = "", size = "1", name] = match;
      const own = this.variables.get(name) ?? {};
      own[attribute] = (own[attribute] ?? 0) + (signs.split("-").length % 2 ? 1 : -1) * Number(size);
      this.variables.set(name, own);
    }
  }
}

/** Statements end at a line's end or a semicolon. */
export function modelFromText(text: string | readonly string[]): Model {
  const reader = new TextReader();
  const whole = typeof text === "string" ? text : text.join("\n");
  for (const statement of whole.replaceAll(/\/\*[^]*?(?:\*\/|$)|\/\/.*/g, " ").split(/[;\n]/)) {
    if (statement.trim() !== "") reader.read(statement.trim());
  }
  return reader.finish();
}

/** The names as the text can hold them, still distinct. */
function textNames(names: readonly string[]): Map<string, string> {
  const taken = new Set<string>();
  return new Map(
    names.map((name, k) => {
      let word = name.replaceAll(/[^\w[\].]+/g, "_").replace(/^(?![A-Za-z_])/, "_");
      while (taken.has(word)) word += `_${k}`;
      taken.add(word);
      return [name, word];
    }),
  );
}

export function textFromModel(model: Model): string {
  checkShape(model);
  const objectives = objectivesOf(model);
  if (objectives.length !== 1) throw new InputError("the text format holds exactly one objective");
  const [[objective, direction]] = objectives;
  const words = textNames(Object.keys(model.variables));
  const totals = new Map<string, string>();
  for (const [name, word] of words) {
    for (const [attribute, value] of Object.entries(model.variables[name] ?? {})) {
      if (attribute !== objective && !Object.hasOwn(model.constraints, attribute)) continue;
      totals.set(attribute, `${totals.get(attribute) ?? ""} ${coefficientOf(value, attribute, name)} ${word}`);
    }
  }
  if (namesVariable(model, objective)) totals.set(objective, ` 1 ${words.get(objective)}`);

  let text = `${senseOf(direction).slice(0, 3)}:${totals.get(objective) ?? ""};\n\n`;
  for (const [name, bounds] of Object.entries(model.constraints)) {
    if (typeof bounds === "string") continue;
    const [lower, upper] = intervalOf(bounds, name);
    if (priorityOf(bounds, name) > 0)
      throw new InputError(`the text format cannot hold the soft constraint ${show(name)}`);
    const total = totals.get(name) ?? "";
    if (lower === upper) text += `${total} = ${lower};\n`;
    if (lower !== upper && lower > -Infinity) text += `${total} >= ${lower};\n`;
    if (lower !== upper && upper < Infinity) text += `${total} <= ${upper};\n`;
  }
  for (const [keyword, field] of Object.entries(LISTS)) {
    const listed = [...words].filter(([name]) => isListed(model[field], name));
    if (listed.length > 0) text += `\n\n${listed.map(([, word]) => `${keyword} ${word};\n`).join("")}`;
  }
  return text;
}
