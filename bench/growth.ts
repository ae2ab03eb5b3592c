// Shows how reading and presolve grow with a model's size: npx tsx bench/growth.ts --help
import { spawnSync } from "node:child_process";
import { basename, join } from "node:path";
import { Command } from "commander";
import { GENERATED, modelFile } from "./generators/model-file.js";
import { describeMachine, markdownTable, quantile } from "./support/figures.js";
import { positive } from "./support/flags.js";

interface Sample {
  readonly nonzeros: number;
  readonly readSeconds: number;
  readonly presolveSeconds: number;
  /** The growth of the peak resident size since before reading. */
  readonly readBytes: number;
  readonly presolveBytes: number;
}

/** In a process of its own, since a peak never falls. */
function sample(file: string): Sample {
  const probe = join(__dirname, "growth", "probe.cjs");
  const { stdout, stderr, status } = spawnSync(process.execPath, [probe, file], { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout) as Sample;
}

function main(sources: string[], { repeats }: { repeats: number }): void {
  const rows = sources.map((source) => {
    const samples = Array.from({ length: repeats }, () => sample(modelFile(source, "build-bench")));
    const { nonzeros } = samples[0];
    const each = (field: keyof Sample, unit: number): string => {
      const values = samples.map((one) => one[field]);
      return ((unit * quantile(values, 0.5)) / nonzeros).toFixed(0);
    };
    const costs = [
      each("readSeconds", 1e9),
      each("presolveSeconds", 1e9),
      each("readBytes", 1),
      each("presolveBytes", 1),
    ];
    return [basename(source).replace(/\..*/, ""), `${nonzeros}`, ...costs];
  });
  const header = ["model", "nonzeros", "read ns", "presolve ns", "peak bytes, read", "peak bytes, presolved"];
  console.log(`For each nonzero, on ${describeMachine()}.\n\n${markdownTable(header, rows)}`);
}

new Command("growth")
  .description("The time and memory of reading and presolve for each nonzero, as built in dist/.")
  .argument("[models...]", `model files, or ${GENERATED}`, ["flow:20,20", "flow:30,30", "flow:40,40"])
  .option("--repeats <count>", "processes for each model, of which the median counts", positive, 3)
  .action(main)
  .parse();
