import { printable } from "../model/input-error.js";
import { formatNumber } from "./log.js";
import type { Result } from "./result.js";

/** The columns of a table whose first has the names. A column that the result does not have is null. */
export type Listing = readonly { readonly heading: string; readonly cells: ArrayLike<string | number> | null }[];

/** The variables, then the constraints. */
export function listingsOf(result: Result): [Listing, Listing] {
  const unbounded = result.status === "unbounded";
  return [
    [
      { heading: "Variable", cells: result.columnNames },
      { heading: "Value", cells: result.values },
      { heading: "Reduced cost", cells: result.reducedCosts },
      { heading: "Basis", cells: result.columnStatuses },
      { heading: "Ray", cells: unbounded ? result.ray : null },
    ],
    [
      { heading: "Constraint", cells: result.rowNames },
      { heading: "Activity", cells: result.activities },
      { heading: "Dual", cells: result.duals },
      { heading: "Basis", cells: result.rowStatuses },
      { heading: "Ray", cells: unbounded ? null : result.ray },
    ],
  ];
}

/** The solution for a terminal. */
export function solutionText(result: Result): string {
  return listingsOf(result).map(table).filter(Boolean).join("\n\n");
}

function table(listing: Listing): string {
  const text = (cell: string | number): string => (typeof cell === "number" ? formatNumber(cell) : printable(cell));
  const columns = listing.flatMap(({ heading, cells }) =>
    cells?.length ? [[heading, ...Array.from(cells, text)]] : [],
  );
  if (columns.length < 2) return "";
  const [names, ...others] = columns.map((cells, k) => {
    const width = cells.reduce((most, cell) => Math.max(most, cell.length), 0);
    return cells.map((cell) => (k === 0 ? cell.padEnd(width) : cell.padStart(width)));
  });
  return names.map((name, line) => [name, ...others.map((cells) => cells[line])].join("  ")).join("\n");
}
