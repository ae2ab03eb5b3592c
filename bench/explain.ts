// Explains infeasible models, and has the highs package confirm each answer: npx tsx bench/explain.ts MODELS...
import { createRequire } from "node:module";
import { basename } from "node:path";
import type * as Ritzlp from "../src/index.js";
import { faultsOfConflict, relaxedProblem } from "../test/support/findings.js";
import { loadOracle, type Oracle } from "../test/support/oracle.js";
import { describeMachine } from "./support/figures.js";

const { readModel, solve } = createRequire(__filename)("../dist/index.js") as typeof Ritzlp;

/** On an ill-conditioned set HiGHS's methods disagree, or end with no status. So each is asked until one confirms. */
const METHODS: Parameters<typeof loadOracle>[0][] = [
  {},
  { presolve: "on" },
  { simplex_strategy: 4 },
  { solver: "ipm" },
];

function expecting(status: string, [first, ...others]: readonly Oracle[]): Oracle {
  return (problem) => {
    const answer = first(problem);
    return answer.status === status || others.length === 0 ? answer : expecting(status, others)(problem);
  };
}

async function main(files: readonly string[]): Promise<void> {
  const oracles = await Promise.all(METHODS.map((options) => loadOracle({ time_limit: 10, ...options })));
  const [oracle, ofSet] = [expecting("optimal", oracles), expecting("infeasible", oracles)];
  console.log(describeMachine());
  for (const file of files) {
    const model = await readModel(file);
    const { status, conflict, relaxation, seconds } = solve(model, { explain: true });
    const facts = [basename(file).padEnd(28), `${seconds.total.toFixed(2)} s`, status];
    if (conflict) {
      const { members, irreducible, message } = conflict;
      const rows = members.filter(({ kind }) => kind === "constraint").length;
      const faults = irreducible ? faultsOfConflict(model, members, oracle, ofSet) : [`cut short: ${message}`];
      facts.push(`${rows} constraints and ${members.length - rows} bounds`);
      facts.push(faults.length === 0 ? "confirmed" : `NOT CONFIRMED (${faults.length}): ${faults[0]}`);
    }
    if (relaxation) {
      const { changes, total, least } = relaxation;
      facts.push(`${changes.length} changes of ${total.toPrecision(6)}${least ? "" : " (cut short)"}`);
      const relaxed = oracle(relaxedProblem(model, relaxation)).status;
      facts.push(relaxed === "optimal" ? "confirmed" : `NOT CONFIRMED: ${relaxed}`);
    }
    console.log(facts.join("  "));
  }
}

void main(process.argv.slice(2));
