import { readModel } from "../../src/io/read.js";
import type { Problem } from "../../src/model/problem.js";
import { transformedProblem } from "../../test/support/methods.js";
import { type Dense, dense, divide, eigenvalues } from "../../test/support/linear-algebra.js";
import { runWith } from "../../test/support/run.js";
import { doublySplit } from "../../test/support/splitting.js";
import { markdownTable, quantile } from "../support/figures.js";
import { forEachIteration } from "./preconditioners.js";
import { DOUBLE_SPLITTING } from "./variants.js";

/** Leave the controlled factor late, and at once. */
const RITZ_RULE = { method: "hybrid", switchRule: "ritz" } as const;
const EARLY_SPLITTING = { ...RITZ_RULE, ritzSwitch: 1, eta: -1e9 };

/** Relative errors of the Ritz values, an entry an iteration. */
class RitzErrors {
  readonly least: number[] = [];
  readonly greatest: number[] = [];

  add(ritzMin: number | null, ritzMax: number | null, matrix: Dense): void {
    if (ritzMin === null || ritzMax === null) return;
    const spectrum = eigenvalues(matrix);
    this.least.push(Math.abs(ritzMin / spectrum[0] - 1));
    this.greatest.push(Math.abs(ritzMax / spectrum[spectrum.length - 1] - 1));
  }

  rows(phase: string): string[][] {
    return (["greatest", "least"] as const).map((end) => [
      `${phase}, ${end}`,
      `${this[end].length}`,
      ...[0.5, 0.9, 1].map((share) => quantile(this[end], share).toExponential(1)),
    ]);
  }
}

/** The ∞-norm condition number of the doubly split matrix, over that of the plainly split one. */
function conditionRatio(w: Dense): number {
  const plain = doublySplit(w, { basic: 1, nonbasic: 1 });
  const identity = dense(plain.length, plain.length, (i, j) => Number(i === j));
  const inverse = divide(plain, identity);
  const { alpha, beta, gamma } = DOUBLE_SPLITTING;
  const scale = (k: number): number => Math.abs(alpha * beta + (k < w.length ? gamma : 0));
  const norm = (matrix: Dense, by: (k: number) => number): number =>
    Math.max(...matrix.map((row, i) => by(i) * row.reduce((sum, value, j) => sum + Math.abs(value) * by(j), 0)));
  const condition = (by: (k: number) => number): number => norm(plain, by) * norm(inverse, (k) => 1 / by(k));
  return condition(scale) / condition(() => 1);
}

/** As in the thesis, a model goes to the splitting that has the lower condition number in more of its iterations. */
function describeRatios(ratios: number[][]): string {
  const leads = ratios.map((model) => model.reduce((lead, ratio) => lead + Math.sign(1 - ratio), 0));
  const count = (sign: number): number => leads.filter((lead) => Math.sign(lead) === sign).length;
  const changes = ratios.flat().map((ratio) => Math.abs(ratio - 1));
  return (
    `In the ∞-norm, double splitting wins ${count(1)} models, plain splitting ${count(-1)}, and ${count(0)} tie. ` +
    `Over ${changes.length} iterations the condition numbers differ by at most ${(100 * quantile(changes, 1)).toPrecision(2)}%.`
  );
}

function fits(problem: Problem, limit: number): boolean {
  const run = runWith();
  const presolved = transformedProblem(problem, run);
  run.engine.release();
  if (!presolved) return false;
  const { rows, columns } = presolved.matrix;
  return rows > 0 && rows + columns <= limit;
}

export async function compareSpectra(files: string[], denseLimit: number): Promise<string> {
  const [controlled, splitting] = [new RitzErrors(), new RitzErrors()];
  const ratios: number[][] = [];
  for (const file of files) {
    const { problem } = await readModel(file);
    if (!fits(problem, denseLimit)) continue;
    forEachIteration(problem, RITZ_RULE, ({ ritzMin, ritzMax }, { matrix, w }) => {
      if (!w) controlled.add(ritzMin, ritzMax, matrix);
    });
    const own: number[] = [];
    forEachIteration(problem, EARLY_SPLITTING, ({ ritzMin, ritzMax }, { matrix, w }) => {
      if (!w) return;
      splitting.add(ritzMin, ritzMax, matrix);
      own.push(conditionRatio(w));
    });
    ratios.push(own);
  }
  if (ratios.length === 0) return "No model is small enough for dense arithmetic.";
  const header = ["relative error of the Ritz value", "iterations", "median", "90th percentile", "worst"];
  return [
    `${ratios.length} models are small enough for dense arithmetic.`,
    markdownTable(header, [...controlled.rows("controlled"), ...splitting.rows("splitting")]),
    describeRatios(ratios),
  ].join("\n\n");
}
