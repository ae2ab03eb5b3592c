import type { Names } from "../model/names.js";
import type { Summary } from "./result-data.js";

/** How many values `console.log` shows. */
const MOST_SHOWN = 20;

/** What `console.log` shows of a result: the answer, without the record of the work. */
export function glanceAt(summary: Summary, values: Float64Array | null, columns: Names): object {
  const { status, message, objective, bound, gap, conflict, relaxation, sensitivity, warnings, seconds } = summary;
  const shown = Array.from(values?.subarray(0, MOST_SHOWN) ?? [], (value, j) => [columns.at(j), value]);
  if (values && values.length > MOST_SHOWN) shown.push(["…", `${values.length - MOST_SHOWN} more`]);
  const fields = {
    ...{ status, message, objective, bound, gap },
    values: values && (Object.fromEntries(shown) as object),
    ...{ conflict, relaxation, sensitivity },
    warnings: warnings.length > 0 ? warnings : null,
    seconds: seconds.total,
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null && value !== undefined));
}
