import type { Problem } from "../../model/problem.js";
import { Triplets } from "../../model/triplets.js";
import { BASIC, type Basis } from "../../run/outcome.js";
import { Domain } from "../domain.js";
import { setupEffort } from "../effort.js";
import { Relaxation } from "../relaxation.js";
import { INTEGRALITY } from "../tolerances.js";
import type { Workspace } from "../workspace.js";
import { CliqueTable } from "./clique-table.js";
import type { Cut } from "./cut.js";
import { Separation } from "./separation.js";

const MOST_ROUNDS = 40;
/** Rounds end after this many in a row that each added less than this share to what the cuts have gained. */
const PATIENCE = 3;
const LEAST_PROGRESS = 0.01;
/** A round of more than this effort must add the larger share, and counts for two if it does not. */
const COSTLY_ROUND = 1.5e7;
const COSTLY_PROGRESS = 0.1;
/** Cuts may have this many times the model's entries, and a few more: every iteration pays for them. */
const ENTRY_SHARE = 2;
const ENTRY_ALLOWANCE = 1000;

/** A problem and a basis without the earlier cuts that no longer bind, and with new ones. */
function withCuts(problem: Problem, basis: Basis, modelRows: number, cuts: Cut[]): [Problem, Basis] {
  const { columns, start, index, value } = problem.matrix;
  const kept = [...basis.rows.keys()].filter((i) => i < modelRows || basis.rows[i] !== BASIC);
  const renumbered = new Int32Array(basis.rows.length).fill(-1);
  kept.forEach((i, k) => (renumbered[i] = k));
  const entries = new Triplets();
  for (let j = 0; j < columns; j++) {
    for (let p = start[j]; p < start[j + 1]; p++)
      if (renumbered[index[p]] >= 0) entries.add(renumbered[index[p]], j, value[p]);
  }
  cuts.forEach((cut, k) => cut.index.forEach((j, p) => entries.add(kept.length + k, j, cut.value[p])));
  const rowLower = Float64Array.from([...kept.map((i) => problem.rowLower[i]), ...cuts.map(() => -Infinity)]);
  const rowUpper = Float64Array.from([...kept.map((i) => problem.rowUpper[i]), ...cuts.map(({ limit }) => limit)]);
  return [
    { ...problem, rowLower, rowUpper, matrix: entries.compress(rowLower.length, columns) },
    { columns: basis.columns, rows: Uint8Array.from(kept, (i) => basis.rows[i]) },
  ];
}

function bindingEntries({ matrix }: Problem, { rows }: Basis, modelRows: number): number {
  return matrix.index.reduce((count, i) => count + Number(i >= modelRows && rows[i] !== BASIC), 0);
}

/** The root of a new tree on `problem`, solved, or nothing if its relaxation has no optimum. */
function rootOf(workspace: Workspace, domain: Domain, problem: Problem, basis: Basis): Workspace | undefined {
  const relaxation = new Relaxation(domain.bounded(problem), domain, workspace.run, workspace.effort);
  workspace.effort.spent += setupEffort(problem.matrix);
  if (relaxation.start(basis) === "optimal") return { ...workspace, domain, relaxation };
  relaxation.release();
  return undefined;
}

/**
 * The root of a new tree whose relaxation has rounds of cuts added, or nothing if that fails.
 * @param problem the relaxation of the first tree's root, and `basis` its optimal basis
 */
export function strengthen(
  workspace: Workspace,
  problem: Problem,
  basis: Basis,
  rounds = MOST_ROUNDS,
): Workspace | undefined {
  const modelRows = problem.matrix.rows;
  const budget = ENTRY_SHARE * problem.matrix.index.length + ENTRY_ALLOWANCE;
  const domain = new Domain(problem, workspace.domain.integer);
  let root = domain.propagate() ? rootOf(workspace, domain, problem, basis) : undefined;
  const cliques = new CliqueTable(domain);
  const first = root?.relaxation.estimate ?? NaN;
  for (let round = 0, idle = 0, last = false; root && !last; round++) {
    const { relaxation }: Workspace = root;
    const began = workspace.effort.spent;
    const optimal = relaxation.basis();
    const room = budget - bindingEntries(relaxation.problem, optimal, modelRows);
    const wanted = round < rounds && idle < PATIENCE && relaxation.estimate <= workspace.incumbent.cutoff;
    const cuts = wanted ? new Separation(root, modelRows).run(room / 2, cliques) : [];
    last = cuts.length === 0;
    relaxation.release();
    root = rootOf(workspace, domain, ...withCuts(relaxation.problem, optimal, modelRows, cuts));
    const gain = (root?.relaxation.estimate ?? NaN) - relaxation.estimate;
    const costly = workspace.effort.spent - began > COSTLY_ROUND;
    const share = costly ? COSTLY_PROGRESS : LEAST_PROGRESS;
    const enough = Math.max(share * (relaxation.estimate - first), INTEGRALITY * Math.abs(first));
    idle = gain > enough ? 0 : idle + (costly ? 2 : 1);
  }
  return root;
}
