import type { Problem } from "../model/problem.js";
import type { Domain } from "./domain.js";

/** The test is given up after this many changes of an entry. */
const MOST_STEPS = 100_000;

/** `Σ terms[j] · x_j = side`, in whole numbers. */
interface Equation {
  readonly terms: Map<number, bigint>;
  side: bigint;
}

function wholeEquations({ rowLower, rowUpper }: Problem, { rows, whole, lower, upper }: Domain): Equation[] {
  const equations: Equation[] = [];
  for (let i = 0, entries = 0; i < rowLower.length; i++) {
    if (!whole[i] || rowLower[i] !== rowUpper[i] || !Number.isSafeInteger(rowLower[i])) continue;
    if ((entries += rows.start[i + 1] - rows.start[i]) > MOST_STEPS / 4) break;
    const equation = { terms: new Map<number, bigint>(), side: BigInt(rowLower[i]) };
    for (let p = rows.start[i]; p < rows.start[i + 1]; p++) {
      const j = rows.index[p];
      if (lower[j] === upper[j]) equation.side -= BigInt(rows.value[p]) * BigInt(lower[j]);
      else equation.terms.set(j, BigInt(rows.value[p]));
    }
    if (rows.value.subarray(rows.start[i], rows.start[i + 1]).every(Number.isSafeInteger)) equations.push(equation);
  }
  return equations;
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/**
 * Whether the equations of whole numbers over integer columns have no integer solution, whatever the bounds: as
 * `n = 2j + 1` beside `n = 4k + 2`. Euclid's algorithm on the columns leaves each equation in turn with one term, as on
 * the way to the Hermite normal form (Schrijver, "Theory of Linear and Integer Programming", chapter 5).
 */
export function lacksIntegerSolution(problem: Problem, domain: Domain): boolean {
  const equations = wholeEquations(problem, domain);
  let steps = 0;
  for (let equation = equations.pop(); equation; equation = equations.pop()) {
    const { terms, side } = equation;
    if (terms.size === 0 && side !== 0n) return true;
    while (terms.size > 0) {
      const [pivot, a] = [...terms].reduce((best, term) => (magnitude(term[1]) < magnitude(best[1]) ? term : best));
      const others = equations.filter((other) => other.terms.has(pivot));
      steps += equations.length / 8 + terms.size * (others.length + 1);
      if (steps > MOST_STEPS || magnitude(a) > Number.MAX_SAFE_INTEGER) return false;
      if (terms.size === 1) {
        if (side % a !== 0n) return true;
        for (const other of others) other.side -= (other.terms.get(pivot) ?? 0n) * (side / a);
        for (const other of others) other.terms.delete(pivot);
        break;
      }
      for (const [j, b] of terms) {
        if (j !== pivot) for (const other of [equation, ...others]) subtractColumn(other, j, pivot, b / a);
      }
    }
  }
  return false;
}

function subtractColumn({ terms }: Equation, column: number, pivot: number, times: bigint): void {
  const entry = (terms.get(column) ?? 0n) - times * (terms.get(pivot) ?? 0n);
  if (entry === 0n) terms.delete(column);
  else terms.set(column, entry);
}
