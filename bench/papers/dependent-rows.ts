import { basename } from "node:path";
import { plainCheck } from "../../src/check/check.js";
import { readModel } from "../../src/io/read.js";
import { interiorPoint } from "../../src/ipm/interior-point.js";
import type { Problem } from "../../src/model/problem.js";
import { removeDependentRows } from "../../src/presolve/dependent-rows.js";
import { searchDependencies } from "../../src/presolve/dependent/search.js";
import type { RowOrder } from "../../src/presolve/dependent/triangular-basis.js";
import { Limits } from "../../src/run/limits.js";
import { runWith } from "../../test/support/run.js";
import { markdownTable } from "../support/figures.js";

const REPEATS = 3;

function seconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

function search(problem: Problem, order: RowOrder): string {
  const run = runWith({ threads: 1 });
  const times = Array.from({ length: REPEATS }, () => seconds(() => searchDependencies(problem, run, order)));
  run.engine.release();
  return Math.min(...times).toFixed(3);
}

/** The interior point method alone, since the pipeline always removes the dependent rows for the hybrid. */
function solved(problem: Problem, preset: "theses" | "tuned", timeLimit: number): string {
  const run = runWith(
    { threads: 1, preset, switchRule: preset === "tuned" ? "cost" : "velazco" },
    new Limits(timeLimit),
  );
  const settings = { linearSolver: "hybrid", scaling: "geometric", regularization: 1, patient: false } as const;
  let status = "";
  const spent = seconds(() => void ({ status } = interiorPoint(plainCheck(problem), settings, run)));
  run.engine.release();
  return status === "optimal" ? spent.toFixed(2) : status;
}

/** Silva's comparisons, on the models as given. */
export async function compareDependentRows(files: string[], timeLimit: number): Promise<string> {
  const rows: string[][] = [];
  for (const file of files) {
    const { problem } = await readModel(file);
    const run = runWith({ threads: 1 });
    const thinned = removeDependentRows(problem, run);
    run.engine.release();
    if (thinned.status !== "reduced") throw new Error(`${file} is ${thinned.status}`);
    rows.push([
      basename(file).replace(/\..*/, ""),
      `${run.tally.presolve.dependentRows}`,
      search(problem, "densest"),
      search(problem, "sparsest"),
      ...(["theses", "tuned"] as const).flatMap((preset) =>
        [problem, thinned.problem].map((each) => solved(each, preset, timeLimit)),
      ),
    ]);
  }
  const solves = ["theses, with", "theses, without", "ours, with", "ours, without"];
  return markdownTable(["model", "dependent", "densest", "sparsest", ...solves], rows);
}
