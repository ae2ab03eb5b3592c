import { describe, expect, test } from "vitest";
import { SparseVector } from "../../src/engine/basis-factor.js";
import { heaviestColumns } from "../../src/newton/basis-keeper.js";
import { MaximumVolume } from "../../src/newton/maximum-volume.js";
import { sparseOf } from "../support/dense-problem.js";
import { engineFor } from "../support/engines.js";
import { eigenvalues, largest, relativeError, vector } from "../support/linear-algebra.js";
import { randomSystem } from "../support/newton-system.js";
import { Random } from "../support/random.js";
import { ENGINES } from "../support/run.js";
import { splitMatrix, splitNormal, weightsOf } from "../support/splitting.js";

test("the first basis takes the columns that are heaviest by norm and weight", () => {
  const rows = [
    [3, 1, 0, 1],
    [4, 0, 1, 1],
  ];
  const heaviest = (...weight: number[]) => [...heaviestColumns(sparseOf(rows, 4), Float64Array.from(weight)).sort()];
  expect(heaviest(1, 4, 6, 1, 0.1, 0.1)).toEqual([0, 2]);
  expect(heaviest(0.1, 4, 1, 1, 0.1, 9)).toEqual([1, 5]);
  expect(new Set(heaviest(0, 1, 1, 0, 1, 1)).size).toBe(2);
});

describe.each(ENGINES)("maximum-volume exchanges on the %s engine", (name) => {
  test.each([0, 1, 2, 3, 4, 5])("turn a basis for one scaling into one for another (seed %i)", (seed) => {
    const random = new Random(seed);
    const rows = 60;
    const system = { ...randomSystem(random, { rows, decades: 4 }), delta: 1e-10 };
    const { matrix } = system;
    const weight = weightsOf(system);
    const basic = heaviestColumns(
      matrix,
      vector(weight.length, () => random.next()),
    );
    const factor = engineFor(name).basisFactor(matrix);
    factor.factorize(basic);
    const before = splitMatrix(system, basic);
    new MaximumVolume(matrix, factor, basic, weight).follow(0);
    const after = splitMatrix(system, basic);

    const spectrum = eigenvalues(splitNormal(after));
    expect(Math.max(...before.map(largest))).toBeGreaterThan(1e4);
    expect(Math.max(...after.map(largest))).toBeLessThan(10);
    expect(spectrum[rows - 1]).toBeLessThan(200);

    const solved = new SparseVector(rows);
    basic.forEach((column, position) => {
      factor.solveColumn(column, solved);
      const unit = vector(rows, (p) => Number(p === position));
      expect(relativeError(solved.values, unit)).toBeLessThan(1e-9);
    });
  });
});
