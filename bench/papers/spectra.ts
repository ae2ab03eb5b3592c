import { readModel } from "../../src/io/read.js";
import type { Problem } from "../../src/model/problem.js";
import { transformedProblem } from "../../test/support/methods.js";
import { type Dense, dense, divide, eigenvalues } from "../../test/support/linear-algebra.js";
import { runWith } from "../../test/support/run.js";
import { doublySplit } from "../../test/support/splitting.js";
import { markdownTable, quantile } from "../support/figures.js";
import { forEachIteration } from "./preconditioners.js";
import { THESES } from "./variants.js";

/** Leave the controlled factor late, and at once. */
const RITZ_RULE = { ...THESES, switchRule: "ritz" } as const;
const EARLY_SPLITTING = { ...RITZ_RULE, ritzSwitch: 1 };

/** The sweep of the thesis's tables 3 to 5, with α = 1. */
const BETAS = [0.1, 0.5, 1, 2];
const GAMMAS = [2, 0.9, 0.1, 0.01, 9e-4, 1e-4, -9e-4];
const SWEEP = BETAS.flatMap((beta) => GAMMAS.map((gamma) => ({ beta, gamma })));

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
      ...[0.5, 0.9, 1].map((share) => (quantile(this[end], share) ?? NaN).toExponential(1)),
    ]);
  }
}

/** For each point of the sweep, the ∞-norm condition number of the doubly split matrix over that of the plainly split one. */
function conditionRatios(w: Dense): number[] {
  const plain = doublySplit(w, { basic: 1, nonbasic: 1 });
  const identity = dense(plain.length, plain.length, (i, j) => Number(i === j));
  const inverse = divide(plain, identity);
  const norm = (matrix: Dense, by: (k: number) => number): number =>
    Math.max(...matrix.map((row, i) => by(i) * row.reduce((sum, value, j) => sum + Math.abs(value) * by(j), 0)));
  const condition = (by: (k: number) => number): number => norm(plain, by) * norm(inverse, (k) => 1 / by(k));
  const base = condition(() => 1);
  return SWEEP.map(({ beta, gamma }) => condition((k) => Math.abs(beta + (k < w.length ? gamma : 0))) / base);
}

/** As in the thesis, a model goes to the splitting that has the lower condition number in more of its iterations. */
function describeRatios(models: number[][][]): string {
  const cell = (point: number): string => {
    const ratios = models.map((iterations) => iterations.map((sweep) => sweep[point]));
    const wins = ratios.filter((model) => model.reduce((lead, ratio) => lead + Math.sign(1 - ratio), 0) > 0).length;
    return `${wins} (${quantile(ratios.flat(), 0.5).toFixed(4)})`;
  };
  const rows = BETAS.map((beta, b) => [`${beta}`, ...GAMMAS.map((_, g) => cell(b * GAMMAS.length + g))]);
  const legend =
    "The models that double splitting wins, and the median of its condition number over plain splitting's:";
  return `${legend}\n\n${markdownTable(["β by γ", ...GAMMAS.map(String)], rows)}`;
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
  const [controlled, corrected, splitting] = [new RitzErrors(), new RitzErrors(), new RitzErrors()];
  const ratios: number[][][] = [];
  for (const file of files) {
    const { problem } = await readModel(file);
    if (!fits(problem, denseLimit)) continue;
    forEachIteration(problem, RITZ_RULE, ({ ritzMin, ritzMax }, { matrix, w, shift }) => {
      if (!w) (shift ? corrected : controlled).add(ritzMin, ritzMax, matrix);
    });
    const own: number[][] = [];
    forEachIteration(problem, EARLY_SPLITTING, ({ ritzMin, ritzMax }, { matrix, w }) => {
      if (!w) return;
      splitting.add(ritzMin, ritzMax, matrix);
      own.push(conditionRatios(w));
    });
    ratios.push(own);
  }
  if (ratios.length === 0) return "No model is small enough for dense arithmetic.";
  const header = ["relative error of the Ritz value", "iterations", "median", "90th percentile", "worst"];
  return [
    `${ratios.length} models are small enough for dense arithmetic.`,
    markdownTable(header, [
      ...controlled.rows("controlled"),
      ...corrected.rows("with a corrected diagonal"),
      ...splitting.rows("splitting"),
    ]),
    describeRatios(ratios),
  ].join("\n\n");
}
