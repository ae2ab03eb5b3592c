// Solves generated integer models with exact answers, and counts the wrong ones: npx tsx bench/generated-mips.ts --help
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { formatModel, Model, solve } from "ritzlp";
import { caseOf, FAMILIES, type FamilyName, gradeOf, SETTINGS } from "../test/integer/exact-families.js";
import { type DenseProblem, problemOf } from "../test/support/dense-problem.js";
import { markdownTable } from "./support/figures.js";
import { list, positive } from "./support/flags.js";

interface Flags {
  readonly count: number;
  readonly firstSeed: number;
  readonly families: FamilyName[];
  readonly out: string;
}

function modelOf(dense: DenseProblem): Model {
  const { offset, cost, lower, upper, rowLower, rowUpper, matrix } = problemOf(dense);
  const { integer } = dense;
  const { start, index, value } = matrix;
  return Model.fromArrays({ offset, cost, lower, upper, rowLower, rowUpper, integer, matrix: { start, index, value } });
}

function main({ count, firstSeed, families, out }: Flags): void {
  const tallies = families.map(() => ({ right: 0, stopped: 0, wrong: 0 }));
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const family = families[seed % families.length];
    const expected = caseOf(family, seed);
    const options = { ...SETTINGS[Math.floor(seed / families.length) % SETTINGS.length], gap: expected.gap };
    const model = modelOf(expected.stated);
    const result = solve(model, { ...options, timeLimit: 10 });
    const grade = gradeOf(expected, result);
    tallies[seed % families.length][grade]++;
    if (grade === "right") continue;
    const file = join(out, `${family.replaceAll(" ", "-")}-${seed}.lp`);
    mkdirSync(out, { recursive: true });
    writeFileSync(file, formatModel(model, "lp"));
    const answers = `${result.status} ${result.objective}, expected ${expected.optimum ?? "infeasible"}`;
    console.error(`${grade}: ${file} ${JSON.stringify(options)}: ${answers}`);
  }
  const rows = tallies.map((tally, k) => [families[k], ...Object.values(tally).map(String)]);
  console.log(markdownTable(["family", "right", "stopped", "wrong"], rows));
  if (tallies.some(({ wrong }) => wrong > 0)) process.exitCode = 1;
}

new Command("generated-mips")
  .description("Each model is solved once: by default, without presolve or on the TypeScript engine, in turn.")
  .option("--count <count>", "the number of models", positive, 20_000)
  .option("--first-seed <seed>", "the seed of the first", positive, 1)
  .option("--families <list>", "the kinds of model", list, Object.keys(FAMILIES))
  .option("--out <folder>", "where the models that go wrong or stop are written", "build-bench/generated")
  .action(main)
  .parse();
