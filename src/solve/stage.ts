import { type Check, plainCheck } from "../check/check.js";
import type { Run } from "../context/run.js";
import type { Point, Problem } from "../model/problem.js";
import { type ObjectiveUnits, stated } from "../model/units.js";
import type { Reduced } from "../presolve/presolved.js";
import { AT_LOWER, BASIC, type Basis, type Outcome } from "../run/outcome.js";

/**
 * Restoring is piecewise linear, so a point this far out along a ray comes back as far out along the original's ray:
 * beside it, every cost and bound is lost to rounding. A transformation therefore needs no code for rays.
 */
const FAR = 2 ** 300;
/** What the costs and bounds leave in such a ray is below this share of its largest entry. */
const RESIDUE = 2 ** -100;

/** A problem on the way from the user's model to a method, with the way back. */
export interface Stage {
  /** Takes answers to this stage's problem, and measures them on the user's model. */
  readonly check: Check;
  /** The same while the rows and columns are the model's, and after that a check of this problem by itself. */
  readonly local: Check;
  /** Reports objectives as the user's. */
  readonly run: Run;
  /** An outcome for this stage's problem as one for the user's model. */
  carryBack(outcome: Outcome): Outcome;
  /** A point of the user's model as one of this problem, which must have the same rows and columns. */
  carryIn(point: Point): Point;
}

export function firstStage(check: Check, run: Run): Stage {
  return { check, local: check, run, carryBack: (outcome) => outcome, carryIn: (point) => point };
}

/** The stage that follows `outer` by one transformation. */
export function stageAfter(outer: Stage, reduced: Reduced): Stage {
  if (reduced.problem === outer.check.problem) return outer;
  const way = new WayBack(reduced, outer.check.problem);
  const { objective, reduce, isDual } = reduced;
  // A dual without a lower bound proves the model infeasible. One without a point leaves two statuses open.
  const check: Check = {
    problem: reduced.problem,
    error: (point) => outer.check.error(way.point(point)),
    primalError: (x) => (isDual ? 0 : outer.check.primalError(way.values(x))),
    provesInfeasible: (ray) => !isDual && outer.check.provesInfeasible(way.rowRay(ray)),
    isImprovingRay: (ray) =>
      isDual ? outer.check.provesInfeasible(way.columnRay(ray)) : outer.check.isImprovingRay(way.columnRay(ray)),
  };
  return {
    check,
    local: reduce && outer.local === outer.check ? check : plainCheck(reduced.problem),
    run: objective ? { ...outer.run, objective: composed(outer.run.objective, objective) } : outer.run,
    carryBack: (outcome) => outer.carryBack(way.outcome(outcome)),
    carryIn(point) {
      if (!reduce) throw new Error("a point cannot be carried through this transformation");
      return reduce(outer.carryIn(point));
    },
  };
}

function composed(outer: ObjectiveUnits, inner: ObjectiveUnits): ObjectiveUnits {
  return { offset: stated(outer, inner.offset), unit: outer.unit * inner.unit };
}

/** Carries the parts of an outcome back through one transformation. */
class WayBack {
  /** The point that ends a method has just been checked, and so restored. */
  private last?: { from: Point; to: Point };

  constructor(
    private readonly reduced: Reduced,
    private readonly original: Problem,
  ) {}

  point({ x, y }: Point): Point {
    if (this.last?.from.x !== x || this.last.from.y !== y)
      this.last = { from: { x, y }, to: this.reduced.restore({ x, y }) };
    return this.last.to;
  }

  values(x: Float64Array): Float64Array {
    return this.reduced.restore({ x, y: new Float64Array(this.reduced.problem.matrix.rows) }).x;
  }

  rowRay(ray: Float64Array): Float64Array {
    const x = new Float64Array(this.reduced.problem.matrix.columns);
    return throughInfinity(ray, (y) => this.reduced.restore({ x, y }).y);
  }

  columnRay(ray: Float64Array): Float64Array {
    const y = new Float64Array(this.reduced.problem.matrix.rows);
    return throughInfinity(ray, (x) => this.reduced.restore({ x, y })[this.reduced.isDual ? "y" : "x"]);
  }

  outcome(outcome: Outcome): Outcome {
    const { status, x, y, ray, basis, likelyBasic } = outcome;
    const { rows, columns } = this.original.matrix;
    if (this.reduced.isDual && ray) return { status: "infeasible", ray: this.columnRay(ray) };
    const carried = {
      ...outcome,
      ...(x && (y ? this.point({ x, y }) : { x: this.values(x) })),
      runnersUp: outcome.runnersUp?.map((values) => this.values(values)),
      ray: ray && (status === "infeasible" ? this.rowRay(ray) : this.columnRay(ray)),
    };
    if (this.reduced.reduce) return carried;
    if (this.reduced.isDual) return { ...carried, likelyBasic: undefined };
    const variable = (k: number): number => {
      const count = this.reduced.columns.length;
      return k < count ? this.reduced.columns[k] : columns + this.reduced.rows[k - count];
    };
    // What was removed has no status, so the basis is only one to start from, and no part of an optimum.
    return {
      ...carried,
      likelyBasic: (basis ? basicVariables(basis) : likelyBasic)?.map(variable),
      basis: basis && status !== "optimal" ? widened(basis, this.reduced, rows, columns) : undefined,
    };
  }
}

function throughInfinity(ray: Float64Array, restore: (far: Float64Array) => Float64Array): Float64Array {
  const far = restore(ray.map((entry) => FAR * entry));
  const least = RESIDUE * far.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
  return far.map((entry) => (Math.abs(entry) < least ? 0 : entry / FAR));
}

function widened(basis: Basis, reduced: Reduced, rowCount: number, columnCount: number): Basis {
  const columns = new Uint8Array(columnCount).fill(AT_LOWER);
  const rows = new Uint8Array(rowCount).fill(BASIC);
  for (let j = 0; j < basis.columns.length; j++) columns[reduced.columns[j]] = basis.columns[j];
  for (let i = 0; i < basis.rows.length; i++) rows[reduced.rows[i]] = basis.rows[i];
  return { columns, rows };
}

function basicVariables({ columns, rows }: Basis): Int32Array {
  const variables: number[] = [];
  for (let j = 0; j < columns.length; j++) if (columns[j] === BASIC) variables.push(j);
  for (let i = 0; i < rows.length; i++) if (rows[i] === BASIC) variables.push(columns.length + i);
  return Int32Array.from(variables);
}
