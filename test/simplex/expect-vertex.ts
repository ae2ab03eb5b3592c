import { expect } from "vitest";
import type { Problem } from "../../src/model/problem.js";
import { objectiveAt, primalResidual, residualsAt, worstResidual } from "../../src/check/residuals.js";
import { AT_LOWER, AT_UPPER, BASIC, FREE, type Outcome } from "../../src/run/outcome.js";

/** The rank of dense vectors, by elimination with complete pivoting on their unit-scaled copies. */
function rank(vectors: number[][]): number {
  const left = vectors.map((vector) => vector.slice());
  let found = 0;
  for (let vector = left.pop(); vector; vector = left.pop()) {
    const sizes = vector.map(Math.abs);
    const at = sizes.indexOf(Math.max(...sizes));
    if (!(sizes[at] > 1e-13)) continue;
    found++;
    for (const other of left) {
      const factor = other[at] / vector[at];
      vector.forEach((entry, i) => (other[i] -= factor * entry));
    }
  }
  return found;
}

/** An optimum whose basis is regular, with every nonbasic row and column where its status says. */
export function expectVertex(problem: Problem, outcome: Outcome, optimum: number, label: string): void {
  expect(outcome.status, label).toBe("optimal");
  const { x, y, basis } = outcome;
  const { rows, start, index, value } = problem.matrix;
  expect(Math.abs(objectiveAt(problem, x) - optimum) / (1 + Math.abs(optimum)), label).toBeLessThan(1e-6);
  expect(worstResidual(residualsAt(problem, x, y)), label).toBeLessThan(1e-6);
  const activity = new Float64Array(rows);
  primalResidual(problem, x, activity);
  const vectors: number[][] = [];
  const visit = (status, level, lower, upper, fill) => {
    if (status === BASIC) return vectors.push(fill(new Array(rows).fill(0)));
    const expected = { [AT_LOWER]: lower, [AT_UPPER]: upper, [FREE]: 0 }[status];
    if (!(Math.abs(level - expected) <= 1e-6 * (1 + Math.abs(level)))) expect(level, label).toBe(expected);
  };
  basis.columns.forEach((status, j) =>
    visit(status, x[j], problem.lower[j], problem.upper[j], (vector) => {
      for (let p = start[j]; p < start[j + 1]; p++) vector[index[p]] = value[p];
      return vector;
    }),
  );
  basis.rows.forEach((status, i) =>
    visit(status, activity[i], problem.rowLower[i], problem.rowUpper[i], (vector) => vector.fill(1, i, i + 1)),
  );
  expect([vectors.length, rank(vectors)], label).toEqual([rows, rows]);
}
