import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Result } from "../result.js";
import { type Listing, listingsOf, rangeListingsOf } from "../solution-table.js";

/** The most cells along a side of the matrix's picture. */
const PICTURE_CELLS = 240;

interface Picture {
  readonly width: number;
  readonly height: number;
  /** The nonzeros in each cell, row by row. */
  readonly counts: readonly number[];
}

/** What the page's script draws. */
export function reportData(result: Result): object {
  const ranges = rangeListingsOf(result);
  return {
    history: result.history,
    picture: pictureOf(result.model.problem.matrix),
    listings: listingsOf(result).map((listing, k) => shownColumns([...listing, ...ranges[k].slice(1)])),
  };
}

function pictureOf({ rows, columns, start, index }: SparseMatrix): Picture {
  const width = Math.max(1, Math.min(columns, PICTURE_CELLS));
  const height = Math.max(1, Math.min(rows, PICTURE_CELLS));
  const counts = new Array<number>(width * height).fill(0);
  for (let j = 0; j < columns; j++) {
    const across = Math.floor((j * width) / columns);
    for (let p = start[j]; p < start[j + 1]; p++) counts[Math.floor((index[p] * height) / rows) * width + across]++;
  }
  return { width, height, counts };
}

function shownColumns(listing: Listing): object[] {
  return listing.flatMap(({ heading, cells }) => (cells ? { heading, cells: Array.from(cells) } : []));
}
