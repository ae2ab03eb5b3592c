// Times the full factorization in double precision beside OpenBLAS's dgemm: npx tsx bench/factor.ts --help
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { Command } from "commander";
import { readModel } from "../src/io/read.js";
import { StandardForm } from "../src/ipm/standard-form.js";
import type { Problem } from "../src/model/problem.js";
import { analyse, dissect } from "../src/newton/analysis.js";
import { transformedProblem } from "../test/support/methods.js";
import { runWith } from "../test/support/run.js";
import { buildDgemm, dgemmRates } from "./factor/openblas.js";
import { GENERATED, modelFile } from "./generators/model-file.js";
import { describeMachine, markdownTable } from "./support/figures.js";
import { list, positive } from "./support/flags.js";

const FOLDER = "build-bench";
/** Keeps the pivots of dependent rows positive. The values do not change the time. */
const DELTA = 1e-6;

/** The best time of the factorization that `--method direct` would make, the forming of the matrix included. */
function timeFactor(problem: Problem, threads: number, repeats: number): { flops: number; seconds: number } {
  const run = runWith({ engine: "native", threads });
  const presolved = transformedProblem(problem, run);
  if (!presolved) throw new Error("presolve finds that the model has no optimum");
  const form = new StandardForm(presolved, "geometric");
  const first = analyse(form, run);
  if (!first) throw new Error("the model is too large to factor");
  const { pattern, order, flops } = dissect(first, run.engine);
  const cholesky = pattern.analyse(order);
  const inverseTheta = new Float64Array(form.matrix.columns).fill(1);
  let seconds = Infinity;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const began = performance.now();
    cholesky.factor(inverseTheta, DELTA, 0, "double");
    seconds = Math.min(seconds, (performance.now() - began) / 1000);
  }
  run.engine.release();
  return { flops, seconds };
}

const gigaflops = (rate: number): string => (rate / 1e9).toFixed(1);

async function main(sources: string[], flags: { threads: number[]; repeats: number }): Promise<void> {
  const { instructionSet } = runWith({ engine: "native" }).engine;
  const program = buildDgemm(FOLDER);
  const rows: string[][] = [];
  for (const threads of flags.threads) {
    const yardsticks = dgemmRates(program, threads, flags.repeats, instructionSet === "avx512");
    const rates = yardsticks.map(({ kernel, rate }) => `${gigaflops(rate)} (${kernel})`).join(", ");
    const fastest = Math.max(...yardsticks.map(({ rate }) => rate));
    for (const source of sources) {
      const { problem } = await readModel(modelFile(source, FOLDER));
      const { flops, seconds } = timeFactor(problem, threads, flags.repeats);
      const ours = [flops.toExponential(2), seconds.toPrecision(3), gigaflops(flops / seconds)];
      rows.push([basename(source), `${threads}`, ...ours, rates, (flops / seconds / fastest).toFixed(2)]);
    }
  }
  console.log(`${describeMachine()}, ${instructionSet}\n`);
  console.log(markdownTable(["model", "threads", "flops", "seconds", "GFlop/s", "dgemm GFlop/s", "ratio"], rows));
}

void new Command("factor")
  .description("The rate of the full factorization in double precision, as a ratio to that of OpenBLAS's dgemm.")
  .argument("<models...>", `files, or ${GENERATED}`)
  .option("--threads <counts>", "with commas", (text) => list(text).map(positive), [1, availableParallelism()])
  .option("--repeats <count>", "the best of this many is taken, on both sides", positive, 5)
  .action(main)
  .parseAsync();
