import { nonnegativeLeastSquares } from "./least-squares.js";

/** One timing of a kernel, with the cost model's formula for it, which must be linear in the constants. */
export interface Sample<Constants> {
  readonly kernel: string;
  readonly nanoseconds: number;
  predict(constants: Constants): number;
}

/** Each sample's prediction over its time. */
function ratios<Constants>(samples: readonly Sample<Constants>[], constants: Constants): Float64Array {
  return Float64Array.from(samples, (sample) => sample.predict(constants) / sample.nanoseconds);
}

/**
 * The constants, in nanoseconds, that minimize `Σ (prediction / time − 1)²`. Errors are relative so that small models
 * count as much as large ones. `current` gives only the names.
 */
export function fit<Name extends string>(
  samples: readonly Sample<Record<Name, number>>[],
  current: Readonly<Record<Name, number>>,
): Record<Name, number> {
  const names = Object.keys(current) as Name[];
  const table = (value: (k: number) => number): Record<Name, number> =>
    Object.fromEntries(names.map((name, k) => [name, value(k)])) as Record<Name, number>;
  const columns = names.map((_, j) =>
    ratios(
      samples,
      table((k) => Number(k === j)),
    ),
  );
  const x = nonnegativeLeastSquares(columns, new Float64Array(samples.length).fill(1));
  return table((k) => x[k]);
}

/** The nanoseconds for one unit of cost at which these constants fit best, by the same measure. */
export function bestUnit<Constants>(samples: readonly Sample<Constants>[], constants: Constants): number {
  return nonnegativeLeastSquares([ratios(samples, constants)], new Float64Array(samples.length).fill(1))[0];
}

/** The root mean square of `prediction · unit / time − 1`. */
export function relativeError<Constants>(
  samples: readonly Sample<Constants>[],
  constants: Constants,
  unit = 1,
): number {
  const squares = ratios(samples, constants).reduce((sum, ratio) => sum + (ratio * unit - 1) ** 2, 0);
  return Math.sqrt(squares / samples.length);
}
