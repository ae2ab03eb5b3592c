import type { Completion } from "../completion.js";
import { branchOn, fractionalColumns, type Workspace } from "../workspace.js";

/** Dives may take this share of all iterations: more while there is no integer point. */
const DIVING_SHARE = 0.08;
const EAGER_DIVING_SHARE = 0.3;
/** What a step of a dive costs besides its iterations, in iterations. */
const STEP_OVERHEAD = 2;

/** How bad it looks to round a column each way; the dive takes the least. */
type Rule = (column: number, distance: number) => number;

/** Searches for integer points near the relaxation's solution. */
export class Diving {
  /** How many rows can object to each column's going down (at `2j`) and up (at `2j + 1`). */
  private readonly locks: Int32Array;
  private readonly rules: Rule[];
  private dives = 0;
  private spent = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly completion: Completion,
  ) {
    const { matrix, rowLower, rowUpper, cost } = workspace.problem;
    const { columns, start, index, value } = matrix;
    const locks = (this.locks = new Int32Array(2 * columns));
    for (let j = 0; j < columns; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        if (rowLower[index[p]] > -Infinity) locks[2 * j + Number(value[p] < 0)]++;
        if (rowUpper[index[p]] < Infinity) locks[2 * j + Number(value[p] > 0)]++;
      }
    }
    const costPerRow: Rule = (j, distance) =>
      distance > 0 === cost[j] >= 0
        ? (Math.abs(distance) * (Math.abs(cost[j]) + 1e-9)) / (start[j + 1] - start[j] + 1)
        : Infinity;
    const fewestLocks: Rule = (j, distance) => locks[2 * j + Number(distance > 0)] + Math.abs(distance);
    const nearest: Rule = (_, distance) => Math.abs(distance);
    const guided: Rule = (j, distance) => {
      const { x } = workspace.incumbent;
      return x && x[j] > workspace.relaxation.value(j) !== distance > 0 ? Infinity : Math.abs(distance);
    };
    this.rules = [costPerRow, guided, fewestLocks, nearest];
  }

  /** Rounds each fractional column in a direction that no row objects to, if all have one. */
  round(columns: number[]): void {
    const { locks } = this;
    const { relaxation, incumbent, problem } = this.workspace;
    const rounded = (j: number): number => {
      const up = locks[2 * j] > 0 || (locks[2 * j + 1] === 0 && problem.cost[j] < 0);
      return up ? Math.ceil(relaxation.value(j)) : Math.floor(relaxation.value(j));
    };
    let objective = relaxation.estimate;
    for (const j of columns) {
      if (locks[2 * j] > 0 && locks[2 * j + 1] > 0) return;
      objective += problem.cost[j] * (rounded(j) - relaxation.value(j));
    }
    if (objective > incumbent.strictCutoff) return;
    const x = relaxation.values();
    for (const j of columns) x[j] = rounded(j);
    this.completion.offer(x);
  }

  /** Dives if the budget allows, and leaves the relaxation's solution as it is. */
  dive(): void {
    const { domain, relaxation, incumbent } = this.workspace;
    const before = relaxation.iterations;
    if (this.spent > (incumbent.x ? DIVING_SHARE : EAGER_DIVING_SHARE) * before) return;
    const { mark } = domain;
    const rule = this.rules[this.dives++ % this.rules.length];
    relaxation.save();
    for (let steps = 2 * domain.integer.length; steps > 0 && this.step(rule); steps--) this.spent += STEP_OVERHEAD;
    this.spent += relaxation.iterations - before + 5 * STEP_OVERHEAD;
    domain.undo(mark);
    relaxation.restore();
  }

  /** Rounds one column, the other way if need be. Returns whether the dive goes on. */
  private step(rule: Rule): boolean {
    const { domain, relaxation, incumbent } = this.workspace;
    const columns = fractionalColumns(this.workspace);
    if (columns.length === 0) {
      this.completion.offer(relaxation.values());
      return false;
    }
    this.round(columns);
    let [column, up, least] = [columns[0], false, Infinity];
    for (const j of columns) {
      const value = relaxation.value(j);
      const [down, rise] = [rule(j, Math.floor(value) - value), rule(j, Math.ceil(value) - value)];
      if (Math.min(down, rise) < least) [column, up, least] = [j, rise < down, Math.min(down, rise)];
    }
    const value = relaxation.value(column);
    const { mark } = domain;
    for (const side of [up, !up]) {
      if (
        branchOn(domain, column, value, side) &&
        domain.propagate() &&
        relaxation.solve(incumbent.cutoff) === "optimal"
      ) {
        return relaxation.estimate <= incumbent.cutoff;
      }
      domain.undo(mark);
    }
    return false;
  }
}
