import { printable } from "../model/input-error.js";
import type { NamedBound, Range, Relaxation } from "./findings.js";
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

/** The same two, with the ranges. They have names alone without the option `sensitivity`. */
export function rangeListingsOf({ sensitivity, columnNames, rowNames }: Result): [Listing, Listing] {
  const text = ([from, to]: Range): string =>
    `${formatNumber(from)} to ${formatNumber(to)}`.replace(/Infinity/g, "inf");
  const column = <T>(heading: string, all: readonly T[] | undefined, range: (one: T) => Range): Listing[number] => ({
    heading,
    cells: all?.map((one) => text(range(one))) ?? null,
  });
  const { variables, constraints } = sensitivity ?? {};
  const bounds = (all: typeof constraints): Listing => [
    column("Lower bound range", all, ({ lower }) => lower),
    column("Upper bound range", all, ({ upper }) => upper),
  ];
  return [
    [
      { heading: "Variable", cells: columnNames },
      column("Cost range", variables, ({ cost }) => cost),
      ...bounds(variables),
    ],
    [{ heading: "Constraint", cells: rowNames }, ...bounds(constraints)],
  ];
}

/** For a terminal: the solution if it is wanted, the ranges, and with the solution an explanation in full. */
export function solutionText(result: Result, withSolution = true): string {
  const { conflict, relaxation, sensitivity } = result;
  const listings = [
    ...(withSolution && conflict ? [conflictListing(conflict.members)] : []),
    ...(withSolution && relaxation ? [relaxationListing(relaxation)] : []),
    ...(withSolution ? listingsOf(result) : []),
    ...(sensitivity ? rangeListingsOf(result) : []),
  ];
  return listings.map(table).filter(Boolean).join("\n\n");
}

export function conflictListing(members: readonly NamedBound[], heading = "In conflict"): Listing {
  return [
    { heading, cells: members.map(({ name }) => name) },
    { heading: "Kind", cells: members.map(({ kind }) => kind) },
    { heading: "Side", cells: members.map(({ side }) => side) },
    { heading: "Bound", cells: members.map(({ bound }) => bound) },
  ];
}

export function relaxationListing({ changes }: Relaxation): Listing {
  return [
    ...conflictListing(changes, "To relax"),
    { heading: "Relaxed", cells: changes.map(({ relaxed }) => relaxed) },
    { heading: "Amount", cells: changes.map(({ amount }) => amount) },
  ];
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
