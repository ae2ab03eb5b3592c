import { basename } from "node:path";
import { type Model, readModel, solve, type SolveOptions } from "ritzlp";
import { markdownTable } from "../support/figures.js";
import { profileSvg } from "../support/profile.js";

export type Variants = Record<string, SolveOptions>;

const OURS = { method: "hybrid", folding: false } as const;
export const THESES = { ...OURS, preset: "theses" } as const;

export const RULES: Variants = {
  ritz: { ...THESES, switchRule: "ritz" },
  velazco: { ...THESES, switchRule: "velazco" },
  bocanegra: { ...THESES, switchRule: "bocanegra" },
  "our hybrid": OURS,
};

export const KRYLOV_METHODS: Variants = {
  cg: { ...THESES, switchRule: "velazco5" },
  cgne: { ...THESES, switchRule: "velazco5", krylov: "cgne" },
  cgnr: { ...THESES, switchRule: "velazco5", krylov: "cgnr" },
  "our hybrid": OURS,
};

export const SPLITTINGS: Variants = {
  double: { ...OURS, method: "minres", alpha: 1, beta: 0.5, gamma: 1e-4 },
  plain: { ...OURS, method: "minres", alpha: 1, beta: 1, gamma: 0 },
};

/** How far an objective may be from that of the direct method. */
const AGREEMENT = 1e-6;

interface Measured {
  readonly model: string;
  readonly status: string;
  readonly objective: number;
  readonly switched: boolean;
  readonly seconds: number;
  readonly iterations: number;
  readonly krylov: number;
  /** The Krylov iterations of the splitting phase. */
  readonly splitting: number;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** Time is that of the processor, also for the limit, so that the counts hold on a busy machine. */
function measure(name: string, model: Model, options: SolveOptions, timeLimit: number): Measured {
  const before = process.cpuUsage();
  const spent = (): number => {
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  };
  const limit = new AbortController();
  const onProgress = (): void => void (spent() > timeLimit && limit.abort());
  const { status, objective, history } = solve(model, { ...options, threads: 1, signal: limit.signal, onProgress });
  return {
    model: name,
    status: limit.signal.aborted ? "time-limit" : status,
    objective: objective ?? NaN,
    switched: history.some((step) => step.phase === "splitting"),
    seconds: spent(),
    iterations: history.length,
    krylov: sum(history.map((step) => step.krylovIterations)),
    splitting: sum(history.map((step) => (step.phase === "splitting" ? step.krylovIterations : 0))),
  };
}

function tableOf(names: string[], results: Measured[][]): string {
  const common = results[0].map((_, k) => results.every((runs) => runs[k].status === "optimal"));
  const rows = results.map((runs, v) => {
    const total = (field: "seconds" | "iterations" | "krylov" | "splitting"): number =>
      sum(runs.filter((_, k) => common[k]).map((run) => run[field]));
    return [
      names[v],
      `${runs.filter((run) => run.status === "optimal").length}`,
      `${runs.filter((run) => run.switched).length}`,
      total("seconds").toFixed(1),
      ...(["iterations", "krylov", "splitting"] as const).map((field) => total(field).toLocaleString("en")),
    ];
  });
  const header = ["variant", "solved", "switched", "CPU seconds", "iterations", "Krylov iterations", "in splitting"];
  const unsolved = results.flatMap((runs, v) =>
    runs.filter((run) => run.status !== "optimal").map((run) => `${names[v]}: ${run.model} ended ${run.status}`),
  );
  const scope = `The totals are over the ${common.filter(Boolean).length} models that every variant solved.`;
  return [markdownTable(header, rows), "", scope, ...unsolved].join("\n");
}

/** An optimum that differs from the direct method's gets the status `wrong`. */
export async function compareVariants(
  variants: Variants,
  files: string[],
  timeLimit: number,
): Promise<{ table: string; svg: string }> {
  const names = Object.keys(variants);
  const results = names.map((): Measured[] => []);
  for (const [k, file] of files.entries()) {
    const model = await readModel(file);
    const optimum = solve(model, { method: "direct", threads: 1 }).objective ?? NaN;
    // Each goes first in turn, since the first pays for the compiler's warming up.
    for (let turn = 0; turn < names.length; turn++) {
      const v = (k + turn) % names.length;
      const run = measure(basename(file), model, variants[names[v]], timeLimit);
      const agrees = Math.abs(run.objective - optimum) <= AGREEMENT * (1 + Math.abs(optimum));
      results[v].push(run.status === "optimal" && !agrees ? { ...run, status: "wrong" } : run);
    }
    const cells = results.map((runs) => `${runs[k].status} ${runs[k].seconds.toFixed(2)} s ${runs[k].krylov}`);
    console.error(basename(file), cells.join(", "));
  }
  const series = results.map((runs, v) => ({
    name: names[v],
    costs: runs.map(({ status, seconds }) => (status === "optimal" ? seconds : Infinity)),
  }));
  return { table: tableOf(names, results), svg: profileSvg(`Processor time on ${files.length} models`, series) };
}
