import { InputError, show } from "../model/input-error.js";
import type { ModelData } from "../model/model-data.js";
import type { ResultData, Summary } from "../result/result-data.js";
import { DEFAULTS, type Settings } from "../run/options.js";
import { type Control, execute } from "../solve/execute.js";

/** What both packages let a user ask of an integer problem. */
export interface Search {
  /** How far the objective may be from the best, as a fraction of that. */
  readonly tolerance: number;
  readonly milliseconds: number;
  readonly nodes: number;
}

/** Their users expect the optimum itself, to the eight decimals that they are shown. */
const EXACT_GAP = 1e-9;

/** A tolerance is there to save time, so a search that this many nodes finish does not use it. */
const EXACT_NODES = 100;

/** Up to here the simplex method reaches a vertex sooner than the interior point method and crossover do. */
const SIMPLEX_ROWS = 3000;

const BY_SIMPLEX: Settings = { ...DEFAULTS, method: "simplex", threads: 1 };
const BY_ANY_METHOD: Settings = { ...DEFAULTS, crossover: true };

/** Neither package's result has a place for warnings. */
const CONTROL: Control = {
  onProgress(progress) {
    if (progress.kind === "warning") console.warn(`ritzlp: ${progress.text}`);
  },
};

/** An option that is a number, 0 or more, or else absent. */
export function amount(value: unknown, name: string, absent: number): number {
  if (value === undefined || value === null) return absent;
  if (typeof value === "number" && value >= 0) return value;
  if (typeof value === "string" && value.trim() !== "" && Number(value) >= 0) return Number(value);
  throw new InputError(`${name} must be a number, 0 or more, not ${show(value)}`);
}

function isWithin({ objective, bound }: Summary, tolerance: number): boolean {
  return objective !== null && bound !== null && Math.abs(objective - bound) <= tolerance * Math.abs(bound);
}

function withStatus(result: ResultData, status: Summary["status"]): ResultData {
  return { ...result, summary: { ...result.summary, status } };
}

function solveContinuous(model: ModelData): ResultData {
  if (model.problem.matrix.rows <= SIMPLEX_ROWS) {
    const result = execute({ model, settings: BY_SIMPLEX }, CONTROL);
    if (result.summary.status !== "inaccurate") return result;
  }
  return execute({ model, settings: BY_ANY_METHOD }, CONTROL);
}

/** Solves to a vertex. As in both packages, the limits apply to integer problems only. */
export function solveToVertex(model: ModelData, { tolerance, milliseconds, nodes }: Search): ResultData {
  if (!model.problem.integer) return solveContinuous(model);
  let timeLimit = milliseconds / 1000;
  const search = (gap: number, nodeLimit: number): ResultData => {
    const result = execute(
      { model, settings: { ...DEFAULTS, gap, timeLimit, nodeLimit: Math.floor(nodeLimit) } },
      CONTROL,
    );
    timeLimit = Math.max(0, timeLimit - result.summary.seconds.total);
    return result;
  };
  if (tolerance <= EXACT_GAP) return search(EXACT_GAP, nodes);

  let result = search(EXACT_GAP, Math.min(nodes, EXACT_NODES));
  if (result.summary.status !== "iteration-limit" && result.summary.status !== "time-limit") return result;
  // Our gap is relative to 1 + |objective|, which can be too lenient for a small objective.
  for (const gap of [1 - 1 / (1 + tolerance), EXACT_GAP]) {
    if (isWithin(result.summary, tolerance)) break;
    const next = search(gap, nodes);
    if (next.summary.status === "infeasible") return next;
    result = next.x ? next : withStatus(result, next.summary.status);
    if (next.summary.status !== "optimal" || gap === EXACT_GAP) return result;
  }
  return withStatus(result, "optimal");
}

/** To the nearest multiple of `precision`, or rather of the nearest whole fraction. Zero is positive. */
export function rounded(value: number, precision: number): number {
  const parts = Math.round(1 / precision);
  const scaled = Math.round(value * parts);
  return (parts > 0 && Number.isSafeInteger(scaled) ? scaled / parts : value) + 0;
}

/** A column's value as both packages report it. */
export function valueAt({ problem }: ModelData, x: Float64Array, column: number, precision: number): number {
  if (Math.abs(x[column]) <= precision && !problem.integer?.[column]) return 0;
  return rounded(x[column], problem.integer?.[column] ? 1 : precision);
}
