import type { Completion } from "../completion.js";
import { fractionalColumns, type Workspace } from "../workspace.js";

/** Dives may take this share of all iterations: more while there is no integer point. */
const DIVING_SHARE = 0.08;
const EAGER_DIVING_SHARE = 0.3;
/** What a step of a dive costs besides its iterations, in iterations. */
const STEP_OVERHEAD = 2;
/** A step rounds this share of the fractional columns, so that a large problem needs few solves. */
const STEP_SHARE = 0.05;
/** A dive is given up after this many iterations, and one for each row: so many times that while there is no point. */
const DIVE_ITERATIONS = 2000;
const PATIENCE = 4;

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
    const upwards: Rule = (_, distance) => (distance > 0 ? distance : Infinity);
    this.rules = [costPerRow, guided, fewestLocks, nearest, upwards];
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
    const last = before + (incumbent.x ? 1 : PATIENCE) * (DIVE_ITERATIONS + relaxation.tableau.m);
    relaxation.save();
    for (let steps = 2 * domain.integer.length; steps > 0 && this.step(rule, last); steps--)
      this.spent += STEP_OVERHEAD;
    this.spent += relaxation.iterations - before + 5 * STEP_OVERHEAD;
    domain.undo(mark);
    relaxation.restore();
  }

  /** Rounds a few columns or, failing that, the first of them either way. Returns whether the dive goes on. */
  private step(rule: Rule, lastIteration: number): boolean {
    const { domain, relaxation, incumbent } = this.workspace;
    const columns = fractionalColumns(this.workspace);
    if (columns.length === 0) {
      this.completion.offer(relaxation.values());
      return false;
    }
    this.round(columns);
    const choices = columns.map((column) => {
      const value = relaxation.value(column);
      const [down, rise] = [rule(column, Math.floor(value) - value), rule(column, Math.ceil(value) - value)];
      return { column, value, up: rise < down, badness: Math.min(down, rise) };
    });
    const batch = choices.sort((a, b) => a.badness - b.badness).slice(0, Math.max(1, STEP_SHARE * columns.length));
    const tries = [batch, [batch[0]], [{ ...batch[0], up: !batch[0].up }]].slice(batch.length > 1 ? 0 : 1);
    const { mark } = domain;
    for (const roundings of tries) {
      for (const { column, value, up } of roundings) {
        domain.tryWithin(column, up ? Math.ceil(value) : -Infinity, up ? Infinity : Math.floor(value));
      }
      if (domain.mark === mark) continue;
      const verdict = relaxation.solve(incumbent.cutoff, lastIteration - relaxation.iterations);
      if (verdict === "optimal") return relaxation.estimate <= incumbent.cutoff;
      if (relaxation.iterations >= lastIteration) return false;
      domain.undo(mark);
    }
    return false;
  }
}
