import type { Problem } from "../model/problem.js";
import { Triplets } from "../model/triplets.js";
import type { Limits } from "../run/limits.js";
import type { Domain } from "./domain.js";
import { roundingError } from "./tolerances.js";

/** Probing may read the matrix this often, and as often again for each hundredth of the columns that it changes. */
const PASSES = 40;
const ALLOWANCE = 200_000;
/** The most entries read for those passes, and in all. */
const MOST_PASS_WORK = 5e6;
const MOST_WORK = 6e7;
/** A coefficient is changed only by this share of itself or more. */
const WORTHWHILE_SHARE = 0.01;
/** In a row of larger terms than this, a changed coefficient would be rounded by more than a point may be off. */
const LARGEST_ROW = 1e7;

/** `x[column] = base + slope · x[binary]` at every integer point. */
interface Tie {
  readonly column: number;
  readonly binary: number;
  readonly base: number;
  readonly slope: number;
}

/**
 * Tries both values of each binary column and propagates (Savelsbergh, "Preprocessing and probing techniques for mixed
 * integer programming problems", 1994). No integer point is lost.
 */
export class Probing {
  /** The count of coefficients made tighter, and of columns tied to others. */
  changes = 0;
  private readonly ties: Tie[] = [];
  private readonly tied: Uint8Array;
  /** The entries of the domain's rows, and the rows' bounds, as they get tighter. */
  private readonly value: Float64Array;
  private readonly rowLower: Float64Array;
  private readonly rowUpper: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly domain: Domain,
  ) {
    this.value = domain.rows.value.slice();
    this.rowLower = problem.rowLower.slice();
    this.rowUpper = problem.rowUpper.slice();
    this.tied = new Uint8Array(problem.cost.length);
  }

  /** Tightens the domain. Returns false if it has no integer point. */
  run(limits: Limits): boolean {
    const { domain } = this;
    const { start, index, columns } = this.problem.matrix;
    const length = (j: number): number => start[j + 1] - start[j];
    const order = [...domain.integer.keys()].filter((j) => domain.isBinary(j)).sort((a, b) => length(b) - length(a));
    const [began, mark] = [domain.work, domain.mark];
    for (const j of order) {
      const found = this.changes + (domain.mark - mark) / 3;
      const budget = ALLOWANCE + Math.min(PASSES * index.length, MOST_PASS_WORK) * (1 + (100 * found) / columns);
      if (domain.work - began > Math.min(budget, MOST_WORK)) break;
      limits.poll();
      if (domain.isBinary(j) && !this.tied[j] && !this.probe(j)) return false;
    }
    return true;
  }

  /** The problem with the domain's integer bounds, the tighter rows, and an equation for each tie. */
  tightened(): Problem {
    const { problem, domain, ties, value } = this;
    const { start, index, columns: m } = domain.rows;
    const entries = new Triplets();
    for (let i = 0; i < m; i++) for (let p = start[i]; p < start[i + 1]; p++) entries.add(i, index[p], value[p]);
    ties.forEach(({ column, binary, slope }, k) => {
      entries.add(m + k, column, 1);
      entries.add(m + k, binary, -slope);
    });
    const sides = ties.map(({ base }) => base);
    return {
      ...domain.bounded(problem),
      rowLower: Float64Array.from([...this.rowLower, ...sides]),
      rowUpper: Float64Array.from([...this.rowUpper, ...sides]),
      matrix: entries.compress(m + ties.length, problem.matrix.columns),
    };
  }

  private probe(j: number): boolean {
    const { domain } = this;
    const { lower, upper, integer } = domain;
    const { mark } = domain;
    const atZero = new Map<number, [number, number]>();
    if (!this.assume(j, 0)) return domain.restrict(j, 1, 1) && domain.propagate();
    for (const k of domain.changedSince(mark)) if (k !== j) atZero.set(k, [lower[k], upper[k]]);
    domain.undo(mark);
    if (!this.assume(j, 1)) return domain.restrict(j, 0, 0) && domain.propagate();
    const either: [number, number, number][] = [];
    for (const [k, [least, most]] of atZero) {
      either.push([k, Math.min(least, lower[k]), Math.max(most, upper[k])]);
      if (!integer[k] || this.tied[k] || least !== most || lower[k] !== upper[k] || least === lower[k]) continue;
      this.ties.push({ column: k, binary: j, base: least, slope: lower[k] - least });
      this.tied[k] = 1;
      this.changes++;
    }
    domain.undo(mark);
    return either.every((bounds) => domain.restrict(...bounds)) && domain.propagate();
  }

  /** Leaves the domain with the value's consequences, or as it was if there is no point with it. */
  private assume(j: number, level: number): boolean {
    const { domain } = this;
    const { start, index } = this.problem.matrix;
    const { mark } = domain;
    if (!domain.tryWithin(j, level, level)) return false;
    if (domain.mark > mark + 3) for (let p = start[j]; p < start[j + 1]; p++) this.tightenRow(index[p], j, level);
    return true;
  }

  /** If an inequality has a slack of at least `d` whenever `x_j = level`, that much can be added to it in that case. */
  private tightenRow(i: number, j: number, level: number): void {
    const { domain, value, rowLower, rowUpper } = this;
    const { start, index } = domain.rows;
    if (rowLower[i] > -Infinity === rowUpper[i] < Infinity) return;
    const [sign, sides] = rowUpper[i] < Infinity ? [1, rowUpper] : [-1, rowLower];
    let [slack, size, entry] = [sign * sides[i], Math.abs(sides[i]), -1];
    for (let p = start[i]; p < start[i + 1]; p++) {
      const a = sign * value[p];
      const term = a === 0 ? 0 : a * (a > 0 ? domain.upper[index[p]] : domain.lower[index[p]]);
      slack -= term;
      size += Math.abs(term);
      if (index[p] === j) entry = p;
    }
    domain.work += start[i + 1] - start[i];
    if (!(size + Math.abs(value[entry]) < LARGEST_ROW && slack > WORTHWHILE_SHARE * Math.abs(value[entry]))) return;
    if (!(domain.whole[i] && Number.isInteger(slack))) slack -= roundingError(start[i + 1] - start[i], size);
    const changed = value[entry] + (level === 1 ? sign : -sign) * slack;
    // What is left of a cancellation would only spoil the row's scaling.
    if (value[entry] === 0 || (changed !== 0 && Math.abs(changed) < WORTHWHILE_SHARE ** 2 * slack)) return;
    value[entry] = changed;
    if (level === 0) sides[i] -= sign * slack;
    this.changes++;
  }
}
