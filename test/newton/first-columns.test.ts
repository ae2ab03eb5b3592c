import { describe, expect, test } from "vitest";
import { FirstColumns } from "../../src/newton/first-columns.js";
import { sparseOf } from "../support/dense-problem.js";
import { engineFor } from "../support/engines.js";
import { inner, vector } from "../support/linear-algebra.js";
import { Random } from "../support/random.js";
import { ENGINES } from "../support/run.js";

const ROWS = 24;
const COLUMNS = 90;

/** Columns with two entries of ±1, as in a network, depend on each other often. */
function network(random: Random) {
  return Array.from({ length: COLUMNS }, () => {
    const from = Math.floor(random.uniform(0, ROWS));
    const to = (from + 1 + Math.floor(random.uniform(0, 3))) % ROWS;
    return vector(ROWS, (i) => Number(i === from) - Number(i === to));
  });
}

/** By Gram and Schmidt. */
function firstIndependent(columns: Float64Array[], weight: Float64Array) {
  const all = [...columns, ...Array.from({ length: ROWS }, (_, k) => vector(ROWS, (i) => Number(i === k)))];
  const importance = all.map((column, j) => weight[j] * Math.sqrt(inner(column, column)));
  const kept: Float64Array[] = [];
  return [...all.keys()]
    .sort((a, b) => importance[b] - importance[a])
    .filter((j) => {
      const rest = kept.reduce((v, q) => v.map((entry, i) => entry - inner(q, v) * q[i]), all[j]);
      const norm = Math.sqrt(inner(rest, rest));
      return norm > 1e-9 && kept.push(rest.map((entry) => entry / norm)) > 0;
    });
}

describe.each(ENGINES)("the theses' basis on the %s engine", (name) => {
  test.each([1, 2, 3])("is the first independent columns, until a solve is slow (seed %i)", (seed) => {
    const random = new Random(seed);
    const columns = network(random);
    const matrix = sparseOf(
      Array.from({ length: ROWS }, (_, i) => columns.map((column) => column[i])),
      COLUMNS,
    );
    const weight = new Float64Array(COLUMNS + ROWS);
    const reweigh = () => weight.forEach((_, j) => (weight[j] = random.next() * (j < COLUMNS ? 1 : 1e-6)));
    const basic = new Int32Array(ROWS);
    const keeper = new FirstColumns(matrix, engineFor(name).basisFactor(matrix), basic, weight);

    reweigh();
    keeper.start();
    const first = new Set(firstIndependent(columns, weight));
    expect(new Set(basic)).toEqual(first);
    reweigh();
    keeper.follow(ROWS / 8 - 1);
    expect(new Set(basic)).toEqual(first);
    keeper.follow(ROWS / 8);
    expect(new Set(basic)).toEqual(new Set(firstIndependent(columns, weight)));
    expect(new Set(basic)).not.toEqual(first);
  });
});
