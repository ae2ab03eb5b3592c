import { expect, test } from "vitest";
import { Offers } from "../../src/ipm/referee.js";

/** What the referee sees of iterates with these errors, if it takes none. */
function offered(errors: number[]) {
  const seen: [number, string][] = [];
  const offers = new Offers({ offer: ({ x }, standing) => (seen.push([x[0], standing]), "rejected") }, 1e-8);
  const pointAt = (error: number) => ({ x: Float64Array.of(error), y: new Float64Array(0) });
  for (const error of errors) offers.consider(error, () => pointAt(error));
  offers.end(pointAt(7));
  return seen.map((pair) => pair.join(" "));
}

test.each([
  [[1, 1e-3], []],
  [[1, 9e-7, 1e-7], ["1e-7 near"]],
  [[1, 1e-7, 5], ["1e-7 near"]],
  [
    [1, 1e-7, 9e-8],
    ["9e-8 near", "1e-7 near"],
  ],
  [
    [1, 1e-7, 1e-9],
    ["1e-9 converged", "1e-7 near"],
  ],
])("of iterates with the errors %j, only one that the next far outdoes goes unjudged", (errors, expected) => {
  expect(offered(errors)).toEqual([...expected, "7 far"]);
});
