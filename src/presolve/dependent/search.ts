import { type BasisFactor, SparseVector } from "../../engine/basis-factor.js";
import type { Run } from "../../context/run.js";
import type { Problem } from "../../model/problem.js";
import { addProduct } from "../../model/sparse-matrix.js";
import { Stopped } from "../../run/limits.js";
import { NONE } from "../linked-matrix.js";
import { scramble } from "../parallel-lines.js";
import { CANCELLATION, CONTRADICTION } from "../tolerances.js";
import { type Core, coreOf } from "./core.js";
import { type RowOrder, triangularBasis } from "./triangular-basis.js";

/** A combination `rᵀA` of the scaled rows has vanished when no entry is larger. */
const VANISHED = 1e-9;

/** The same for its product with a random vector, which may be small by chance. */
const PROBE_VANISHED = VANISHED / 10;

/** An entering column's entry is at least this fraction of the largest in `rᵀA`. */
const SAFE_PIVOT = 0.5;

export interface Dependencies {
  /** Equations that are combinations of the others, in increasing order. Without them the rest have full rank. */
  readonly rows: Int32Array;
  /** Those among them whose right-hand side disagrees with the combination. */
  readonly inconsistent: Int32Array;
}

/** Drives artificial columns out of a basis of `[A I]`. Those that cannot leave mark the dependent rows. */
class Exchanges {
  private readonly combination: SparseVector;
  private readonly tableauRow: SparseVector;
  private readonly entering: SparseVector;
  /**
   * `B⁻¹Aξ` for a random `ξ`. Its entry at an artificial column is `rᵀAξ`, so one solve tells all the rows whose `rᵀA`
   * vanishes, and only the others need solves of their own.
   */
  private readonly probe: SparseVector;
  private readonly randomColumn: Float64Array;

  constructor(
    private readonly core: Core,
    private readonly factor: BasisFactor,
    private readonly basic: Int32Array,
  ) {
    const { rows, columns } = core.matrix;
    this.combination = new SparseVector(rows);
    this.tableauRow = new SparseVector(columns + rows);
    this.entering = new SparseVector(rows);
    this.probe = new SparseVector(rows);
    const weights = new Float64Array(columns);
    for (let j = 0; j < columns; j++) weights[j] = scramble(scramble(j) >>> 7) / 2 ** 31;
    this.randomColumn = new Float64Array(rows);
    addProduct(core.matrix, weights, 1, this.randomColumn);
  }

  /** Returns whether the basis had to be repaired, which brings artificial columns back. */
  refactor(): boolean {
    const repairs = this.factor.factorize(this.basic);
    this.solveInto(this.probe, this.randomColumn);
    return repairs > 0;
  }

  isArtificial(position: number): boolean {
    return this.basic[position] >= this.core.matrix.columns;
  }

  /** Replaces the artificial column at a position unless its row is dependent. Returns false if the factors failed. */
  driveOut(position: number): boolean {
    if (Math.abs(this.probe.values[position]) <= PROBE_VANISHED) return true;
    const column = this.chooseColumn(position);
    if (column === NONE) return true;
    this.factor.solveColumn(column, this.entering);
    const { values, index, count } = this.entering;
    const step = this.probe.values[position] / values[position];
    for (let k = 0; k < count; k++) this.probe.values[index[k]] -= step * values[index[k]];
    if (!this.factor.exchange()) return false;
    this.basic[position] = column;
    return true;
  }

  /** Sorts the rows of the artificial columns that are left by whether `rᵀb` vanishes too. */
  conclude(): Dependencies {
    const { matrix, side, sideScale } = this.core;
    const rows: number[] = [];
    const inconsistent: number[] = [];
    this.solveInto(this.probe, side);
    for (let position = 0; position < matrix.rows; position++) {
      if (!this.isArtificial(position)) continue;
      const row = this.basic[position] - matrix.columns;
      const excess = Math.abs(this.probe.values[position]);
      if (excess > CONTRADICTION * sideScale[row]) {
        const remainder = this.priceRow(position);
        if (excess > CONTRADICTION * this.combinedSideScale()) {
          // A combination that is small but not zero may reach its side at a large point.
          if (remainder > CANCELLATION * largestOf(this.combination, matrix.rows)) continue;
          inconsistent.push(this.core.rows[row]);
        }
      }
      rows.push(this.core.rows[row]);
    }
    return { rows: Int32Array.from(rows).sort(), inconsistent: Int32Array.from(inconsistent).sort() };
  }

  private combinedSideScale(): number {
    const { values, index, count } = this.combination;
    let sum = 0;
    for (let k = 0; k < count; k++) sum += Math.abs(values[index[k]] * this.core.side[index[k]]);
    return sum;
  }

  private solveInto(result: SparseVector, column: Float64Array): void {
    result.values.set(column);
    result.count = 0;
    for (let i = 0; i < column.length; i++) if (column[i] !== 0) result.index[result.count++] = i;
    this.factor.solve(result);
  }

  /** Computes `r` and `rᵀA`, and returns the largest magnitude in the latter. */
  private priceRow(position: number): number {
    this.factor.solveRow(position, this.combination);
    this.factor.price(this.combination, this.tableauRow);
    return largestOf(this.tableauRow, this.core.matrix.columns);
  }

  /** The sparsest column with a safe pivot, or `NONE` if the row vanishes. */
  private chooseColumn(position: number): number {
    const { rows, columns, start } = this.core.matrix;
    const largest = this.priceRow(position);
    if (largest <= Math.max(VANISHED, CANCELLATION * largestOf(this.combination, rows))) return NONE;
    const { values, index, count } = this.tableauRow;
    let best = NONE;
    let fewest = Infinity;
    for (let k = 0; k < count; k++) {
      const j = index[k];
      if (j >= columns || Math.abs(values[j]) < SAFE_PIVOT * largest || start[j + 1] - start[j] >= fewest) continue;
      best = j;
      fewest = start[j + 1] - start[j];
    }
    return best;
  }
}

/** Among the entries before `end`. */
function largestOf({ values, index, count }: SparseVector, end: number): number {
  let largest = 0;
  for (let k = 0; k < count; k++) if (index[k] < end) largest = Math.max(largest, Math.abs(values[index[k]]));
  return largest;
}

/** Sweeps over the basis that may end in numerical trouble before the search gives up. */
const SWEEPS = 4;

/**
 * Finds the dependent equations by the triangular-basis method.
 * @param mostWork of the basis's factors, after which the search stops as `inaccurate`
 */
export function searchDependencies(
  problem: Problem,
  run: Pick<Run, "limits" | "engine">,
  order: RowOrder = "densest",
  mostWork = Infinity,
): Dependencies {
  const core = coreOf(problem);
  if (!core) return { rows: new Int32Array(0), inconsistent: new Int32Array(0) };
  run.limits.poll();
  const basic = triangularBasis(core.matrix, order);
  const factor = run.engine.basisFactor(core.matrix);
  try {
    const search = new Exchanges(core, factor, basic);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      let sound = true;
      search.refactor();
      for (let position = 0; position < basic.length; position++) {
        if (!search.isArtificial(position)) continue;
        run.limits.poll();
        if (factor.work > mostWork) throw new Stopped("inaccurate", "the search for dependent rows is too costly");
        const updated = search.driveOut(position);
        if (!updated) sound = false;
        if ((!updated || factor.stale) && search.refactor()) sound = false;
      }
      if (sound) return search.conclude();
    }
    throw new Stopped("inaccurate", "the equations are too ill-conditioned to tell which are dependent");
  } finally {
    factor.release();
  }
}
