import type { Iteration, Progress, Stage } from "../run/progress.js";

export const STAGE_NAMES: Record<Stage, string> = {
  read: "Reading",
  presolve: "Presolve",
  ordering: "Ordering",
  "interior-point": "Interior point method",
  crossover: "Crossover",
  simplex: "Simplex method",
  "branch-and-bound": "Branch and bound",
  certificate: "Looking for a certificate",
};

const HEADINGS = ["iter", "primal objective", "dual objective", "primal", "dual", "gap", "phase", "krylov"];
const WIDTHS = [5, 18, 18, 9, 9, 9, 12, 8];

/** Up to ten digits, which is about what the default tolerance makes true. */
export function formatNumber(value: number): string {
  const rounded = Number(value.toPrecision(10));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e12) ? rounded.toExponential() : String(rounded);
}

export function plural(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Turns progress into the lines of a log. */
export function logTo(write: (line: string, kind: Progress["kind"]) => void): (progress: Progress) => void {
  let headed = false;
  return (progress) => {
    if (progress.kind === "stage") headed = false;
    if (progress.kind === "iteration" && !headed) {
      write(aligned(HEADINGS), "note");
      headed = true;
    }
    write(lineOf(progress), progress.kind);
  };
}

function lineOf(progress: Progress): string {
  switch (progress.kind) {
    case "stage":
      return STAGE_NAMES[progress.stage];
    case "note":
      return `  ${progress.text}`;
    case "warning":
      return `warning: ${progress.text}`;
    case "iteration":
      return iterationLine(progress);
    case "simplex":
      return `  ${plural(progress.iterations, "iteration")}, objective ${formatNumber(progress.objective)}`;
    case "point":
      return `  found a point with objective ${formatNumber(progress.objective)}`;
    case "nodes": {
      const best = progress.objective === null ? "no integer point" : `best ${formatNumber(progress.objective)}`;
      return `  ${plural(progress.nodes, "node")}, ${best}, bound ${formatNumber(progress.bound)}`;
    }
  }
}

function iterationLine(step: Iteration): string {
  const objectives = [step.primalObjective, step.dualObjective].map((value) => value.toExponential(8));
  const residuals = [step.primalResidual, step.dualResidual, step.gap].map((value) => value.toExponential(1));
  return aligned([String(step.iteration), ...objectives, ...residuals, step.phase, String(step.krylovIterations)]);
}

function aligned(cells: readonly string[]): string {
  return cells.map((cell, k) => cell.padStart(WIDTHS[k])).join("");
}
