import { InputError } from "../model/input-error.js";
import {
  checkOptions,
  integers,
  number,
  type Option,
  type OptionTable,
  OUTPUT_OPTIONS,
  READ_OPTIONS,
  type ReadOptions,
  type Settings,
  settingsOf,
  SOLVER_OPTIONS,
} from "../run/options.js";

export interface QueryOptions extends Partial<Settings>, Pick<ReadOptions, "format"> {
  readonly solution?: boolean;
}

export type Ceilings = Partial<Pick<Settings, "timeLimit" | "memoryLimit" | "threads">>;

/** All that a request may set. No option here names a file. */
export const QUERY_OPTIONS: OptionTable = {
  ...SOLVER_OPTIONS,
  format: READ_OPTIONS.format,
  solution: { ...OUTPUT_OPTIONS.solution, default: true },
};

/** What a request says of itself rather than of its solves. */
export interface RequestOptions {
  readonly deadline?: number;
  readonly changes?: boolean;
  readonly priority?: number;
}

const deadline: Option = { ...SOLVER_OPTIONS.timeLimit, help: "the seconds until the answer, waiting included" };
export const MOST_PRIORITY = 100;
const MOST_WAIT_SECONDS = 60;

/** Each route's own options. */
export const ROUTE_OPTIONS = {
  solve: { deadline },
  batch: {
    deadline,
    changes: { ...SOLVER_OPTIONS.relax, help: "the first line is a model, and the others change it" },
  },
  jobs: { deadline, priority: number(0, integers(-MOST_PRIORITY, MOST_PRIORITY), "a higher one is started sooner") },
  job: {
    wait: number(
      0,
      [`a number from 0 to ${MOST_WAIT_SECONDS}`, (v) => v >= 0 && v <= MOST_WAIT_SECONDS],
      "answer when the job has ended, or after this many seconds",
    ),
  },
} satisfies Record<string, OptionTable>;

/** A client sends few different queries, and parsing one costs a tenth of a small request. */
const MOST_REMEMBERED = 100;

/** Returns the parser of a route's requests. */
export function queryParser(
  own: OptionTable,
  ceilings: Ceilings,
): (request: { url: string; query: unknown }) => RequestOptions & { readonly options: QueryOptions } {
  const table = { ...QUERY_OPTIONS, ...own };
  const remembered = new Map<string, RequestOptions & { readonly options: QueryOptions }>();
  return ({ url, query }) => {
    const known = remembered.get(url);
    if (known) return known;
    const { deadline, changes, priority, ...options } = optionsOfQuery(
      query as object,
      ceilings,
      table,
    ) as RequestOptions;
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    const parsed = { deadline, changes, priority, options };
    remembered.set(url, parsed);
    return parsed;
  };
}

/** The time by `Date.now` of a deadline that starts now. */
export function deadlineOf({ deadline = Infinity }: RequestOptions): number | undefined {
  return deadline < Infinity ? Date.now() + 1000 * deadline : undefined;
}

/** The checked values of a parsed query string. */
export function valuesOf(query: object, table: OptionTable): Record<string, unknown> {
  const given = Object.fromEntries(Object.entries(query).map(([name, text]) => [name, valueOf(name, text, table)]));
  checkOptions(given, table);
  return given;
}

/** The options in a parsed query string. A ceiling is also its option's default. */
export function optionsOfQuery(query: object, ceilings: Ceilings, table = QUERY_OPTIONS): QueryOptions {
  const given = valuesOf(query, table);
  if (given.threads === 0) delete given.threads;
  for (const [name, ceiling] of Object.entries(ceilings)) {
    const value = (given[name] ??= ceiling) as number;
    if (value > ceiling) throw new InputError(`the option ${name} is at most ${ceiling} on this server, not ${value}`);
  }
  settingsOf(given);
  return given;
}

/** The inverse of `optionsOfQuery`. Unlike JSON's numbers, text can say Infinity. */
export function queryOfOptions(options: QueryOptions): Record<string, string> {
  return Object.fromEntries(Object.entries(options).map(([name, value]) => [name, String(value)]));
}

/** Text that is no value of its option is left as it is, for the check to quote. */
function valueOf(name: string, text: unknown, table: OptionTable): unknown {
  if (Array.isArray(text) && Object.hasOwn(table, name)) {
    throw new InputError(`the option ${name} is given more than once`);
  }
  const { type } = (table[name] as Option | undefined) ?? {};
  if (type === "boolean" && (text === "" || text === "true" || text === "false")) return text !== "false";
  if (type === "number" && String(text).trim() !== "" && !Number.isNaN(Number(text))) return Number(text);
  return text;
}
