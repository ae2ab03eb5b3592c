import type { Run } from "../context/run.js";
import { type Failure, interiorPoint, type Strategy } from "../ipm/interior-point.js";
import type { Candidate, Standing, Verdict } from "../ipm/referee.js";
import type { Point, Problem } from "../model/problem.js";
import { isDiagonal } from "../model/sparse-matrix.js";
import type { Reduced } from "../presolve/presolved.js";
import { acceptedResidual, residualsAt, worstResidual } from "../check/residuals.js";
import { ifItFits } from "../run/limits.js";
import { reduce } from "./reduce.js";

/** One way to go at a problem. */
export interface Attempt extends Strategy {
  readonly presolve: boolean;
}

/** The residuals on the given model are measured row by row, so they may stand this far above the tolerance. */
const TOLERANCE_MARGIN = 10;

/** A point that passes the check by less than this factor is used only if no other attempt does better. */
const SAFETY = 5;

/** The search for one problem's optimum, over as many attempts as it takes. It remembers the best point seen. */
export class Search {
  best: Candidate | undefined;
  private error = Infinity;

  /** @param serves whether a converged point is all that the caller needs; by default, whether it passes the check */
  constructor(
    private readonly problem: Problem,
    private readonly run: Run,
    private readonly serves?: (point: Point) => boolean,
  ) {}

  /** Whether `best` is near an optimum, and not just where an attempt ended. */
  get near(): boolean {
    return this.error < Infinity;
  }

  /** Whether `best` passes the check. */
  get acceptable(): boolean {
    return this.error <= acceptedResidual(this.run.settings.tolerance);
  }

  /** Returns nothing once `best` is the answer. */
  try(attempt: Attempt): Failure | undefined {
    const { hessian } = this.problem;
    if (this.run.settings.method !== "auto" || attempt.method === "hybrid" || (hessian && !isDiagonal(hessian))) {
      return this.make(attempt);
    }
    const ended = ifItFits(() => ({ failure: this.make(attempt) }));
    if (ended) return ended.failure;
    this.run.report({ kind: "note", text: "the memory limit is near; trying again with the iterative solver alone" });
    return this.make({ ...attempt, method: "hybrid" });
  }

  private make(attempt: Attempt): Failure | undefined {
    const run = { ...this.run, settings: { ...this.run.settings, presolve: attempt.presolve } };
    const presolved = reduce(this.problem, run, attempt.method === "hybrid" || attempt.method === "minres");
    if (presolved.status !== "reduced") {
      return { reason: "presolve finds no optimum", primalFeasible: false, dualFeasible: false };
    }
    const offer = (point: Candidate, standing: Standing): Verdict =>
      this.judge(restored(point, presolved, this.problem), standing);
    let failure: Failure | undefined;
    const { rows, columns } = presolved.problem.matrix;
    if (columns > 0) {
      failure = interiorPoint(presolved.problem, attempt, { offer }, run);
    } else if (offer({ x: new Float64Array(0), y: new Float64Array(rows) }, "converged") !== "done") {
      failure = { reason: "the only point fails the check", primalFeasible: false, dualFeasible: false };
    }
    const safe = SAFETY * this.error <= acceptedResidual(run.settings.tolerance);
    if (failure && safe && this.best && (this.serves?.(this.best) ?? true)) return undefined;
    return failure;
  }

  private judge(point: Candidate, standing: Standing): Verdict {
    // The check is relative, so a point that has diverged can pass it. Such a point is never an answer.
    if (standing === "far") {
      if (!this.near && point.x.every(Number.isFinite) && point.y.every(Number.isFinite)) this.best = point;
      return "rejected";
    }
    const { tolerance } = this.run.settings;
    const error = worstResidual(residualsAt(this.problem, point.x, point.y));
    const aim = Math.min(acceptedResidual(tolerance), TOLERANCE_MARGIN * tolerance);
    const done = standing === "converged" && (this.serves ? this.serves(point) : error <= aim);
    if (done || error < this.error) [this.best, this.error] = [point, error];
    if (done) return "done";
    return this.acceptable && !this.serves ? "acceptable" : "rejected";
  }
}

function restored(candidate: Candidate, reduced: Reduced, original: Problem): Candidate {
  const { columns, rows } = reduced;
  const likelyBasic = candidate.likelyBasic?.map((j) =>
    j < columns.length ? columns[j] : original.matrix.columns + rows[j - columns.length],
  );
  return { ...reduced.restore(candidate), likelyBasic };
}
