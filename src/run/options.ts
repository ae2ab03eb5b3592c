import { InputError, show } from "../model/input-error.js";
import { checkObject, suggestion } from "../model/validate.js";

/** What the algorithms read: every option, validated and with its default filled in. */
export interface Settings {
  /** The algorithm. `auto` picks by the model's estimated cost. @defaultValue `"auto"` */
  readonly method: "auto" | "direct" | "hybrid" | "minres" | "simplex";
  /** The Krylov method of `hybrid`. @defaultValue `"cg"` */
  readonly krylov: "cg" | "cgne" | "cgnr";
  /**
   * When `hybrid` raises `eta`, and when it leaves the controlled Cholesky factor for the splitting preconditioner.
   * `cost` goes by predicted operation counts, `ritz` by the estimated condition number, and `velazco`, `velazco5` and
   * `bocanegra` by the number of Krylov iterations.
   * @defaultValue `"cost"`
   */
  readonly switchRule: "cost" | "ritz" | "velazco" | "bocanegra" | "velazco5";
  /**
   * `theses` runs the hybrid method as its theses did, for comparisons: the first independent columns as the basis, a
   * Krylov tolerance of 1e-8, and a first `eta` of `−nnz(AΘAᵀ)/m` in place of the option's. It is much slower.
   * @defaultValue `"tuned"`
   */
  readonly preset: "tuned" | "theses";
  /** `auto` is `native` if the addon loads, and otherwise `typescript`, with a warning. @defaultValue `"auto"` */
  readonly engine: "auto" | "native" | "typescript";
  /** End at a vertex, with a basis. @defaultValue `false` */
  readonly crossover: boolean;
  /** Reduce the model before solving it. @defaultValue `true` */
  readonly presolve: boolean;
  /**
   * Merge the variables, and the constraints, that a continuous model treats alike, so that the interior point method
   * solves a smaller one. It is a part of presolve, and off without it.
   * @defaultValue `true`
   */
  readonly folding: boolean;
  /** Ignore integrality. @defaultValue `false` */
  readonly relax: boolean;
  /**
   * If the model is infeasible, say why: the result gets a `conflict`, an irreducible set of constraints and bounds that
   * cannot all hold, and a `relaxation`, the least changes of bounds that make it feasible. This takes further solves.
   * @defaultValue `false`
   */
  readonly explain: boolean;
  /**
   * The seconds that `explain` may take, within `timeLimit`. What it has by then is still true, and says that it may
   * not be the smallest.
   * @defaultValue `30`
   */
  readonly explainTimeLimit: number;
  /**
   * Give the result the range of each cost and each bound over which its basis stays optimal. This implies `crossover`,
   * and needs a linear model with no integer variables.
   * @defaultValue `false`
   */
  readonly sensitivity: boolean;
  /** The relative residuals and gap to aim for. @defaultValue `1e-8` */
  readonly tolerance: number;
  /** In seconds. @defaultValue `Infinity` */
  readonly timeLimit: number;
  /** In MiB, for the model and what the solve allocates. @defaultValue `Infinity` */
  readonly memoryLimit: number;
  /** @defaultValue `Infinity` */
  readonly iterationLimit: number;
  /** The most nodes of branch and bound. @defaultValue `Infinity` */
  readonly nodeLimit: number;
  /** The relative gap at which an integer model counts as solved. @defaultValue `1e-6` */
  readonly gap: number;
  /**
   * How many of an integer model's best points to find, for `result.points`. No two have the same integers. Above 1 the
   * search goes without presolve, and takes longer.
   * @defaultValue `1`
   */
  readonly bestPoints: number;
  /** 0 is every core. @defaultValue `0` */
  readonly threads: number;
  /**
   * The entries that each column of the first controlled Cholesky factor keeps beyond those of the normal matrix; may
   * be negative. More entries take more memory and fewer Krylov iterations. To go above 20, raise `etaMax` too.
   * @defaultValue `5`
   */
  readonly eta: number;
  /**
   * The cap on `eta`, at the start and after any raise, under every rule but `ritz`, which has none.
   * @defaultValue `20`
   */
  readonly etaMax: number;
  /** The condition number at which the `ritz` rule raises `eta`. @defaultValue `1e5` */
  readonly ritzRaise: number;
  /** The condition number at which the `ritz` rule switches to splitting. @defaultValue `5e5` */
  readonly ritzSwitch: number;
  /** A parameter of the double splitting of `minres`; not 0. @defaultValue `1` */
  readonly alpha: number;
  /** A parameter of the double splitting of `minres`; not 0. @defaultValue `0.5` */
  readonly beta: number;
  /** A parameter of the double splitting of `minres`; not `-alpha * beta`. @defaultValue `1e-4` */
  readonly gamma: number;
}

/** What a solve writes. */
export interface OutputOptions {
  /** Print the result to standard output as one line of JSON. @defaultValue `false` */
  readonly json?: boolean;
  /** Put the names, values, duals and ray into the result's JSON. @defaultValue `false` */
  readonly solution?: boolean;
  /** `false` prints the log to standard error, as the command does. @defaultValue `true` */
  readonly quiet?: boolean;
  /** Write a report of the solve to this HTML file. */
  readonly report?: string;
  /** Write the solution to this file, which ends in `.json` or `.csv`. */
  readonly solutionFile?: string;
}

export interface ReadOptions {
  /** `auto` tells the format by the content. @defaultValue `"auto"` */
  readonly format?: "auto" | "mps" | "lp" | "json";
  /** The largest input in MiB, also after decompression. @defaultValue `1024` */
  readonly inputLimit?: number;
}

export interface Option {
  readonly type: "boolean" | "choice" | "number" | "path";
  readonly default: unknown;
  readonly help: string;
  /** The valid values, in words. */
  readonly range: string;
  /** What the command's help calls the value. */
  readonly unit?: string;
  readonly choices?: readonly string[];
  accepts(value: unknown): boolean;
}

export type OptionTable = Readonly<Record<string, Option>>;

function flag(help: string, initial = false): Option {
  return { type: "boolean", default: initial, help, range: "true or false", accepts: (v) => typeof v === "boolean" };
}

/** The first choice is the default. */
export function choice(choices: readonly string[], help: string): Option {
  const accepts = (value: unknown): boolean => choices.includes(value as string);
  return { type: "choice", default: choices[0], help, range: `one of ${choices.join(", ")}`, choices, accepts };
}

function path(ending: RegExp, range: string, help: string): Option {
  const accepts = (value: unknown): boolean => typeof value === "string" && ending.test(value);
  return { type: "path", default: undefined, help, range, unit: "file", accepts };
}

type Range = readonly [words: string, holds: (value: number) => boolean];

export function number(initial: number, [range, holds]: Range, help: string, unit = "number"): Option {
  return { type: "number", default: initial, help, range, unit, accepts: (v) => typeof v === "number" && holds(v) };
}

export function integers(least: number, most: number): Range {
  return [`an integer from ${least} to ${most}`, (v) => Number.isInteger(v) && v >= least && v <= most];
}

export const NOT_NEGATIVE: Range = ["a number, 0 or more", (v) => v >= 0];
const POSITIVE: Range = ["a number above 0", (v) => v > 0];
const COUNT: Range = ["an integer, 0 or more", (v) => v >= 0 && Math.floor(v) === v];
const CONDITION: Range = ["a number, 1 or more", (v) => v >= 1];
const FINITE: Range = ["a finite number", Number.isFinite];
const NONZERO: Range = ["a finite number other than 0", (v) => Number.isFinite(v) && v !== 0];
const TOLERANCE: Range = ["a number from 1e-15 to 0.1", (v) => v >= 1e-15 && v <= 0.1];
const FILL = integers(-1_000_000_000, 1_000_000_000);

export const SOLVER_OPTIONS: Record<keyof Settings, Option> = {
  method: choice(["auto", "direct", "hybrid", "minres", "simplex"], "the algorithm; auto picks by estimated cost"),
  krylov: choice(["cg", "cgne", "cgnr"], "the Krylov method of hybrid"),
  switchRule: choice(["cost", "ritz", "velazco", "bocanegra", "velazco5"], "when hybrid changes its preconditioner"),
  preset: choice(["tuned", "theses"], "the settings of hybrid: ours, or those of its theses"),
  engine: choice(["auto", "native", "typescript"], "the kernels; auto is native if the addon loads"),
  crossover: flag("end at a vertex, with a basis"),
  presolve: flag("reduce the model before solving it", true),
  folding: flag("in presolve, merge what a symmetric model treats alike", true),
  relax: flag("ignore integrality"),
  explain: flag("if infeasible, find an irreducible conflict and the least relaxation"),
  explainTimeLimit: number(30, NOT_NEGATIVE, "stop explaining after this many seconds", "seconds"),
  sensitivity: flag("find the range of each cost and bound over which the basis stays optimal"),
  tolerance: number(1e-8, TOLERANCE, "the relative residuals and gap to aim for"),
  timeLimit: number(Infinity, NOT_NEGATIVE, "stop after this many seconds", "seconds"),
  memoryLimit: number(Infinity, POSITIVE, "stop rather than use more than this many MiB", "MiB"),
  iterationLimit: number(Infinity, COUNT, "stop after this many iterations", "count"),
  nodeLimit: number(Infinity, COUNT, "stop after this many nodes of branch and bound", "count"),
  gap: number(1e-6, NOT_NEGATIVE, "the relative gap at which an integer model counts as solved"),
  bestPoints: number(1, integers(1, 1000), "find this many of an integer model's best points", "count"),
  threads: number(0, integers(0, 1024), "the most threads to use; 0 is every core", "count"),
  eta: number(5, FILL, "the extra entries a column with which the controlled factor starts", "count"),
  etaMax: number(20, FILL, "the cap on eta, under every switch rule but ritz", "count"),
  ritzRaise: number(1e5, CONDITION, "the condition number at which the ritz rule raises eta"),
  ritzSwitch: number(5e5, CONDITION, "the condition number at which the ritz rule switches to splitting"),
  alpha: number(1, NONZERO, "α of the double splitting of minres"),
  beta: number(0.5, NONZERO, "β of the double splitting of minres"),
  gamma: number(1e-4, FINITE, "γ of the double splitting of minres, other than −αβ"),
};

export const OUTPUT_OPTIONS: Record<keyof OutputOptions, Option> = {
  json: flag("print the result as one line of JSON"),
  solution: flag("put the names, values, duals and ray into the output"),
  quiet: flag("print no log"),
  report: path(/\.html?$/i, "a path ending in .html", "write a report of the solve as one HTML file"),
  solutionFile: path(/\.(json|csv)$/i, "a path ending in .json or .csv", "write the solution as JSON or CSV"),
};

export const READ_OPTIONS: Record<keyof ReadOptions, Option> = {
  format: choice(["auto", "mps", "lp", "json"], "the input's format; auto tells it by the content"),
  inputLimit: number(1024, POSITIVE, "refuse an input of more MiB than this, also after decompression", "MiB"),
};

export const MIB = 2 ** 20;

export function defaultsOf<Values>(table: Record<keyof Values, Option>): Values {
  return Object.fromEntries(Object.entries<Option>(table).map(([name, option]) => [name, option.default])) as Values;
}

export const DEFAULTS = defaultsOf<Settings>(SOLVER_OPTIONS);
export const READ_DEFAULTS = defaultsOf<Required<ReadOptions>>(READ_OPTIONS);

function checkValue(name: string, option: Option, value: unknown): void {
  if (option.accepts(value)) return;
  const hint = option.choices && typeof value === "string" ? suggestion(value, option.choices) : "";
  throw new InputError(`${name} must be ${option.range}, not ${show(value)}${hint}`);
}

/** Refuses an option that is in neither `table` nor `others`, and a value out of range. `undefined` is the default. */
export function checkOptions(options: unknown, table: OptionTable, others: readonly string[] = []): void {
  checkObject(options, () => "the options");
  for (const name in options) {
    if (Object.hasOwn(table, name)) {
      if (options[name] !== undefined) checkValue(`the option ${name}`, table[name], options[name]);
    } else if (!others.includes(name)) {
      throw new InputError(`unknown option ${show(name)}${suggestion(name, [...Object.keys(table), ...others])}`);
    }
  }
}

/** Those of `options` that `defaults` has, and the defaults for the rest. */
export function withDefaults<Values extends object>(defaults: Values, options: Partial<Values>): Values {
  let values = defaults;
  for (const name in options) {
    if (options[name] === undefined || !Object.hasOwn(defaults, name)) continue;
    if (values === defaults) values = { ...defaults };
    values[name] = options[name];
  }
  return values;
}

/** The settings among options that have passed `checkOptions`. */
export function settingsOf(options: Partial<Settings>): Settings {
  const settings = withDefaults(DEFAULTS, options);
  if (settings.gamma === -settings.alpha * settings.beta) {
    throw new InputError(`the option gamma must not be -alpha * beta, which is ${settings.gamma}`);
  }
  return settings;
}
