// Compares what two builds spend before the method starts: npx tsx bench/start.ts --help
import { spawnSync } from "node:child_process";
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import { describeMachine, geometricMean, markdownTable } from "./support/figures.js";
import { positive } from "./support/flags.js";

/** In seconds. */
interface Sample {
  /** All of the process that its result does not account for, which includes the exit. */
  readonly start: number;
  readonly read: number;
  readonly presolve: number;
}

const PARTS: Record<string, (sample: Sample) => number> = {
  "start + read": ({ start, read }) => start + read,
  "start + read + presolve": ({ start, read, presolve }) => start + read + presolve,
};

function sample(checkout: string, file: string): Sample {
  const command = [join(checkout, "dist", "cli", "main.js"), "solve", file, "--json", "--quiet", "--time-limit", "300"];
  // Node would load these certificates at every start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const began = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, command, { encoding: "utf8", env });
  const whole = (performance.now() - began) / 1000;
  if ((status !== 0 && status !== 1) || !stdout) throw new Error(`${checkout} fails on ${file}: ${stderr}`);
  const { seconds } = JSON.parse(stdout) as { seconds: { read: number; presolve: number; total: number } };
  return { start: whole - seconds.total, read: seconds.read, presolve: seconds.presolve };
}

/** For each part, our least time and the other build's. The builds take turns, so that a busy spell hits both. */
function compare(other: string, file: string, repeats: number): number[][] {
  const checkouts = [resolve(__dirname, ".."), resolve(other)];
  const rounds = Array.from({ length: repeats }, () => checkouts.map((checkout) => sample(checkout, file)));
  return Object.values(PARTS).map((part) =>
    checkouts.map((_, k) => Math.min(...rounds.map((samples) => part(samples[k])))),
  );
}

function main(other: string, files: string[], { repeats }: { repeats: number }): void {
  const results = files.map((file) => compare(other, file, Math.ceil(repeats)));
  const rows = results.map((parts, k) => [
    basename(files[k]).replace(/\..*/, ""),
    ...parts.flatMap(([ours, theirs]) => [
      (1000 * ours).toFixed(0),
      (1000 * theirs).toFixed(0),
      (ours / theirs).toFixed(2),
    ]),
  ]);
  const means = Object.keys(PARTS).map((_, k) => geometricMean(results.map((parts) => parts[k][0] / parts[k][1])));
  rows.push(["geometric mean", ...means.flatMap((mean) => ["", "", mean.toFixed(2)])]);
  const header = ["model", ...Object.keys(PARTS).flatMap((part) => [part, "other", "ratio"])];
  console.log(`Milliseconds, on ${describeMachine()}.\n\n${markdownTable(header, rows)}`);
}

new Command("start")
  .description("The time of whole processes for starting, reading and presolve, in dist/ and in another build.")
  .argument("<checkout>", "the folder of the other build")
  .argument("<models...>", "model files")
  .option("--repeats <count>", "processes for each model and build, of which the quickest counts", positive, 3)
  .action(main)
  .parse();
