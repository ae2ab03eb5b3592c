// The simplex method beside HiGHS's dual simplex, and its re-solves beside cold ones: npx tsx bench/simplex.ts --help
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, resolve } from "node:path";
import { Command } from "commander";
import type * as Ritzlp from "../src/index.js";
import { describeMachine, markdownTable, quantile } from "./support/figures.js";
import { positive } from "./support/flags.js";

const { readModel, solve } = createRequire(__filename)("../dist/index.js") as typeof Ritzlp;

const SIMPLEX = { method: "simplex" } as const;
const COLD_SOLVES = 9;

interface Timing {
  readonly seconds: number;
  readonly iterations: number;
}

function ours(model: Ritzlp.Model, start?: Ritzlp.Result): Timing & { result: Ritzlp.Result } {
  const began = performance.now();
  const result = solve(model, { ...SIMPLEX, warmStart: start });
  if (result.status !== "optimal" && result.status !== "infeasible")
    throw new Error(`${result.status}: ${result.message}`);
  return { seconds: (performance.now() - began) / 1000, iterations: result.simplexIterations, result };
}

/** By its own clock, which leaves out the start of its process. It writes a log into the folder that it runs in. */
function highs(file: string): Timing {
  const log = execFileSync("highs", ["--solver", "simplex", resolve(file)], { encoding: "utf8", cwd: tmpdir() });
  const seconds = /HiGHS run time\s*:\s*(\S+)/.exec(log)?.[1];
  if (seconds === undefined) throw new Error(`highs did not say how long ${file} took`);
  return { seconds: Number(seconds), iterations: Number(/Simplex\s+iterations\s*:\s*(\d+)/.exec(log)?.[1] ?? 0) };
}

async function race(files: string[], { above }: { above: number }): Promise<void> {
  const timings: [name: string, ours: Timing, theirs: Timing][] = [];
  for (const file of files) timings.push([basename(file), ours(await readModel(file)), highs(file)]);
  const sum = (side: 1 | 2): Timing => ({
    seconds: timings.reduce((total, row) => total + row[side].seconds, 0),
    iterations: timings.reduce((total, row) => total + row[side].iterations, 0),
  });
  const shown = timings.filter(([, a, b]) => Math.max(a.seconds, b.seconds) > above);
  shown.push([`all ${files.length}`, sum(1), sum(2)]);
  const rows = shown.map(([name, a, b]) => [
    name,
    ...[a, b].flatMap(({ seconds, iterations }) => [seconds.toFixed(2), String(iterations)]),
    (a.seconds / b.seconds).toFixed(2),
  ]);
  console.log(markdownTable(["model", "ritzlp s", "iterations", "HiGHS s", "iterations", "ratio"], rows));
  console.log(`\n${describeMachine()}`);
}

/** Each change halves a basic variable's distance from its lower bound, so the old optimum is cut off. */
async function solveAgain(file: string, { changes }: { changes: number }): Promise<void> {
  const model = await readModel(file);
  const cold = Array.from({ length: COLD_SOLVES }, () => ours(model));
  const start = cold[0].result;
  const { lower, upper } = model.toArrays();
  const movable = Array.from(lower, (_, j) => j).filter(
    (j) => lower[j] > -Infinity && start.value(j) > lower[j] + 1e-6,
  );
  const warm = Array.from({ length: changes }, (_, k) => {
    const j = movable[Math.floor((k * movable.length) / changes)];
    model.setVariableBounds(j, { lower: lower[j], upper: (lower[j] + start.value(j)) / 2 });
    const timing = ours(model, start);
    model.setVariableBounds(j, { lower: lower[j], upper: upper[j] });
    return timing;
  });
  const median = (timings: Timing[], field: keyof Timing): number =>
    quantile(
      timings.map((timing) => timing[field]),
      0.5,
    );
  const row = (name: string, timings: Timing[]): string[] => [
    name,
    (1000 * median(timings, "seconds")).toFixed(2),
    String(median(timings, "iterations")),
    (median(timings, "seconds") / median(cold, "seconds")).toFixed(3),
  ];
  console.log(markdownTable(["median", "ms", "iterations", "ratio"], [row("cold", cold), row("re-solve", warm)]));
  console.log(`\n${describeMachine()}`);
}

const program = new Command("simplex");
program
  .command("race")
  .description("time each solve, presolve included, beside the `highs` command")
  .argument("<models...>", "MPS files")
  .option("--above <seconds>", "list only the models that take longer", positive, 0.5)
  .action(race);
program
  .command("resolve")
  .description("change one bound at a time, and solve again from the optimal basis")
  .argument("<model>", "a model file")
  .option("--changes <count>", "how many changes", positive, 100)
  .action(solveAgain);
void program.parseAsync();
