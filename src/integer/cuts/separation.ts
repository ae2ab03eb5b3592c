import { distanceToInteger, INTEGRALITY } from "../tolerances.js";
import { fractionalColumns, type Workspace } from "../workspace.js";
import { Aggregation } from "./aggregation.js";
import type { CliqueTable } from "./clique-table.js";
import { coverCut } from "./cover.js";
import type { Cut } from "./cut.js";
import { Rounding } from "./rounding.js";

const MOST_GOMORY_ROWS = 200;
/** For the rows of the tableau, one round may read the matrix this often, and a few more entries. */
const GOMORY_PASSES = 20;
const GOMORY_ALLOWANCE = 500_000;
const MOST_AGGREGATED_ROWS = 8;
/** Of two cuts whose normals have a larger product, the deeper is enough. */
const PARALLEL = 0.99;

/** Finds inequalities that every integer point satisfies and the relaxation's solution does not. */
export class Separation {
  private readonly aggregation: Aggregation;
  private readonly rounding: Rounding;
  /** For a continuous column, its entry in a row of two that an integer column bounds it by, if that is nearest. */
  private readonly variableBounds: Int32Array;
  private readonly found: Cut[] = [];

  /** @param modelRows the rows from here on are cuts themselves */
  constructor(
    private readonly workspace: Workspace,
    private readonly modelRows: number,
  ) {
    const { relaxation, domain } = workspace;
    this.aggregation = new Aggregation(relaxation.problem, domain, relaxation.values());
    this.rounding = new Rounding(this.aggregation);
    this.variableBounds = Int32Array.from(domain.integer, (integer, j) => (integer ? -1 : this.variableBound(j)));
  }

  /** The deepest cuts that differ enough, with at most `entries` coefficients in all. */
  run(entries: number, cliques: CliqueTable): Cut[] {
    this.fromTableau();
    const { aggregation } = this;
    const { start, index } = aggregation.problem.matrix;
    const fractional = fractionalColumns(this.workspace);
    for (const cut of cliques.cuts(fractional, aggregation.point)) this.keep(cut);
    const touched = new Uint8Array(aggregation.problem.matrix.rows);
    for (const j of fractional) for (let p = start[j]; p < start[j + 1]; p++) touched[index[p]] = 1;
    for (let i = 0; i < this.modelRows; i++) {
      if (touched[i]) for (const sign of [1, -1]) this.keep(coverCut(aggregation, i, sign));
      if (this.isPromising(i, touched[i] === 1)) this.fromRow(i);
    }
    const chosen: Cut[] = [];
    const dense = new Float64Array(this.aggregation.n);
    // Long cuts slow every later iteration down.
    const worth = ({ depth, index }: Cut): number => depth / Math.sqrt(10 + index.length);
    for (const cut of this.found.sort((a, b) => worth(b) - worth(a))) {
      if (cut.index.length > entries) continue;
      this.workspace.run.limits.poll();
      cut.index.forEach((j, k) => (dense[j] = cut.value[k] / cut.norm));
      if (chosen.every((other) => product(other, dense) < PARALLEL * other.norm)) {
        chosen.push(cut);
        entries -= cut.index.length;
      }
      for (const j of cut.index) dense[j] = 0;
    }
    return chosen;
  }

  private keep(cut: Cut | undefined): boolean {
    this.workspace.run.limits.poll();
    if (cut) this.found.push(cut);
    return cut !== undefined;
  }

  /** A row of integer columns gives a rounding only with a fractional value, and coefficients of several sizes. */
  private isPromising(i: number, hasFraction: boolean): boolean {
    const { start, index, value } = this.aggregation.rows;
    let isUniform = this.aggregation.integer[this.aggregation.n + i] === 1;
    for (let p = start[i]; p < start[i + 1]; p++) {
      if (!this.aggregation.integer[index[p]]) return true;
      isUniform &&= Math.abs(value[p]) === 1;
    }
    return hasFraction && !isUniform;
  }

  private fromTableau(): void {
    const { aggregation } = this;
    const { n, factor, position, rho, scaling } = this.workspace.relaxation.tableau;
    const fraction = (j: number): number => distanceToInteger(aggregation.point[j]);
    const columns = fractionalColumns(this.workspace).sort((a, b) => fraction(b) - fraction(a));
    let left = GOMORY_ALLOWANCE + GOMORY_PASSES * aggregation.rows.index.length;
    for (const j of columns.slice(0, MOST_GOMORY_ROWS)) {
      if (left < 0) return;
      factor.solveRow(position[j], rho);
      aggregation.clear();
      let read = 0;
      for (const i of rho.index.subarray(0, rho.count)) {
        aggregation.addRow(i, (rho.values[i] * scaling.unit[j]) / scaling.unit[n + i]);
        read += 1 + aggregation.rows.start[i + 1] - aggregation.rows.start[i];
      }
      left -= read;
      this.workspace.effort.spent += 3 * read;
      this.keep(this.rounding.derive(1));
    }
  }

  /** Rounds a row, and failing that its sums with rows that cancel its continuous columns. */
  private fromRow(i: number): void {
    const { aggregation } = this;
    const { start } = aggregation.rows;
    if (start[i + 1] - start[i] < 2) return;
    const used = [i];
    aggregation.clear();
    aggregation.addRow(i, 1);
    while (used.length <= MOST_AGGREGATED_ROWS) {
      const next = this.nextElimination(used);
      const before = this.withVariableBounds(used);
      if (this.keep(this.rounding.derive()) || !next) return;
      for (const [row, multiplier] of before) aggregation.addRow(row, -multiplier);
      aggregation.eliminate(next.column, next.entry);
      used.push(aggregation.problem.matrix.index[next.entry]);
    }
  }

  /** Replaces continuous columns by their variable bounds. Returns the rows that this added, with their multipliers. */
  private withVariableBounds(used: number[]): [number, number][] {
    const { aggregation, variableBounds } = this;
    const { n, sum, problem } = aggregation;
    const added: [number, number][] = [];
    for (let k = 0, count = sum.count; k < count; k++) {
      const j = sum.index[k];
      const entry = j < n ? variableBounds[j] : -1;
      if (entry < 0 || used.includes(problem.matrix.index[entry])) continue;
      added.push([problem.matrix.index[entry], -sum.values[j] / problem.matrix.value[entry]]);
      aggregation.eliminate(j, entry);
    }
    return added;
  }

  /** The continuous column that is furthest from any bound, and its entry in the shortest tight row not used yet. */
  private nextElimination(used: number[]): { column: number; entry: number } | undefined {
    const { aggregation } = this;
    const { n, sum, integer, rows } = aggregation;
    const { start, index } = aggregation.problem.matrix;
    let best: { column: number; entry: number } | undefined;
    let furthest = INTEGRALITY;
    for (const j of sum.index.subarray(0, sum.count)) {
      if (j >= n || integer[j] || Math.abs(sum.values[j]) < INTEGRALITY) continue;
      const distance = this.variableBounds[j] < 0 ? aggregation.distance(j) : this.distanceBy(this.variableBounds[j]);
      if (distance <= furthest) continue;
      for (let p = start[j], shortest = Infinity; p < start[j + 1] && index[p] < this.modelRows; p++) {
        const length = rows.start[index[p] + 1] - rows.start[index[p]];
        if (length >= shortest || this.distanceBy(p) > INTEGRALITY || used.includes(index[p])) continue;
        [best, furthest, shortest] = [{ column: j, entry: p }, distance, length];
      }
    }
    return best;
  }

  /** How far an entry's column can move before its row meets a bound. */
  private distanceBy(entry: number): number {
    const { n, problem } = this.aggregation;
    return this.aggregation.distance(n + problem.matrix.index[entry]) / Math.abs(problem.matrix.value[entry]);
  }

  private variableBound(j: number): number {
    const { rows, integer, problem } = this.aggregation;
    const { start, index } = problem.matrix;
    let best = -1;
    let nearest = this.aggregation.distance(j) + INTEGRALITY;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const first = rows.start[index[p]];
      const isPair =
        rows.start[index[p] + 1] === first + 2 && integer[rows.index[first]] + integer[rows.index[first + 1]] === 1;
      if (isPair && this.distanceBy(p) < nearest) [best, nearest] = [p, this.distanceBy(p)];
    }
    return best;
  }
}

function product({ index, value }: Cut, dense: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * dense[index[k]];
  return sum;
}
