import { Domain } from "../domain.js";
import { setupEffort } from "../effort.js";
import type { Pseudocosts } from "../pseudocosts.js";
import { Random } from "../random.js";
import type { Scope } from "../scope.js";
import { INTEGRALITY } from "../tolerances.js";
import type { Workspace } from "../workspace.js";
import { jump } from "./jump.js";

/** What these searches get for each unit of effort of the tree: the least while none succeeds, the most while all do. */
const LEAST_RATE = 0.04;
const MOST_RATE = 3;
/** How much of the record of successes is kept at each search. */
const MEMORY = 0.75;
/** What a failure counts for while there is no point at all. */
const HOPE = 0.3;
/** One search may take this many times the effort of its setup, or this share of the effort so far. */
const SETUPS = 5;
const PART_SHARE = 0.03;
const LEAST_EFFORT = 4e6;
/** The share of the integer columns left open: at first, at most, and the factor by which it is adapted. */
const FIRST_OPEN = 0.15;
const MOST_OPEN = 0.7;
const GROWTH = 1.3;

/** Searches a part of a problem with about this effort. Returns whether it saw all of it. */
export type PartSearch = (part: Scope, allowed: number) => boolean;

/**
 * What the columns are fixed to, and which stay open first:
 * - `rens`: the relaxation's solution, but for its fractional values (Berthold, "RENS: the optimal rounding", 2014);
 * - `rins`: the best point, but for where the solution differs (Danna, Rothberg and Le Pape, 2005);
 * - `rows`: the best point, but for the columns of rows that are linked to each other.
 */
type Kind = "rens" | "rins" | "rows";
/** `walk` is the feasibility jump, which fixes nothing. */
type Method = Kind | "walk";
const METHODS: readonly Method[] = ["rens", "rins", "walk", "rows"];
/** A method that never succeeds gets this share of the effort of one that always does. */
const LEAST_FAVOUR = 0.1;

/** Large neighbourhood search. Each kind's size follows what can be searched in the effort allowed. */
export class Neighbourhoods {
  private readonly random = new Random();
  private readonly open: Record<Kind, number> = { rens: FIRST_OPEN, rins: FIRST_OPEN, rows: FIRST_OPEN };
  success = 0.5;
  /** Each method's record of successes, and its effort so far, weighted by that. The one that has had least is next. */
  private readonly accounts = METHODS.map((method) => ({ method, success: 0.5, charged: 0 }));
  /** The effort that may still be spent, and the count of all effort when that was last raised. */
  private credit = 0;
  private seen = 0;

  constructor(private readonly search: PartSearch) {}

  /** Searches around the relaxation's solution until the budget is spent or `isEnough`, and leaves that as it is. */
  improve(workspace: Workspace, pseudocosts: Pseudocosts, isEnough: () => boolean): void {
    const { effort, incumbent, relaxation } = workspace;
    this.credit += (effort.spent - this.seen) * (LEAST_RATE + MOST_RATE * this.success ** 2);
    while (this.credit > 0 && relaxation.bound <= incumbent.cutoff && !isEnough()) {
      const [began, before] = [effort.spent, incumbent.cutoff];
      const account = this.accounts
        .filter(({ method }) => incumbent.x || method === "rens" || method === "walk")
        .reduce((least, other) => (other.charged < least.charged ? other : least));
      if (account.method !== "walk") this.try(account.method, workspace, pseudocosts);
      else jump(workspace, incumbent.x ?? relaxation.values(), this.random, true);
      const earned = incumbent.cutoff < before ? 1 : incumbent.x ? 0 : HOPE;
      for (const record of [this, account]) record.success = MEMORY * record.success + (1 - MEMORY) * earned;
      account.charged += (effort.spent - began) / (LEAST_FAVOUR + account.success);
      if (earned < 1) this.credit -= effort.spent - began;
    }
    this.seen = effort.spent;
  }

  private try(kind: Kind, workspace: Workspace, pseudocosts: Pseudocosts): void {
    const { problem, incumbent, relaxation, effort } = workspace;
    const domain = new Domain(problem, workspace.domain.integer);
    const { integer, lower, upper } = domain;
    domain.propagate();
    const values = relaxation.values();
    const target = (kind !== "rens" && incumbent.x) || values;
    const columns = this.random.shuffled([...integer.keys()].filter((j) => integer[j] && lower[j] < upper[j]));
    const order = kind === "rows" ? this.byRows(workspace, columns, target) : byDoubt(workspace, columns, target);
    let [fixed, { mark }] = [0, domain];
    for (let k = order.length - 1; k >= 0 && fixed < (1 - this.open[kind]) * columns.length; k--) {
      const j = order[k];
      domain.tryWithin(j, Math.floor(target[j] + INTEGRALITY), Math.ceil(target[j] - INTEGRALITY) + 0);
      for (const changed of domain.changedSince(mark))
        if (integer[changed] && lower[changed] === upper[changed]) fixed++;
      mark = domain.mark;
    }
    effort.spent += domain.work;
    const allowed = Math.max(LEAST_EFFORT, SETUPS * setupEffort(problem.matrix), PART_SHARE * effort.spent);
    const before = incumbent.cutoff;
    const finished = this.search({ problem: domain.bounded(problem), incumbent, pseudocosts }, allowed);
    if (!finished) this.open[kind] /= GROWTH;
    else if (incumbent.cutoff === before) this.open[kind] = Math.min(MOST_OPEN, this.open[kind] * GROWTH);
  }

  /** The columns in the order of a random walk that takes all those of a row, and goes on from one that is in use. */
  private byRows({ problem, domain }: Workspace, columns: number[], x: Float64Array): number[] {
    const { start, index } = problem.matrix;
    const { rows } = domain;
    const waiting = new Set(columns);
    const visited = new Uint8Array(problem.matrix.rows);
    const [order, used]: number[][] = [[], []];
    for (let step = 0; step < columns.length && order.length < this.open.rows * columns.length; step++) {
      const from = used.length > 0 && step % 8 !== 0 ? used[this.random.below(used.length)] : columns[step];
      if (start[from] === start[from + 1]) continue;
      const i = index[start[from] + this.random.below(start[from + 1] - start[from])];
      if (visited[i]) continue;
      visited[i] = 1;
      for (const j of rows.index.subarray(rows.start[i], rows.start[i + 1])) {
        if (!waiting.delete(j)) continue;
        order.push(j);
        if (x[j] !== domain.lower[j]) used.push(j);
      }
    }
    return [...order, ...waiting];
  }
}

/** First the columns whose value in the relaxation is not their rounded target, then those of least reduced cost. */
function byDoubt({ relaxation }: Workspace, columns: number[], target: Float64Array): number[] {
  const certainty = new Float64Array(target.length);
  for (const j of columns) {
    const distance = Math.abs(relaxation.value(j) - Math.round(target[j]));
    certainty[j] = distance > INTEGRALITY ? -distance : Math.abs(relaxation.proof.slope(j));
  }
  return columns.sort((a, b) => certainty[a] - certainty[b]);
}
