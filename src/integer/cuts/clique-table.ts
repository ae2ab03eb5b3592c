import type { Domain } from "../domain.js";
import { INTEGRALITY, roundingError } from "../tolerances.js";
import { type Cut, cutOf, cutOfLiterals, levelOf } from "./cut.js";

/** The table may cost this many passes over the matrix, and a little more, up to a count that limits its memory. */
const PASSES = 50;
const ALLOWANCE = 500_000;
const MOST_WORK = 3e7;
/** A violated clique is extended by at most this many literals that are false at the point. */
const MOST_EXTRA = 50;
/** A bound that moves by more than this would give an ill-scaled cut. */
const LARGEST_JUMP = 1e5;

/** What follows from a literal. */
interface Consequences {
  /** The literals that cannot be true beside it. */
  readonly conflicts: Set<number>;
  /** For columns that are not binary: `sign · x[column] ≤ limit`. */
  readonly bounds: { column: number; sign: number; limit: number }[];
}

/**
 * Which literals exclude each other, and which bounds they imply, at the root of a domain. A literal is entered by
 * propagation when a cut first needs it, so the table has the cliques of the rows and those that only probing shows
 * (Atamtürk, Nemhauser and Savelsbergh, "Conflict graphs in solving integer programming problems", 2000).
 */
export class CliqueTable {
  private readonly known = new Map<number, Consequences>();
  private readonly lastWork: number;

  constructor(private readonly domain: Domain) {
    this.lastWork = domain.work + Math.min(ALLOWANCE + PASSES * domain.rows.index.length, MOST_WORK);
  }

  /** Violated cliques and implied bounds, from the binary ones among these columns. */
  cuts(columns: number[], point: Float64Array): Cut[] {
    const level = (literal: number): number => levelOf(literal, point);
    const literals = columns.filter((j) => this.domain.isBinary(j)).flatMap((j) => [2 * j + 1, 2 * j]);
    const cuts: (Cut | undefined)[] = [];
    const covered = new Set<number>();
    for (const literal of literals.sort((a, b) => level(b) - level(a))) {
      const { conflicts, bounds } = this.of(literal);
      for (const bound of bounds) cuts.push(this.impliedBound(literal, bound, point));
      if (covered.has(literal)) continue;
      const clique = [literal];
      const join = (other: number): void => {
        const excludes = (member: number): boolean =>
          member >> 1 !== other >> 1 && (this.has(member, other) || this.has(other, member));
        if (clique.every(excludes)) clique.push(other);
      };
      for (const other of literals) if (conflicts.has(other)) join(other);
      if (clique.reduce((sum, member) => sum + level(member), 0) < 1.01) continue;
      for (const member of clique) covered.add(member);
      const most = clique.length + MOST_EXTRA;
      for (const other of conflicts) {
        if (level(other) > INTEGRALITY || clique.length >= most) continue;
        const { length } = clique;
        join(other);
        if (clique.length > length) this.of(other);
      }
      cuts.push(cutOfLiterals(clique, new Array<number>(clique.length).fill(1), 1, point));
    }
    return cuts.filter((cut) => cut !== undefined);
  }

  private has(literal: number, other: number): boolean {
    return this.known.get(literal)?.conflicts.has(other) ?? false;
  }

  /** `sign · x ≤ bound − jump · literal`, where the literal moves the column's bound by `jump`. */
  private impliedBound(literal: number, implied: Consequences["bounds"][0], point: Float64Array): Cut | undefined {
    const { column, sign, limit } = implied;
    const bound = sign * (sign > 0 ? this.domain.upper[column] : this.domain.lower[column]);
    const jump = bound - limit;
    if (!(jump < LARGEST_JUMP && jump > 1 / LARGEST_JUMP)) return undefined;
    const side = (literal & 1 ? bound : limit) + roundingError(0, Math.abs(bound) + Math.abs(limit));
    return cutOf([column, literal >> 1], [sign, literal & 1 ? jump : -jump], side, point);
  }

  private of(literal: number): Consequences {
    const { domain, known } = this;
    const { lower, upper, mark } = domain;
    const entered = known.get(literal);
    if (entered) return entered;
    const found: Consequences = { conflicts: new Set(), bounds: [] };
    known.set(literal, found);
    if (domain.work > this.lastWork || !domain.tryWithin(literal >> 1, literal & 1, literal & 1)) return found;
    const changes = domain.changedSince(mark).map((column) => ({ column, least: lower[column], most: upper[column] }));
    domain.undo(mark);
    domain.work += 10 * changes.length;
    for (const { column, least, most } of changes.slice(1)) {
      if (domain.isBinary(column)) found.conflicts.add(2 * column + 1 - least);
      else if (most < upper[column]) found.bounds.push({ column, sign: 1, limit: most });
      else found.bounds.push({ column, sign: -1, limit: -least });
    }
    return found;
  }
}
