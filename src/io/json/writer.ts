import { orientedProblem } from "../../model/model-data.js";
import type { Model } from "../../model/model.js";
import { transpose } from "../../model/sparse-matrix.js";
import { FORMAT, VERSION } from "./version.js";

/** A line for each variable, constraint and quadratic term. */
export function* jsonText(model: Model): Generator<string> {
  const { offset, cost, lower, upper, rowLower, rowUpper, matrix, hessian, integer } = orientedProblem(
    model.sense,
    model.problem,
  );
  const columns = model.columns.all();
  const rows = model.rows.all();
  const head = { format: FORMAT, version: VERSION, name: model.name, sense: model.sense, offset };
  yield JSON.stringify(head, null, 2).slice(0, -2);

  yield* list("variables", columns.length, (j) => [
    { name: columns[j], cost: cost[j], ...boundsOf(lower[j], upper[j], 0), ...(integer?.[j] && { integer: true }) },
  ]);
  const byRows = transpose(matrix);
  yield* list("constraints", rows.length, (i) => {
    const coefficients = Object.create(null) as Record<string, number>;
    for (let p = byRows.start[i]; p < byRows.start[i + 1]; p++)
      coefficients[columns[byRows.index[p]]] = byRows.value[p];
    return [{ name: rows[i], ...boundsOf(rowLower[i], rowUpper[i], -Infinity), coefficients }];
  });
  if (hessian) {
    const { start, index, value } = hessian;
    yield* list("quadratic", columns.length, function* (j) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        if (index[p] >= j) yield [columns[j], columns[index[p]], index[p] === j ? value[p] / 2 : value[p]];
      }
    });
  }
  yield "\n}\n";
}

function* list(field: string, count: number, itemsAt: (position: number) => Iterable<unknown>): Generator<string> {
  yield `,\n  "${field}": [`;
  let separator = "";
  for (let k = 0; k < count; k++) {
    for (const item of itemsAt(k)) {
      yield `${separator}\n    ${JSON.stringify(item)}`;
      separator = ",";
    }
  }
  yield "\n  ]";
}

function boundsOf(lower: number, upper: number, defaultLower: number): object {
  if (lower === upper) return { equal: lower };
  return { ...(lower !== defaultLower && { lower }), ...(upper < Infinity && { upper }) };
}
