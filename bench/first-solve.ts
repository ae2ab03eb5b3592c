// Times the drop-in's loading and first solves in new processes: npx tsx bench/first-solve.ts [OTHER_CHECKOUT...]
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { describeMachine, markdownTable, quantile } from "./support/figures.js";

const PROCESSES = 21;
const ROOT = join(__dirname, "..");

const PROGRAM = `
  const model = { optimize: "p", opType: "max", constraints: { a: { max: 6 }, b: { max: 9 } },
    variables: { x: { p: 1, a: 2, b: 1 }, y: { p: 2, a: 1, b: 4 } } };
  let solver;
  const steps = [() => (solver = require(process.argv[1])), ...[{}, {}, { ints: { x: 1, y: 1 } }].map(
    (more) => () => (solver.default ?? solver).Solve({ ...model, ...more }))];
  console.log(JSON.stringify(steps.map((step) => { const began = performance.now(); step(); return performance.now() - began; })));`;

const contestants = [
  { name: "javascript-lp-solver", entry: "javascript-lp-solver", cwd: ROOT },
  ...[ROOT, ...process.argv.slice(2)].map((cwd, k) => ({
    name: k === 0 ? "ritzlp" : cwd,
    entry: "ritzlp/javascript-lp-solver",
    cwd,
  })),
];
const times = contestants.map((): number[][] => []);
for (let turn = 0; turn < PROCESSES; turn++) {
  contestants.forEach(({ entry, cwd }, k) => {
    times[k].push(
      JSON.parse(execFileSync(process.execPath, ["-e", PROGRAM, entry], { cwd, encoding: "utf8" })) as number[],
    );
  });
}
const rows = contestants.map(({ name }, k) => [
  name,
  ...times[k][0].map((_, step) =>
    quantile(
      times[k].map((run) => run[step]),
      0.5,
    ).toFixed(1),
  ),
]);
console.log(
  `${markdownTable(["milliseconds", "loading", "first solve", "second", "then with integers"], rows)}\n\n${describeMachine()}`,
);
