import { describe, expect, it } from "vitest";
import { SparseVector } from "../../src/engine/basis-factor.js";
import { loadAddon } from "../../src/engine/native/addon.js";
import { openEngine } from "../../src/engine/open.js";
import { Triplets } from "../../src/model/triplets.js";
import { Limits } from "../../src/run/limits.js";
import { Random } from "../support/random.js";

function seeded(seed) {
  const random = new Random(seed);
  return () => random.next();
}

/** Dense columns of `[A I]`, and `A` compressed. */
function randomMatrix(random, m, n, density, entry = () => 2 * random() - 1) {
  const dense = Array.from({ length: n + m }, (_, j) =>
    Array.from({ length: m }, (_, i) => (j >= n ? Number(j - n === i) : random() < density ? entry() : 0)),
  );
  return { dense, matrix: compress(dense.slice(0, n), m) };
}

function compress(columns, m) {
  const triplets = new Triplets();
  columns.forEach((column, j) => column.forEach((value, i) => value !== 0 && triplets.add(i, j, value)));
  return triplets.compress(m, columns.length);
}

function sparse(values) {
  const v = new SparseVector(values.length);
  values.forEach((value, i) => value !== 0 && v.push(i, value));
  return v;
}

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

function expectVector(v, actual, expected, scale = v) {
  const listed = [...v.index.subarray(0, v.count)].sort((a, b) => a - b);
  expect(listed).toEqual([...v.values.keys()].filter((i) => v.values[i] !== 0));
  expect(largest(expected.map((value, i) => value - actual[i]))).toBeLessThan(1e-9 * (1 + largest(scale.values)));
}

function expectSolves(random, factor, dense, basic) {
  const m = basic.length;
  for (const density of [2 / m, 1]) {
    const b = Array.from({ length: m }, () => (random() < density ? random() - 0.5 : 0));
    const x = sparse(b);
    factor.solve(x);
    expectVector(
      x,
      b.map((_, i) => basic.reduce((sum, j, k) => sum + dense[j][i] * x.values[k], 0)),
      b,
    );
    const y = sparse(b);
    factor.solveTransposed(y);
    expectVector(
      y,
      [...basic].map((j) => dot(dense[j], y.values)),
      b,
    );
    const row = new SparseVector(dense.length);
    factor.price(y, row);
    const products = dense.map((column, j) => (basic.includes(j) ? 0 : dot(column, y.values)));
    expectVector(row, row.values, products, y);
  }
}

describe.each(["native", "typescript"] as const)("the %s basis factor", (name) => {
  const open = (matrix, limits = new Limits()) =>
    openEngine({ engine: name, threads: 1 }, limits, () => {}).basisFactor(matrix);

  it.each([0.1, 1])("gives up at a limit on its work, and factors afterwards (density %d)", (density) => {
    const random = seeded(5);
    const { dense, matrix } = randomMatrix(random, 80, 80, density);
    const basic = Int32Array.from({ length: 80 }, (_, j) => j);
    const factor = open(matrix);
    expect(factor.factorize(basic, 1e3)).toBe(-1);
    expect(() => factor.solve(sparse(dense[0]))).toThrow();
    expect(factor.factorize(basic, 1e9)).toBeGreaterThanOrEqual(0);
    expectSolves(random, factor, dense, basic);
  });

  it.each([
    [1, 1],
    [7, 0.5],
    [60, 0.04],
    [150, 0.015],
    [150, 0.06],
    [90, 0.7],
  ])("agrees with dense arithmetic through exchanges at %i rows and density %f", (m, density) => {
    const random = seeded(m);
    const { dense, matrix } = randomMatrix(random, m, 2 * m, density);
    const factor = open(matrix);
    const basic = Int32Array.from({ length: m }, (_, k) => (random() < 0.2 ? 2 * m + k : k));
    factor.factorize(basic);
    const [column, row] = [new SparseVector(m), new SparseVector(m)];
    for (let step = 0; step < 3 * m + 10; step++) {
      if (step % 16 === 0) expectSolves(random, factor, dense, basic);
      if (step === m) expect(factor.factorize(basic)).toBe(0);
      const entering = Math.floor(3 * m * random());
      factor.solveColumn(entering, column);
      if (basic.includes(entering) || column.count === 0) continue;
      const position = column.values.findIndex((value) => Math.abs(value) >= 0.5 * largest(column.values));
      factor.solveRow(position, row);
      expect(dot(dense[entering], row.values) / column.values[position]).toBeCloseTo(1, 6);
      expect(factor.exchange()).toBe(true);
      basic[position] = entering;
    }
    expectSolves(random, factor, dense, basic);
  });

  it.each([0.08, 0.9])("replaces exactly the dependent columns at density %f", (density) => {
    const [m, rank] = [80, 71];
    const random = seeded(3);
    const { dense } = randomMatrix(random, m, m, density, () => (random() < 0.5 ? -1 : 1));
    for (let j = 0; j < m; j++) dense[j][j] = 9;
    for (let j = 0; j < m - rank; j++) dense[2 * j] = dense[40 + j].map((value, i) => value - 2 * dense[60 + j][i]);
    const factor = open(compress(dense.slice(0, m), m));
    const basic = Int32Array.from(dense[0].keys());
    expect(factor.factorize(basic)).toBe(m - rank);
    expect(basic.filter((j) => j >= m)).toHaveLength(m - rank);
    expectSolves(random, factor, dense, basic);
  });

  it("repairs repeated columns, and refuses a zero pivot", () => {
    const { dense, matrix } = randomMatrix(seeded(5), 4, 2, 1);
    const factor = open(matrix);
    const basic = Int32Array.of(0, 0, 3, 3);
    expect(factor.factorize(basic)).toBe(2);
    expectSolves(seeded(6), factor, dense, basic);
    factor.solveColumn(basic[0], new SparseVector(4));
    factor.solveRow(1, new SparseVector(4));
    expect(factor.exchange()).toBe(false);
    expectSolves(seeded(7), factor, dense, basic);
  });

  it("refuses calls out of order", () => {
    const factor = open(randomMatrix(seeded(1), 2, 2, 1).matrix);
    expect(() => factor.solve(new SparseVector(2))).toThrow("not been factored");
    factor.factorize(Int32Array.of(0, 1));
    expect(() => factor.exchange()).toThrow("solveColumn and a solveRow");
  });

  it("takes a matrix without rows", () => {
    expect(open(compress([[], []], 0)).factorize(new Int32Array(0))).toBe(0);
  });

  it.each([0.05, 0.6])("leaves a basis of distinct columns when entries are not finite, at density %f", (density) => {
    const random = seeded(11);
    const entry = () => [NaN, Infinity, 1e300, 1e-300, 1, -1, 2, 3][Math.floor(8 * random())];
    const { matrix } = randomMatrix(random, 50, 50, density, () => 1);
    const factor = open({ ...matrix, value: matrix.value.map(entry) });
    const basic = Int32Array.from({ length: 50 }, (_, k) => k);
    factor.factorize(basic);
    const v = new SparseVector(50);
    for (let j = 0; j < 100; j++) {
      factor.solveColumn(j, v);
      factor.solveRow(j % 50, v);
      factor.price(v, new SparseVector(100));
      if (factor.exchange()) basic[j % 50] = j;
    }
    expect(new Set(basic).size).toBe(50);
  });

  it("stops at the time and memory limits", () => {
    const { matrix } = randomMatrix(seeded(2), 200, 200, 0.3);
    const basic = Int32Array.from({ length: 200 }, (_, k) => k);
    expect(() => open(matrix, new Limits(-1)).factorize(basic)).toThrow("time limit");
    expect(() => open(matrix, new Limits(Infinity, 4e5)).factorize(basic)).toThrow("memory limit");
  });
});

describe("the basis factor's binding", () => {
  const addon = loadAddon();
  if (addon instanceof Error) throw addon;
  const context = addon.createContext(1, Infinity, Infinity, null);
  const basis = addon.createBasis(context, 2, 1, Int32Array.of(0, 1), Int32Array.of(0), Float64Array.of(2));
  addon.basisFactorize(basis, Int32Array.of(0, 2), Infinity);
  const values = new Float64Array(2);

  it.each([
    ["a column out of range", () => addon.basisFactorize(basis, Int32Array.of(0, 3))],
    ["a short basis", () => addon.basisFactorize(basis, Int32Array.of(0))],
    ["an index out of range", () => addon.basisSolve(basis, values, Int32Array.of(2, 0), 1)],
    ["a negative index", () => addon.basisSolveRow(basis, 0, values, Int32Array.of(-1, 0), 1)],
    ["a count beyond the length", () => addon.basisSolve(basis, values, new Int32Array(2), 3)],
    ["arrays that overlap", () => addon.basisSolve(basis, values, new Int32Array(values.buffer, 0, 2), 0)],
    ["a position out of range", () => addon.basisSolveRow(basis, 2, values, new Int32Array(2), 0)],
    ["a handle of another kind", () => addon.basisExchange(context)],
  ])("refuses %s", (_, call) => expect(call).toThrow(TypeError));
});
