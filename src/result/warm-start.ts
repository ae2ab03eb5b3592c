import { InputError, show } from "../model/input-error.js";
import type { Model } from "../model/model.js";
import type { Names } from "../model/names.js";
import { isList } from "../model/validate.js";
import { AT_LOWER, BASIC, type Basis } from "../run/outcome.js";
import { BASIS_STATUSES, Result, type SolutionJson } from "./result.js";

/** A `Result`, or what `structuredClone`, `postMessage` or the JSON with `solution` makes of one. */
export interface WarmStart extends Pick<SolutionJson, "columnNames" | "rowNames" | "columnStatuses" | "rowStatuses"> {
  readonly values: ArrayLike<number> | null;
}

/** The basis of an earlier result, for the model as it is now. Null if the result has none. */
export function basisFrom(earlier: WarmStart, model: Model): Basis | null {
  const { columns, rows } = model;
  const live = earlier instanceof Result ? earlier : null;
  const basis = live ? live.data.basis : copiedBasis(earlier);
  if (!basis) return null;
  const fitted = {
    columns: hasMoved(columns, live?.model.columns)
      ? Uint8Array.from(byName(basis.columns, earlier.columnNames, columns, AT_LOWER))
      : basis.columns,
    rows: hasMoved(rows, live?.model.rows)
      ? Uint8Array.from(byName(basis.rows, earlier.rowNames, rows, BASIC))
      : basis.rows,
  };
  if (fitted.columns.length > columns.size || fitted.rows.length > rows.size) {
    throw new InputError("the option warmStart is the result of a model with more variables or constraints");
  }
  return fitted;
}

/** The values of an earlier result, in the order that the model has now. A new variable has NaN or no entry. */
export function valuesFrom(earlier: WarmStart, model: Model): Float64Array | null {
  const { columns } = model;
  const live = earlier instanceof Result ? earlier : null;
  const values = live ? live.values : copiedValues(earlier);
  if (!values || !hasMoved(columns, live?.model.columns)) return values;
  return Float64Array.from(byName(values, earlier.columnNames, columns, NaN));
}

/** Only a removal changes positions. */
function hasMoved(now: Names, then?: Names): boolean {
  return now.removals > 0 && now !== then;
}

function byName(entries: ArrayLike<number>, oldNames: readonly string[], names: Names, ofNew: number): number[] {
  const known = new Map(oldNames.map((name, k) => [name, entries[k]]));
  return names.all().map((name) => known.get(name) ?? ofNew);
}

function refuse(copy: unknown): never {
  throw new InputError(`the option warmStart must be the result of a solve, not ${show(copy)}`);
}

/** One of a copy's arrays, which has an entry for each name. */
function entriesOf(copy: WarmStart, field: keyof WarmStart, names: "columnNames" | "rowNames"): unknown[] | null {
  if (!Array.isArray(copy?.[names])) refuse(copy);
  const entries: unknown = copy[field];
  if (entries === null) return null;
  return isList(entries) && entries.length === copy[names].length ? Array.from(entries) : refuse(copy);
}

function copiedValues(copy: WarmStart): Float64Array | null {
  const values = entriesOf(copy, "values", "columnNames");
  return values && Float64Array.from(values, (value) => (Number.isFinite(value) ? Number(value) : refuse(copy)));
}

function copiedBasis(copy: WarmStart): Basis | null {
  const codeOf = (status: unknown): number => {
    const code = BASIS_STATUSES.findIndex((known) => known === status);
    return code < 0 ? refuse(copy) : code;
  };
  const columns = entriesOf(copy, "columnStatuses", "columnNames");
  const rows = entriesOf(copy, "rowStatuses", "rowNames");
  return columns && rows && { columns: Uint8Array.from(columns, codeOf), rows: Uint8Array.from(rows, codeOf) };
}
