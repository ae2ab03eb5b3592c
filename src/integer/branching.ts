import { largestMagnitude } from "../model/dense.js";
import type { Pseudocosts } from "./pseudocosts.js";
import { branchOn, type Workspace } from "./workspace.js";

/** Pseudocosts are trusted after this many observations each way. Until then both sides are tried. */
const RELIABLE = 3;
/** Trials end after this many in a row that were no better. */
const LOOKAHEAD = 6;
const TRIAL_ITERATIONS = 40;
/** What a trial costs besides its iterations, in iterations: its bound, and the way back to the node's basis. */
const TRIAL_OVERHEAD = 8;
/** Trials may take this share of all iterations, after an allowance for the first nodes. */
const TRIAL_SHARE = 0.5;
const TRIAL_ALLOWANCE = 200;

export interface Branching {
  readonly column: number;
  readonly value: number;
  /** Proven bounds of the two sides: infinite if it is infeasible, and minus that if nothing is known. */
  readonly downBound: number;
  readonly upBound: number;
}

/**
 * A branching for a node that is undecided although nothing looks fractional, or nothing if every integer column is
 * fixed. It splits next to the rounded value of the column whose rounding moves a row or the objective most.
 */
export function forcedBranching({ problem, domain, relaxation }: Workspace): Branching | undefined {
  const { start, value: entries } = problem.matrix;
  const { integer, lower, upper } = domain;
  let best: Branching | undefined;
  for (let column = 0, most = -1; column < integer.length; column++) {
    if (!integer[column] || lower[column] === upper[column]) continue;
    const level = relaxation.value(column);
    const nearest = Math.max(lower[column], Math.min(Math.round(level), upper[column]));
    const value = nearest + (nearest === upper[column] || (level < nearest && nearest > lower[column]) ? -0.5 : 0.5);
    const weight = Math.max(
      Math.abs(problem.cost[column]),
      largestMagnitude(entries.subarray(start[column], start[column + 1])),
    );
    const effect = weight * (Math.abs(level - nearest) + Number.EPSILON);
    // From 2⁵² on a double has no halves, and the two sides would be the node itself.
    if (!(effect > most) || Number.isInteger(value)) continue;
    [best, most] = [{ column, value, downBound: -Infinity, upBound: -Infinity }, effect];
  }
  return best;
}

/** Reliability branching: the column whose two sides raise the objective most, by pseudocosts or else by trials. */
export class Brancher {
  private spent = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly pseudocosts: Pseudocosts,
  ) {}

  /** Leaves the relaxation's solution as it is. */
  choose(columns: number[], objective: number): Branching {
    const { relaxation, incumbent } = this.workspace;
    const unknown = (column: number): Branching => ({
      column,
      value: relaxation.value(column),
      downBound: -Infinity,
      upBound: -Infinity,
    });
    const scores = columns.map((column) => this.score(column));
    const order = columns.map((_, k) => k).sort((a, b) => scores[b] - scores[a]);
    let best = unknown(columns[order[0]]);
    let bestScore = -1;
    let saved = false;
    for (let k = 0, failures = 0; k < order.length && failures < LOOKAHEAD && columns.length > 1; k++) {
      const column = columns[order[k]];
      let candidate = unknown(column);
      if (this.pseudocosts.objective.observations(column) < RELIABLE && this.canAfford()) {
        if (!saved) relaxation.save();
        saved = true;
        const downBound = this.trial(candidate, false, objective);
        candidate = { ...candidate, downBound, upBound: this.trial(candidate, true, objective) };
        if (Math.max(downBound, candidate.upBound) >= incumbent.cutoff) return candidate;
      }
      const candidateScore = this.score(column);
      failures = candidateScore > bestScore ? 0 : failures + 1;
      if (failures === 0) [best, bestScore] = [candidate, candidateScore];
    }
    return best;
  }

  private canAfford(): boolean {
    return (
      this.spent <
      TRIAL_ALLOWANCE + TRIAL_SHARE * (this.workspace.relaxation.iterations + this.workspace.run.tally.nodes)
    );
  }

  private score(column: number): number {
    return this.pseudocosts.score(column, this.workspace.relaxation.value(column));
  }

  /** A few iterations on one side. Returns that side's proven bound. */
  private trial({ column, value }: Branching, up: boolean, objective: number): number {
    const { domain, relaxation, incumbent } = this.workspace;
    const { mark } = domain;
    const before = relaxation.iterations;
    branchOn(domain, column, value, up);
    const infeasible = relaxation.solve(incumbent.cutoff, TRIAL_ITERATIONS) === "infeasible";
    const distance = (up ? Math.ceil(value) : Math.floor(value)) - value;
    this.pseudocosts.failures.record(column, Math.sign(distance), Number(infeasible));
    if (!infeasible) this.pseudocosts.objective.record(column, distance, relaxation.estimate - objective);
    this.spent += TRIAL_OVERHEAD + relaxation.iterations - before;
    const bound = infeasible ? Infinity : relaxation.trialBound();
    domain.undo(mark);
    relaxation.restore();
    return bound;
  }
}
