import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { extract, hasOverflowed } from "./extract.js";
import { NONE } from "./linked-matrix.js";
import { NoOptimum, type Presolved, unreduced } from "./presolved.js";
import { cancelEntries } from "./rules/cancellation.js";
import { fixDominatedColumns } from "./rules/dominated-column.js";
import { eliminateDoubleton } from "./rules/doubleton-equation.js";
import { fixUnlockedColumn } from "./rules/dual-fixing.js";
import { removeIfFixed } from "./rules/fixed-column.js";
import { removeIfForcing } from "./rules/forcing-row.js";
import { substituteImpliedFreeColumns, substituteIfImpliedFree } from "./rules/implied-free-column.js";
import { removeImpliedRows } from "./rules/implied-row.js";
import { tightenIntegerRows } from "./rules/integer-tightening.js";
import { reduceParallelColumns } from "./rules/parallel-columns.js";
import { mergeParallelRows } from "./rules/parallel-rows.js";
import { removeIfRedundant, requireSatisfiable } from "./rules/redundant-row.js";
import { removeSingletonRow } from "./rules/singleton-row.js";
import { removeSlackColumns } from "./rules/slack-column.js";
import { nextColumn, nextRow } from "./screening.js";
import { PrecisionLost } from "./tolerances.js";
import { Workspace } from "./workspace.js";

/** A pass reads the whole matrix, so it is repeated only if it removed this share of the rows or columns. */
const WORTHWHILE_SHARE = 0.03;

/** A pass that did not pay gets another turn once the others have removed this share. */
const RETRY_SHARE = 0.2;

/** What the workspace, a pass and the reduced problem take together, for each row, column and entry. */
const BYTES = { row: 150, column: 130, entry: 60 };

function visitRow(work: Workspace, row: number): void {
  requireSatisfiable(work, row);
  if (removeIfRedundant(work, row)) return;
  const size = work.matrix.rows.size[row];
  if (size === 1) removeSingletonRow(work, row);
  else if (!removeIfForcing(work, row) && size === 2 && work.isEquation(row)) eliminateDoubleton(work, row);
}

function visitColumn(work: Workspace, column: number): void {
  if (removeIfFixed(work, column) || fixUnlockedColumn(work, column)) return;
  if (work.matrix.columns.size[column] === 1) substituteIfImpliedFree(work, column);
}

/** Applies the reductions that look at one row or column to all that has changed, until nothing has. */
function settle(work: Workspace): void {
  const { rowsToVisit, columnsToVisit } = work;
  while (rowsToVisit.length + columnsToVisit.length > 0) {
    work.spend(rowsToVisit.length + columnsToVisit.length);
    for (let row = nextRow(work); row !== NONE; row = nextRow(work)) visitRow(work, row);
    for (let column = nextColumn(work); column !== NONE; column = nextColumn(work)) visitColumn(work, column);
  }
}

const PASSES = [
  substituteImpliedFreeColumns,
  removeImpliedRows,
  fixDominatedColumns,
  cancelEntries,
  mergeParallelRows,
  reduceParallelColumns,
  tightenIntegerRows,
];

/** When a pass is due: once the rows or the columns left are fewer than this. */
interface Turn {
  readonly pass: (work: Workspace) => void;
  rows: number;
  columns: number;
}

function isDue(work: Workspace, turn: Turn): boolean {
  return work.rowsLeft > 0 && (work.rowsLeft < turn.rows || work.columnsLeft < turn.columns);
}

function takeTurn(work: Workspace, turn: Turn): void {
  const { rowsLeft, columnsLeft } = work;
  turn.pass(work);
  settle(work);
  const paid = Math.min(work.rowsLeft / rowsLeft, work.columnsLeft / columnsLeft) < 1 - WORTHWHILE_SHARE;
  const share = paid ? WORTHWHILE_SHARE : RETRY_SHARE;
  turn.rows = (1 - share) * rowsLeft;
  turn.columns = (1 - share) * columnsLeft;
}

function reduce(work: Workspace): void {
  settle(work);
  const turns = PASSES.map((pass) => ({ pass, rows: Infinity, columns: Infinity }));
  // Slacks go last, since a row without its slack is no equation to substitute from.
  do {
    while (turns.some((turn) => isDue(work, turn))) {
      for (const turn of turns) if (isDue(work, turn)) takeTurn(work, turn);
    }
    removeSlackColumns(work);
    settle(work);
  } while (turns.some((turn) => isDue(work, turn)));
}

/** A smaller problem with the same optimum, or the finding that there is none. Throws `Stopped` at a limit. */
export function presolve(problem: Problem, run: Pick<Run, "limits"> & Partial<Run>): Presolved {
  const { rows, columns, index } = problem.matrix;
  const bytes = BYTES.row * rows + BYTES.column * columns + BYTES.entry * index.length;
  run.limits.reserve(bytes);
  try {
    const work = new Workspace(problem, run.limits);
    reduce(work);
    if (!work.changed) return unreduced(problem);
    const reduced = extract(work);
    if (!hasOverflowed(reduced.problem)) return reduced;
    run.report?.({ kind: "note", text: "presolve overflowed on the model's numbers, and is left out" });
    return unreduced(problem);
  } catch (error) {
    if (error instanceof NoOptimum) return { status: error.status };
    if (!(error instanceof PrecisionLost)) throw error;
    run.report?.({ kind: "note", text: "presolve would round the model's large numbers, and is left out" });
    return unreduced(problem);
  } finally {
    run.limits.reserve(-bytes);
  }
}
