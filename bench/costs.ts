// Times the kernels of the cost model and fits its constants to them: npx tsx bench/costs.ts --help
import { Command } from "commander";
import { readModel } from "../src/io/read.js";
import type { Problem } from "../src/model/problem.js";
import { appendColumns, type SparseMatrix } from "../src/model/sparse-matrix.js";
import { Triplets } from "../src/model/triplets.js";
import { COSTS } from "../src/newton/cost-table.js";
import { runWith } from "../test/support/run.js";
import { bestUnit, fit, relativeError, type Sample } from "./costs/fit.js";
import { type Constants, measure } from "./costs/measure.js";
import { GENERATED, modelFile } from "./generators/model-file.js";
import { describeMachine, markdownTable } from "./support/figures.js";
import { positive } from "./support/flags.js";

const FOLDER = "build-bench";

/** The model's matrix, not presolved, with a slack column for each inequality. */
function withSlacks({ matrix, rowLower, rowUpper }: Problem): SparseMatrix {
  const slacks = new Triplets();
  let count = 0;
  for (let i = 0; i < matrix.rows; i++) if (rowLower[i] !== rowUpper[i]) slacks.add(i, count++, 1);
  return appendColumns(matrix, slacks.compress(matrix.rows, count));
}

function printFit(samples: Sample<Constants>[], current: Constants): void {
  const fitted = fit(samples, current);
  const unit = bestUnit(samples, current);
  console.log(
    `The current values fit best with ${unit.toPrecision(3)} ns for an op, which is the unit of both columns.\n`,
  );
  const names = Object.keys(current) as (keyof Constants)[];
  const values = names.map((name) => [name, current[name].toPrecision(3), (fitted[name] / unit).toPrecision(3)]);
  console.log(markdownTable(["constant", "current", "fitted"], values));

  const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;
  const errors = [...new Set(samples.map(({ kernel }) => kernel)), "all"].map((name) => {
    const own = samples.filter(({ kernel }) => name === "all" || kernel === name);
    return [name, `${own.length}`, percent(relativeError(own, current, unit)), percent(relativeError(own, fitted))];
  });
  console.log(`\n${markdownTable(["relative error (RMS)", "timings", "current", "fitted"], errors)}`);
}

async function main(sources: string[], flags: { threads: number; repeats: number }): Promise<void> {
  const settings = { engine: "native", threads: flags.threads } as const;
  const samples: Sample<Constants>[] = [];
  for (const source of sources) {
    const { problem } = await readModel(modelFile(source, FOLDER));
    const run = runWith(settings);
    samples.push(...measure(withSlacks(problem), run, flags.repeats));
    run.engine.release();
  }
  const { instructionSet, denseSpeed } = runWith(settings).engine;
  console.log(`${describeMachine()}, ${instructionSet}, threads: ${flags.threads}`);
  printFit(samples, { denseFlop: 1 / denseSpeed, ...COSTS.kernel });
}

void new Command("costs")
  .description(
    "Fits the kernel constants of src/newton/cost-table.ts, and the engine's 1 / denseSpeed, to measured times. " +
      "Give it a dozen or more models of different sizes and shapes, on an idle machine.",
  )
  .argument("<models...>", `files, or ${GENERATED}`)
  .option("--threads <count>", "of the native engine", positive, 1)
  .option("--repeats <count>", "the best of this many timings is taken", positive, 5)
  .action(main)
  .parseAsync();
