// What the options `explain` and `sensitivity` add to a result. All of it is plain data.

/** One bound of a constraint or of a variable. Each side of an equality is a bound of its own. */
export interface NamedBound {
  readonly kind: "constraint" | "variable";
  readonly name: string;
  readonly side: "lower" | "upper";
  readonly bound: number;
}

/** Bounds that cannot all hold, even if the model had no others. Integer variables stay integer. */
export interface Conflict {
  /** Constraints and then variables, each led by the bounds that count most in the proof. */
  readonly members: readonly NamedBound[];
  /** Whether the rest can hold without any one member. If false, some members may be needless. */
  readonly irreducible: boolean;
  /** Why it is not known to be irreducible, or null. */
  readonly message: string | null;
}

export interface RelaxedBound extends NamedBound {
  /** How far the bound must give way, rounded up in the seventh digit unless it is exact. */
  readonly amount: number;
  /** The bound after that. */
  readonly relaxed: number;
}

/**
 * Changes of bounds that together make the model feasible, with the least sum of amounts. A variable's bound of 0, and
 * the bounds of an integer variable, say what the variable is and do not move unless they leave it no value.
 */
export interface Relaxation {
  /** The largest first. */
  readonly changes: readonly RelaxedBound[];
  /** The sum of the amounts. */
  readonly total: number;
  /** False if a limit ended the search, so that a smaller total may do. */
  readonly least: boolean;
}

/** Both ends belong to it. An end may be infinite, which JSON writes as null. */
export type Range = readonly [from: number, to: number];

/**
 * Where each bound may lie, with all else unchanged, for the basis to stay optimal. The two bounds of an equality move
 * together, and have the same range.
 */
export interface ConstraintRanges {
  readonly name: string;
  readonly lower: Range;
  readonly upper: Range;
}

export interface VariableRanges extends ConstraintRanges {
  /** Within this range of the cost, the values stay as they are. */
  readonly cost: Range;
}

/** In the model's order. */
export interface Sensitivity {
  readonly variables: readonly VariableRanges[];
  readonly constraints: readonly ConstraintRanges[];
}

/** Each field is there only if its option was set. */
export interface Findings {
  /** With the option `explain`: why the model is infeasible. Null for any other status. */
  readonly conflict?: Conflict | null;
  /** With the option `explain`: what would make it feasible. Null for any other status, or if none was found. */
  readonly relaxation?: Relaxation | null;
  /** With the option `sensitivity`. Null unless the status is `optimal` and no limit ended the ranging. */
  readonly sensitivity?: Sensitivity | null;
}
