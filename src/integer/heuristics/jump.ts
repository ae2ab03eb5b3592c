import { dot } from "../../model/dense.js";
import type { Problem } from "../../model/problem.js";
import { addProduct, type SparseMatrix, transpose } from "../../model/sparse-matrix.js";
import { Triplets } from "../../model/triplets.js";
import { Completion } from "../completion.js";
import { setupEffort } from "../effort.js";
import type { Random } from "../random.js";
import { FEASIBILITY } from "../tolerances.js";
import type { Workspace } from "../workspace.js";

/** A walk may read the matrix this often, within these limits on the entries read. */
const PASSES = 100;
const LEAST_WORK = 1e5;
const MOST_WORK = 1.2e7;
/** A step looks at this many violated rows, and this many columns of each. */
const SAMPLED_ROWS = 3;
const SAMPLED_COLUMNS = 25;
/** A column does not move back for at least this many steps, and for fewer than twice as many. */
const TENURE = 4;
/** After each point, the walk aims for an objective that is lower by this share. */
const LEAST_GAIN = 1e-4;

/**
 * Feasibility jump (Luteberget and Sartor, 2023): moves one column at a time to lower the weighted violation of the rows,
 * and raises the weights where no move helps. It needs no relaxation. Moves are sampled from the violated rows, each to
 * the value that would just satisfy its row.
 */
class Walk {
  work = 0;
  readonly x: Float64Array;
  private readonly activity: Float64Array;
  private readonly weight: Float64Array;
  /** What a row's weight starts at and rises by: one over its mean coefficient, so that its units do not count. */
  private readonly unit: Float64Array;
  private readonly violated: number[] = [];
  /** Each row's place in `violated`, or -1. */
  private readonly place: Int32Array;
  /** The step until which a column may not go down (at `2j`) and up (at `2j + 1`). */
  private readonly barred: Int32Array;
  private readonly rows: SparseMatrix;
  private steps = 0;

  constructor(
    private readonly problem: Problem,
    private readonly integer: Uint8Array,
    from: Float64Array,
    private readonly random: Random,
  ) {
    const { matrix, lower, upper } = problem;
    const rows = (this.rows = transpose(matrix));
    this.x = from.map((value, j) => {
      const within = Math.max(lower[j], Math.min(value, upper[j]));
      return integer[j] ? Math.round(within) : within;
    });
    this.activity = new Float64Array(matrix.rows);
    addProduct(matrix, this.x, 1, this.activity);
    this.unit = this.activity.map((_, i) => {
      const entries = rows.value.subarray(rows.start[i], rows.start[i + 1]);
      return entries.length / entries.reduce((sum, a) => sum + Math.abs(a), 0);
    });
    this.weight = this.unit.slice();
    this.place = new Int32Array(matrix.rows).fill(-1);
    this.barred = new Int32Array(2 * matrix.columns);
    for (let i = 0; i < matrix.rows; i++) this.review(i);
  }

  get isFeasible(): boolean {
    return this.violated.length === 0;
  }

  /** Lowers the upper bound of the last row. */
  aim(limit: number): void {
    const last = this.activity.length - 1;
    this.problem.rowUpper[last] = limit;
    this.review(last);
  }

  step(): void {
    const { x, activity, violated, random, barred } = this;
    const { rowLower, rowUpper, lower, upper } = this.problem;
    const { rows, integer } = this;
    let column = -1;
    let distance = 0;
    let best = -Infinity;
    this.steps++;
    for (let sample = 0; sample < SAMPLED_ROWS && sample < violated.length; sample++) {
      const i = violated[random.below(violated.length)];
      const need = (activity[i] < rowLower[i] ? rowLower[i] : rowUpper[i]) - activity[i];
      const length = rows.start[i + 1] - rows.start[i];
      const first = length > 0 ? random.below(length) : 0;
      const stride = length > SAMPLED_COLUMNS ? 7919 : 1;
      for (let k = 0, tried = 0; k < length && tried < SAMPLED_COLUMNS; k++, this.work++) {
        const p = rows.start[i] + ((first + k * stride) % length);
        const j = rows.index[p];
        let move = need / rows.value[p];
        if (integer[j]) move = Math.sign(move) * Math.ceil(Math.abs(move) - FEASIBILITY);
        move = Math.max(lower[j] - x[j], Math.min(move, upper[j] - x[j]));
        if (integer[j]) move = Math.trunc(move);
        if (move === 0 || barred[2 * j + Number(move > 0)] > this.steps) continue;
        tried++;
        const gain = this.gain(j, move);
        if (gain > best) [column, distance, best] = [j, move, gain];
      }
    }
    this.work += 10;
    if (!(best > 0)) {
      for (const i of violated) this.weight[i] += this.unit[i];
      this.work += violated.length / 2;
    }
    if (column >= 0 && (best > 0 || this.gain(column, distance) > 0)) this.move(column, distance);
  }

  private gain(j: number, distance: number): number {
    const { activity, weight } = this;
    const { matrix, rowLower, rowUpper } = this.problem;
    const { start, index, value } = matrix;
    let gain = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const i = index[p];
      const before = activity[i];
      const after = before + distance * value[p];
      const least = rowLower[i];
      const most = rowUpper[i];
      const was = before < least ? least - before : before > most ? before - most : 0;
      gain += weight[i] * (was - (after < least ? least - after : after > most ? after - most : 0));
    }
    this.work += start[j + 1] - start[j];
    return gain;
  }

  private move(j: number, distance: number): void {
    const { start, index, value } = this.problem.matrix;
    this.x[j] += distance;
    this.barred[2 * j + Number(distance < 0)] = this.steps + TENURE + this.random.below(TENURE);
    for (let p = start[j]; p < start[j + 1]; p++) {
      this.activity[index[p]] += distance * value[p];
      this.review(index[p]);
    }
  }

  private review(i: number): void {
    const { violated, place, activity } = this;
    const { rowLower, rowUpper } = this.problem;
    const holds = activity[i] >= rowLower[i] - FEASIBILITY && activity[i] <= rowUpper[i] + FEASIBILITY;
    if (!holds && place[i] < 0) place[i] = violated.push(i) - 1;
    if (!holds || place[i] < 0) return;
    const last = violated[violated.length - 1];
    violated[(place[last] = place[i])] = last;
    violated.pop();
    place[i] = -1;
  }
}

/** The problem with its objective as a last row, which has no bounds yet. */
function withObjectiveRow(problem: Problem): Problem {
  const { matrix, cost } = problem;
  const entries = new Triplets();
  for (let j = 0; j < matrix.columns; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) entries.add(matrix.index[p], j, matrix.value[p]);
    entries.add(matrix.rows, j, cost[j]);
  }
  return {
    ...problem,
    rowLower: Float64Array.from([...problem.rowLower, -Infinity]),
    rowUpper: Float64Array.from([...problem.rowUpper, Infinity]),
    matrix: entries.compress(matrix.rows + 1, matrix.columns),
  };
}

/**
 * Walks from a point, and offers the best integer point that it meets.
 * @param improves whether to go on from the first, with the objective as one more row to satisfy
 */
export function jump(workspace: Workspace, from: Float64Array, random: Random, improves: boolean): void {
  const { problem, domain, incumbent, run, effort } = workspace;
  const walk = new Walk(withObjectiveRow(problem), domain.integer, from, random);
  const allowed = Math.min(LEAST_WORK + PASSES * problem.matrix.index.length, MOST_WORK);
  let best: Float64Array | undefined;
  walk.aim(incumbent.cutoff - problem.offset);
  for (let step = 0; walk.work < allowed; step++) {
    run.limits.pollAt(step);
    if (!walk.isFeasible) {
      walk.step();
      continue;
    }
    best = walk.x.slice();
    walk.work += best.length;
    const objective = dot(problem.cost, best);
    walk.aim(objective - LEAST_GAIN * (1 + Math.abs(objective)));
    if (!improves || walk.isFeasible) break;
  }
  effort.spent += walk.work + setupEffort(problem.matrix) / 4;
  if (best) new Completion(workspace).offerAnywhere(best);
}
