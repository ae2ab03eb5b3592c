// Races ritzlp and HiGHS on integer models, with the same gap and time limit: npx tsx bench/integer.ts --help
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { Command } from "commander";
import { type Answer, type Contestant, ours } from "./race/contestants.js";
import { measure } from "./race/measure.js";
import { describeMachine, markdownTable } from "./support/figures.js";
import { positive } from "./support/flags.js";

interface Flags {
  readonly timeLimit: number;
  readonly gap: number;
}

type Entry = Answer & { readonly seconds: number };

// How long a solver gets to notice its own time limit.
const GRACE_SECONDS = 5;
const PROVEN = ["optimal", "infeasible", "unbounded"];

function highs(optionsFile: string): Contestant {
  return {
    name: "HiGHS",
    role: "yardstick",
    command: (file, seconds) => ["highs", "--options_file", optionsFile, "--time_limit", `${seconds}`, file],
    answer(output) {
      const status = /^ {2}Status +(.+)$/m.exec(output)?.[1].trim().toLowerCase();
      const objective = Number(/^ {2}Primal bound +(\S+)/m.exec(output)?.[1]);
      return status ? { status, objective: Number.isFinite(objective) ? objective : null } : null;
    },
  };
}

function cells({ status, objective, seconds }: Entry): string[] {
  return [objective === null ? "none" : objective.toPrecision(9), PROVEN.includes(status) ? seconds.toFixed(2) : "-"];
}

/** Whether two proofs contradict each other. */
function disagree([a, b]: Entry[], gap: number): boolean {
  if (!PROVEN.includes(a.status) || !PROVEN.includes(b.status)) return false;
  const [x, y] = [a.objective ?? 0, b.objective ?? 0];
  return a.status !== b.status || Math.abs(x - y) > 2 * gap * (1 + Math.abs(x));
}

async function race(files: string[], { timeLimit, gap }: Flags): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "ritzlp-integer-"));
  const optionsFile = join(folder, "highs.txt");
  writeFileSync(optionsFile, `mip_rel_gap = ${gap}\n`);
  const contestants = [{ ...ours(`--gap ${gap}`), name: "ritzlp" }, highs(optionsFile)];
  const rows: { model: string; entries: Entry[] }[] = [];
  try {
    for (const file of files) {
      const entries: Entry[] = [];
      for (const contestant of contestants) {
        const command = contestant.command(resolve(file), timeLimit);
        const { seconds, output } = await measure(command, timeLimit + GRACE_SECONDS, folder);
        entries.push({ ...(contestant.answer(output) ?? { status: "no answer", objective: null }), seconds });
      }
      rows.push({ model: basename(file).replace(/\.\w+(\.gz|\.bz2)?$/, ""), entries });
      console.error(basename(file), ...entries.flatMap(cells));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  const headings = ["model", ...contestants.flatMap(({ name }) => [`${name}, best`, "seconds to prove"])];
  console.log(`${describeMachine()}\n`);
  console.log(
    markdownTable(
      headings,
      rows.map(({ model, entries }) => [model, ...entries.flatMap(cells)]),
    ),
    "\n",
  );
  contestants.forEach(({ name }, k) => {
    const proven = rows.filter(({ entries }) => PROVEN.includes(entries[k].status)).length;
    const points = rows.filter(({ entries }) => entries[k].objective !== null).length;
    console.log(`${name}: ${proven} of ${rows.length} proven, ${points} with a point`);
  });
  const disputed = rows.filter(({ entries }) => disagree(entries, gap)).map(({ model }) => model);
  console.log(`Proofs that disagree: ${disputed.join(", ") || "none"}`);
}

const program = new Command("npx tsx bench/integer.ts")
  .description("Runs ritzlp (as built in dist/) and highs (on the PATH) on integer models, one process at a time.")
  .argument("<models...>", "MPS or LP files")
  .option("--time-limit <seconds>", "for each run", positive, 10)
  .option("--gap <number>", "the relative gap of both", positive, 1e-6)
  .action(race);
program.parseAsync().catch((error: Error) => program.error(error.message, { exitCode: 2 }));
