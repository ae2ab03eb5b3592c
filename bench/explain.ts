// Explains infeasible models, and has the highs package confirm each answer: npx tsx bench/explain.ts MODELS...
import { createRequire } from "node:module";
import { basename } from "node:path";
import type * as Ritzlp from "../src/index.js";
import type { Problem } from "../src/model/problem.js";
import { addProduct } from "../src/model/sparse-matrix.js";
import { faultsOfConflict, relaxedProblem } from "../test/support/findings.js";
import { loadOracle, type Oracle } from "../test/support/oracle.js";
import { describeMachine } from "./support/figures.js";

const { readModel, solve } = createRequire(__filename)("../dist/index.js") as typeof Ritzlp;

/** By how much a point that shows a set to be feasible may pass a bound. It is HiGHS's own default. */
const FEASIBLE = 1e-7;

/**
 * On an ill-conditioned set HiGHS's methods disagree, or end with no status. So a set is feasible if one of them gives a
 * point that holds, and infeasible if none does and one says so.
 */
async function persistentOracle(): Promise<Oracle> {
  const options: Parameters<typeof loadOracle>[0][] = [
    {},
    { simplex_strategy: 4 },
    { solver: "ipm" },
    { presolve: "on" },
  ];
  const oracles = await Promise.all(options.map((own) => loadOracle({ time_limit: 10, ...own })));
  return (problem) => {
    let status: "unknown" | "infeasible" = "unknown";
    for (const oracle of oracles) {
      const answer = oracle(problem);
      if (answer.status === "optimal" && violationOf(problem, answer.x) <= FEASIBLE) return answer;
      if (answer.status === "infeasible") status = "infeasible";
    }
    return { status };
  };
}

function violationOf({ matrix, lower, upper, rowLower, rowUpper }: Problem, x: Float64Array): number {
  const activity = new Float64Array(matrix.rows);
  addProduct(matrix, x, 1, activity);
  const worst = (values: Float64Array, low: Float64Array, high: Float64Array): number =>
    values.reduce((most, value, k) => Math.max(most, low[k] - value, value - high[k]), 0);
  return Math.max(worst(x, lower, upper), worst(activity, rowLower, rowUpper));
}

async function main(files: readonly string[]): Promise<void> {
  const oracle = await persistentOracle();
  console.log(describeMachine());
  for (const file of files) {
    const model = await readModel(file);
    const { status, conflict, relaxation, seconds } = solve(model, { explain: true });
    const facts = [basename(file).padEnd(28), `${seconds.total.toFixed(2)} s`, status];
    if (conflict) {
      const { members, irreducible, message } = conflict;
      const rows = members.filter(({ kind }) => kind === "constraint").length;
      const faults = irreducible ? faultsOfConflict(model, members, oracle) : [`cut short: ${message}`];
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
