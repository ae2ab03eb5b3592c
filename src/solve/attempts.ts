import { ModelCheck } from "../check/check.js";
import { integerPointFault } from "../check/integer-point.js";
import { acceptedResidual, objectiveAt } from "../check/residuals.js";
import type { Run } from "../context/run.js";
import { interiorPoint, type InteriorSettings } from "../ipm/interior-point.js";
import type { Problem } from "../model/problem.js";
import { isDiagonal } from "../model/sparse-matrix.js";
import type { Basis, Outcome } from "../run/outcome.js";
import { crossover } from "../simplex/crossover.js";
import { solveSimplex } from "../simplex/solve-simplex.js";
import { solveByBlocks } from "./blocks.js";
import { branchAndBound, keepsColumns, runAside } from "./branching.js";
import { certify } from "./certificates.js";
import { attempt, type Subject } from "./pipeline.js";
import { type Attempt, BY_INTERIOR_POINT, type Facts, TO_VERTEX } from "./recovery.js";
import type { Stage } from "./stage.js";

const PROVEN = ["optimal", "infeasible", "unbounded"];

/** Follows the recovery table on one problem, and remembers what the attempts leave for those after them. */
export class Attempts {
  /** The outcome with the best point: the one that the check finds nearest to an optimum, or else the latest. */
  private best?: Outcome;
  private hasOptimum = false;
  /** The objective of the last integer point that was reported. */
  private reported = Infinity;

  /** @param basis one to start the simplex method from, and `startPoint` values to start a branch and bound from */
  constructor(
    private readonly subject: Subject,
    private readonly run: Run,
    private basis?: Basis,
    private readonly startPoint?: Float64Array,
  ) {}

  /** Makes the first attempt, and then each that applies until one proves a status. */
  follow([first, ...rest]: readonly Attempt[]): Outcome {
    let outcome = this.make(first);
    for (const row of rest) {
      const { status, message } = outcome;
      if (status !== "inaccurate" && !(status === "memory-limit" && row.frugal)) continue;
      if (row.when && !row.when(this.facts(outcome))) continue;
      if (row.words) this.run.report({ kind: "note", text: `${message}; ${row.words}` });
      outcome = this.make(row, outcome);
    }
    if (PROVEN.includes(outcome.status)) return outcome;
    const { status, message } = outcome;
    const reason = status === "inaccurate" ? `no attempt reached the required accuracy: ${message}` : message;
    return { ...(this.best ?? outcome), status, message: reason };
  }

  private facts({ status }: Outcome): Facts {
    const { method, presolve, tolerance } = this.run.settings;
    const { hessian } = this.subject.problem;
    const error = this.best?.error ?? Infinity;
    const passed = error <= acceptedResidual(tolerance);
    return {
      auto: method === "auto",
      presolve,
      linear: !hessian,
      separable: !hessian || isDiagonal(hessian),
      scalable: this.subject.units !== undefined,
      status,
      hasOptimum: this.hasOptimum || passed,
      near: error < Infinity,
      passed,
    };
  }

  private make(row: Attempt, latest?: Outcome): Outcome {
    const { subject, run } = this;
    const { method } = row;
    if (method === "settle") return { ...this.best, status: "optimal" };
    const units = row.ownUnits === false || subject.problem.integer ? undefined : subject.units;
    const interior = interiorSettings(row, units !== undefined, run);
    const reduces =
      method === "interior-point" ||
      (method === "branch-and-bound" && !keepsColumns(run, this.startPoint)) ||
      (method === "simplex" && !this.basis);
    const presolve = row.presolve ?? run.settings.presolve;
    const wishes = {
      method,
      units,
      presolve: reduces && presolve,
      fullRowRank: method === "interior-point" && ["hybrid", "minres"].includes(interior.linearSolver),
    };
    const methods: Record<typeof method, (stage: Stage) => Outcome> = {
      "interior-point": (stage) =>
        solveByBlocks(stage.check, (check, run) => interiorPoint(check, interior, run), stage.run),
      // The few iterations from a basis would not repay a second scaling.
      simplex: (stage) => solveSimplex(stage.local, stage.run, this.basis, row.ownUnits ?? !(this.basis && units)),
      "branch-and-bound": (stage) =>
        branchAndBound(stage, {
          start: this.startPoint,
          presolve,
          interior: interiorBasis,
          onPoint: (x) => this.reportPoint(x),
        }),
      crossover: (stage) => this.crossOver(stage),
      certificate: (stage) =>
        certify(stage.check, solveAuxiliary, stage.run) ?? { status: "inaccurate", message: latest?.message },
    };
    const outcome = attempt(subject, wishes, methods[method], run);
    this.remember(outcome);
    return outcome;
  }

  private reportPoint(x: Float64Array): void {
    const { problem } = this.subject;
    const objective = objectiveAt(problem, x);
    if (!(objective < this.reported) || integerPointFault(problem, x) !== null) return;
    this.reported = objective;
    this.run.report({ kind: "point", objective, values: x.slice() });
  }

  private crossOver(stage: Stage): Outcome {
    const { x, y, likelyBasic } = this.best ?? {};
    if (!x || !y) throw new Error("crossover has no point to start from");
    return crossover(stage.check, stage.carryIn({ x, y }), stage.run, likelyBasic);
  }

  private remember(outcome: Outcome): void {
    this.hasOptimum ||= outcome.hasOptimum === true;
    this.basis = outcome.basis ?? this.basis;
    const error = outcome.error ?? Infinity;
    if (outcome.status === "optimal") this.best = { ...outcome, error: 0 };
    else if (outcome.x && error <= (this.best?.error ?? Infinity)) this.best = outcome;
  }
}

function interiorBasis(problem: Problem, run: Run): Basis | undefined {
  const aside = runAside(run);
  const attempts = new Attempts(new ModelCheck(problem), aside);
  const { status } = attempts.follow(BY_INTERIOR_POINT.slice(0, 1));
  const basis = status === "optimal" ? attempts.follow(TO_VERTEX.slice(0, 1)).basis : undefined;
  run.tally.simplexIterations += aside.tally.simplexIterations;
  return basis;
}

function interiorSettings(row: Attempt, inOwnUnits: boolean, { settings: { method } }: Run): InteriorSettings {
  const {
    linearSolver = "auto",
    scaling = inOwnUnits ? "none" : "geometric",
    regularization = 1,
    patient = false,
  } = row;
  const named = method !== "auto" && method !== "simplex";
  return { linearSolver: named ? method : linearSolver, scaling, regularization, patient };
}

/** An auxiliary problem has an optimum, and any point that serves its purpose will do. */
const AUXILIARY = BY_INTERIOR_POINT.filter(({ method }) => method === "interior-point");

function solveAuxiliary(subject: Subject, run: Run): Outcome {
  return new Attempts(subject, run).follow(AUXILIARY);
}
