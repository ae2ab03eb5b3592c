import { InputError } from "../model/input-error.js";
import type { Problem } from "../model/problem.js";
import { AT_LOWER, AT_UPPER, BASIC, type Basis, FREE } from "../run/outcome.js";

/** An earlier basis for a problem that has changed since: new rows are basic, and new columns rest on a bound. */
export function fitBasis(basis: Basis, { lower, upper, rowLower, rowUpper }: Problem): Basis {
  if (basis.columns.length > lower.length || basis.rows.length > rowLower.length) {
    throw new InputError("the option warmStart is the result of a model with more variables or constraints");
  }
  return { columns: fit(basis.columns, AT_LOWER, lower, upper), rows: fit(basis.rows, BASIC, rowLower, rowUpper) };
}

function fit(earlier: Uint8Array, ofNew: number, lower: Float64Array, upper: Float64Array): Uint8Array {
  const statuses = new Uint8Array(lower.length);
  for (let k = 0; k < statuses.length; k++) {
    const status = k < earlier.length ? earlier[k] : ofNew;
    if (status === BASIC) statuses[k] = BASIC;
    else if (upper[k] < Infinity && (status === AT_UPPER || lower[k] === -Infinity)) statuses[k] = AT_UPPER;
    else statuses[k] = lower[k] > -Infinity ? AT_LOWER : FREE;
  }
  return statuses;
}
