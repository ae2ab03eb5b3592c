// Repeats the theses' comparisons, for docs/papers.md: npx tsx bench/papers.ts --help
import { writeFileSync } from "node:fs";
import { Command } from "commander";
import { GENERATED, modelFile } from "./generators/model-file.js";
import { compareDependentRows } from "./papers/dependent-rows.js";
import { compareSpectra } from "./papers/spectra.js";
import { compareVariants, KRYLOV_METHODS, RULES, SPLITTINGS, type Variants } from "./papers/variants.js";
import { describeMachine } from "./support/figures.js";
import { positive } from "./support/flags.js";

interface Flags {
  readonly timeLimit: number;
  readonly denseLimit: number;
  readonly profile?: string;
}

type Comparison = (files: string[], flags: Flags) => Promise<string>;

function of(variants: Variants): Comparison {
  return async (files, { timeLimit, profile }) => {
    const { table, svg } = await compareVariants(variants, files, timeLimit);
    if (profile) writeFileSync(profile, svg);
    return table;
  };
}

const COMPARISONS: [name: string, description: string, compare: Comparison][] = [
  ["rules", "the switching rules", of(RULES)],
  ["krylov", "CG, CGNE and CGNR under their thesis's rule", of(KRYLOV_METHODS)],
  ["minres", "double and plain splitting under MINRES", of(SPLITTINGS)],
  [
    "spectra",
    "Ritz values with eigenvalues, and splittings by condition",
    (f, flags) => compareSpectra(f, flags.denseLimit),
  ],
  [
    "rows",
    "the searches for dependent rows, and solves with and without those",
    (f, flags) => compareDependentRows(f, flags.timeLimit),
  ],
];

const program = new Command("papers").description("Repeats the theses' comparisons, on one thread.");
for (const [name, description, compare] of COMPARISONS) {
  program
    .command(name)
    .description(description)
    .argument("<models...>", `files of LPs that have an optimum, or ${GENERATED}`)
    .option("--time-limit <seconds>", "of processor time, for each solve", positive, 30)
    .option("--dense-limit <size>", "the most rows plus columns, after presolve, for dense arithmetic", positive, 400)
    .option("--profile <file>", "write a performance profile of the times, as SVG")
    .action(async (sources: string[], flags: Flags) => {
      const files = sources.map((source) => modelFile(source, "build-bench"));
      console.log(`${files.length} models, at most ${flags.timeLimit} s each; ${describeMachine()}\n`);
      console.log(await compare(files, flags));
    });
}
void program.parseAsync();
