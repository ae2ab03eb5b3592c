// Folding of symmetric problems by colour refinement (Grohe, Kersting, Mladenov and Selman, 2014).
import type { Problem } from "../model/problem.js";
import { transpose } from "../model/sparse-matrix.js";
import { presolve } from "../presolve/presolve.js";
import type { Reduced } from "../presolve/presolved.js";
import type { Sizes } from "../run/folding.js";
import { ifItFits, type Limits } from "../run/limits.js";
import { classesOf } from "./folding/classes.js";
import { coloursOf } from "./folding/colours.js";
import { quotient } from "./folding/quotient.js";
import { refine } from "./folding/refinement.js";
import type { Transformation } from "./transformation.js";

/** Folding pays if it leaves at most this share of the rows and columns, taken together. */
const MOST_LEFT = 0.7;
/** A second presolve pays if folding leaves at most this share of the entries. */
const FEW_LEFT = 0.2;
/** With fewer entries than this a solve is so short that the search would show in it, and a fold hardly would. */
const FEWEST_ENTRIES = 5000;
/** The bytes that folding holds for each row or column, and for each entry of `A` and `Q`. */
const BYTES = { line: 96, entry: 64 };

/** The folded problem, or nothing if it would not be much smaller. Integrality does not survive. */
export function fold(problem: Problem, limits: Limits): Reduced | undefined {
  const { matrix } = problem;
  const lines = matrix.rows + matrix.columns;
  const bytes = BYTES.line * lines + BYTES.entry * entriesOf(problem);
  limits.reserve(bytes);
  try {
    const colours = coloursOf(problem, MOST_LEFT * lines, limits);
    if (!colours) return undefined;
    const transposed = transpose(matrix);
    // The first rounds are often all that it takes, and where they are not, the check soon fails.
    const early = quotient(problem, transposed, { rows: classesOf(colours.rows), columns: classesOf(colours.columns) });
    if (early) return early;
    const symmetry = refine(problem, transposed, colours, MOST_LEFT * lines, limits);
    limits.poll();
    return symmetry && quotient(problem, transposed, symmetry);
  } finally {
    limits.reserve(-bytes);
  }
}

export const folding: Transformation = (problem, wishes, run) => {
  const wanted = run.settings.folding && wishes.presolve && wishes.method === "interior-point";
  if (!wanted || problem.integer || entriesOf(problem) < FEWEST_ENTRIES) return undefined;
  const folded = ifItFits(() => fold(problem, run.limits));
  if (!folded) return undefined;
  const [before, after] = [sizesOf(problem), sizesOf(folded.problem)];
  run.tally.folding = { before, after };
  run.report({
    kind: "note",
    text: `folded ${before.rows} rows and ${before.columns} columns to ${after.rows} and ${after.columns}`,
  });
  return folded;
};

/** Where many entries merge, rows and columns become short, which gives presolve new work at little cost. */
export const presolvingFolded: Transformation = (problem, wishes, run) => {
  const sizes = wishes.presolve && run.tally.folding;
  return sizes && sizes.after.nonzeros <= FEW_LEFT * sizes.before.nonzeros ? presolve(problem, run) : undefined;
};

function entriesOf({ matrix, hessian }: Problem): number {
  return matrix.index.length + (hessian?.index.length ?? 0);
}

function sizesOf({ matrix: { rows, columns, index } }: Problem): Sizes {
  return { rows, columns, nonzeros: index.length };
}
