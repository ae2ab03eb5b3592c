// Solves the independent blocks of a problem one after the other. Each then takes only the iterations that it needs
// itself, with its own step lengths and its own linear solver.
import { type Check, plainCheck } from "../check/check.js";
import { objectiveAt } from "../check/residuals.js";
import type { Run } from "../context/run.js";
import { blocksOf } from "../model/blocks.js";
import type { Point, Problem } from "../model/problem.js";
import { restricted, scatter } from "../model/selection.js";
import { isDiagonal } from "../model/sparse-matrix.js";
import { stated } from "../model/units.js";
import type { Outcome } from "../run/outcome.js";

/** A solve has a fixed cost, so small blocks are gathered into parts of at least this many entries, and this share. */
const LEAST_ENTRIES = 5000;
const LEAST_SHARE = 1 / 32;
/** Only the last part can be checked on the model. The errors of the others add up there, so they count this much more. */
const STRICTNESS = 100;

interface Part {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** The parts of a problem, the largest last. Nothing if it is all one. */
function partsOf({ matrix, hessian }: Problem): Part[] | undefined {
  const least = Math.max(LEAST_ENTRIES, LEAST_SHARE * matrix.index.length);
  if (matrix.index.length < 2 * least || (hessian && !isDiagonal(hessian))) return undefined;
  const { count, ofRow, ofColumn } = blocksOf(matrix);
  if (count === 1) return undefined;
  const entries = new Int32Array(count);
  ofColumn.forEach((block, j) => (entries[block] += matrix.start[j + 1] - matrix.start[j]));
  const partOf = new Int32Array(count);
  let parts = 0;
  let open = 0;
  for (const block of Int32Array.from(entries.keys()).sort((a, b) => entries[a] - entries[b])) {
    partOf[block] = parts;
    open += entries[block];
    if (open >= least) [parts, open] = [parts + 1, 0];
  }
  if (parts < 2) return undefined;
  const members = (blocks: Int32Array): Int32Array[] => {
    const lists = Array.from({ length: parts }, (): number[] => []);
    blocks.forEach((block, k) => lists[Math.min(partOf[block], parts - 1)].push(k));
    return lists.map((list) => Int32Array.from(list));
  };
  const columns = members(ofColumn);
  return members(ofRow).map((rows, k) => ({ rows, columns: columns[k] }));
}

function problemOf(whole: Problem, { rows, columns }: Part): Problem {
  return { ...restricted(whole, rows, columns), offset: 0, integer: null };
}

function withPart(whole: Float64Array, part: Float64Array, positions: Int32Array): Float64Array {
  const joined = whole.slice();
  positions.forEach((position, k) => (joined[position] = part[k]));
  return joined;
}

/** Runs `method` on each part of `whole.problem`, or on all of it if it has only one. */
export function solveByBlocks(whole: Check, method: (check: Check, run: Run) => Outcome, run: Run): Outcome {
  const parts = partsOf(whole.problem);
  run.tally.blocks = parts?.length ?? 1;
  if (!parts) return method(whole, run);
  const { rows: m, columns: n } = whole.problem.matrix;
  let solved: Point = { x: new Float64Array(n), y: new Float64Array(m) };
  let outcome: Outcome = { status: "optimal" };
  for (let k = 0; k < parts.length && outcome.status === "optimal"; k++) {
    const { rows, columns } = parts[k];
    const last = k === parts.length - 1;
    const joined = ({ x, y }: Point): Point => ({ x: withPart(solved.x, x, columns), y: withPart(solved.y, y, rows) });
    const alone = plainCheck(problemOf(whole.problem, parts[k]));
    const check: Check = {
      problem: alone.problem,
      error: (point) => (last ? whole.error(joined(point)) : STRICTNESS * alone.error(point)),
      primalError: (x) => whole.primalError(withPart(solved.x, x, columns)),
      provesInfeasible: (ray) => whole.provesInfeasible(scatter(ray, rows, m)),
      isImprovingRay: (ray) => whole.isImprovingRay(scatter(ray, columns, n)),
    };
    run.report({
      kind: "note",
      text: `block ${k + 1} of ${parts.length}: ${rows.length} rows, ${columns.length} columns`,
    });
    const objective = { ...run.objective, offset: stated(run.objective, objectiveAt(whole.problem, solved.x)) };
    const { status, message, x, y, ray, error, hasOptimum } = method(check, { ...run, objective });
    if (status === "infeasible") return { status, ray: ray && scatter(ray, rows, m) };
    if (status === "unbounded")
      return { status, x: x && withPart(solved.x, x, columns), ray: ray && scatter(ray, columns, n) };
    if (x && y) solved = joined({ x, y });
    outcome = { status, message, ...solved, ...(last && { error, hasOptimum }) };
  }
  return outcome;
}
