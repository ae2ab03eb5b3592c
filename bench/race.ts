// Times whole processes of ritzlp and its peers, one at a time: npm run bench -- --help
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import { GENERATED, modelFile } from "./generators/model-file.js";
import { type Contestant, ours, peer, PEERS } from "./race/contestants.js";
import { measure } from "./race/measure.js";
import { markdownReport, profileOf, timeCell } from "./race/report.js";
import { entriesOf, leastSeconds, type Results, type Run } from "./race/results.js";
import { describeMachine } from "./support/figures.js";
import { list, positive } from "./support/flags.js";

interface Flags {
  readonly ours: string[];
  readonly peers: string[];
  readonly timeLimit: number;
  readonly repeats: number;
  readonly cutoff?: number;
  readonly lead?: number;
  readonly out: string;
  readonly resume?: boolean;
}

const DEFAULT_MODELS = ["flow:12,12", "flow:16,16", "flow:20,20", "qap:8", "qap:9", "qap:10"];
// How long a solver gets to notice its own time limit.
const GRACE_SECONDS = 5;

function contestantsOf(flags: Flags): Contestant[] {
  const peers = flags.peers.flatMap((name) => {
    const found = peer(name);
    if (!found) console.error(`${name} is not on the PATH, and is left out`);
    return found ?? [];
  });
  return [...flags.ours.map(ours), ...peers];
}

/** Only a yardstick cuts a yardstick off, so that the ratios stay exact, unless a lead is enough. */
function secondsAllowed(contestant: Contestant, model: string, runs: Run[], flags: Flags): number {
  const others = entriesOf(runs, model).filter(({ contestant: name }) => name !== contestant.name);
  const rivals = others.filter(
    ({ role }) => contestant.role !== "ours" && (role === "yardstick" || role === contestant.role),
  );
  const leader = others.filter(({ contestant: name }) => flags.ours.length > 0 && name === ours(flags.ours[0]).name);
  return Math.min(
    flags.timeLimit + GRACE_SECONDS,
    (flags.cutoff ?? Infinity) * leastSeconds(rivals, "solved"),
    (flags.lead ?? Infinity) * leastSeconds(leader, "solved"),
  );
}

async function runOnce(contestant: Contestant, file: string, model: string, runs: Run[], flags: Flags): Promise<Run> {
  const command = contestant.command(file, flags.timeLimit);
  const allowed = secondsAllowed(contestant, model, runs, flags);
  const { seconds, peakMiB, killed, output, errors } = await measure(command, allowed, flags.out);
  const answer = killed ? { status: "stopped", objective: null } : contestant.answer(output);
  if (!answer) console.error(`no answer from ${command.join(" ")}\n${errors}`);
  const { status, objective } = answer ?? { status: "crashed", objective: null };
  return { model, contestant: contestant.name, role: contestant.role, seconds, peakMiB, status, objective };
}

function save(results: Results, folder: string): void {
  writeFileSync(join(folder, "results.json"), `${JSON.stringify(results, null, 1)}\n`);
  writeFileSync(join(folder, "results.md"), `${markdownReport(results)}\n`);
  writeFileSync(join(folder, "profile.svg"), profileOf(results));
}

function startingResults({ out, resume }: Flags): Results {
  const path = join(out, "results.json");
  if (resume && existsSync(path)) return JSON.parse(readFileSync(path, "utf8")) as Results;
  return { machine: describeMachine(), runs: [] };
}

/** HiGHS tells a format by the file's ending, and does not know .qps. */
function asMps(file: string, folder: string): string {
  const name = basename(file).replace(/\.qps\b/i, ".mps");
  if (name === basename(file)) return file;
  mkdirSync(folder, { recursive: true });
  const copy = join(folder, name);
  rmSync(copy, { force: true });
  copyFileSync(file, copy);
  return copy;
}

async function race(models: string[], flags: Flags): Promise<void> {
  const contestants = contestantsOf(flags);
  const folder = join(flags.out, "models");
  const files = models.map((model) => resolve(asMps(modelFile(model, folder), folder)));
  mkdirSync(flags.out, { recursive: true });
  const results = startingResults(flags);
  const { runs } = results;
  for (const file of files) {
    const model = basename(file).replace(/\.\w+(\.gz|\.bz2)?$/, "");
    // The contestants take turns, so that a slow spell of the machine falls on all of them.
    for (let repeat = 0; repeat < flags.repeats; repeat++) {
      for (const contestant of contestants) {
        const done = runs.filter((run) => run.model === model && run.contestant === contestant.name);
        const entry = entriesOf(done, model).at(0);
        if (done.length > repeat || (entry && entry.verdict !== "solved")) continue;
        const run = await runOnce(contestant, file, model, runs, flags);
        runs.push(run);
        save(results, flags.out);
        console.error(`${model}, ${run.contestant}: ${timeCell(entriesOf([run], model)[0])}`);
      }
    }
  }
  console.log(markdownReport(results));
}

const program = new Command("npm run bench --")
  .description("Times whole processes of ritzlp (as built in dist/) and its peers, one at a time.")
  .argument("[models...]", `MPS or QPS files, or ${GENERATED}`, DEFAULT_MODELS)
  .option("--ours <list>", 'our contestants, each a method or flags: "auto,hybrid --krylov cgne"', list, ["auto"])
  .option("--peers <list>", 'the peers, of those installed; "" for none', list, PEERS)
  .option("--time-limit <seconds>", "for each run", positive, 300)
  .option("--repeats <count>", "runs of each contestant, of which the median counts", positive, 1)
  .option("--cutoff <factor>", "stop a peer at this multiple of the best peer's time so far", positive)
  .option("--lead <factor>", "stop any other contestant at this multiple of our first one's time", positive)
  .option("--out <folder>", "for results.json, results.md and profile.svg", "build-bench")
  .option("--resume", "keep the runs that the folder has, and add those that it lacks")
  .action(race);
program.parseAsync().catch((error: Error) => program.error(error.message, { exitCode: 2 }));
