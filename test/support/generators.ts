import { type DenseProblem, dot, type Interval } from "./dense-problem.js";
import type { Random } from "./random.js";

export type Generated = DenseProblem & { bounds: Interval[] };

/** A problem that was built around its solution. */
export type Planted = Generated & { optimum: number };

function filled<T>(length: number, make: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => make(index));
}

/** Small integers, with the short, repeated and dependent rows and columns of real models. */
function structuredRows(random: Random, rowCount: number, columnCount: number): number[][] {
  const density = Math.min(0.9, random.uniform(1.5, 5) / Math.min(rowCount, columnCount));
  const entry = (): number => random.sign() * random.pick([1, 1, 1, 2, 3, 5]);
  const rows = filled(rowCount, () => filled(columnCount, () => (random.chance(density) ? entry() : 0)));
  for (let i = 1; i < rowCount; i++) {
    if (!random.chance(0.15)) continue;
    const [first, second] = [rows[random.integer(0, i - 1)], rows[random.integer(0, i - 1)]];
    const [a, b] = [entry(), random.pick([0, 0, 1, -1])];
    rows[i] = first.map((value, j) => a * value + b * second[j] + 0);
  }
  for (let j = 1; j < columnCount; j++) {
    if (!random.chance(0.12)) continue;
    const [source, ratio] = [random.integer(0, j - 1), random.pick([1, -1, 2, -3])];
    for (const row of rows) row[j] = ratio * row[source] + 0;
  }
  return rows;
}

/** An interval around `level`, and a multiplier that is complementary to it. Both are often degenerate. */
function plantedSide(random: Random, level: number, tightness: number): { interval: Interval; multiplier: number } {
  const room = (): number => (random.chance(0.6) ? Infinity : random.integer(1, 8));
  const pressure = random.chance(0.25) ? 0 : random.integer(1, 5);
  if (random.chance(tightness)) return { interval: [level, level], multiplier: random.sign() * pressure };
  const place = random.next();
  if (place < 0.4) return { interval: [level, level + room()], multiplier: pressure };
  if (place < 0.6) return { interval: [level - room(), level], multiplier: -pressure };
  return { interval: [level - (random.chance(0.6) ? random.integer(1, 8) : Infinity), level + room()], multiplier: 0 };
}

/** An LP in integers whose optimality conditions hold at a chosen point, so that its optimum is known exactly. */
export function plantedLp(random: Random, mostRows: number, mostColumns = mostRows + (mostRows >> 1)): Planted {
  return plantedWithPoint(random, mostRows, mostColumns).lp;
}

/** The same with a semidefinite `Q`, and costs that leave the gradient at the chosen point as it was. */
export function plantedQp(random: Random, size: number): Planted {
  const { lp, x } = plantedWithPoint(random, size, size + (size >> 1));
  const hessian = someHessian(random, x.length);
  const cost = lp.cost.map((c, j) => c - dot(hessian[j], x));
  return {
    ...lp,
    cost,
    hessian,
    optimum: hessian.reduce((sum, line, j) => sum - (x[j] * dot(line, x)) / 2, lp.optimum),
  };
}

function someHessian(random: Random, columns: number): number[][] {
  const curved = filled(columns, () => random.chance(0.4));
  const factor = curved.map((isCurved) => filled(3, () => (isCurved ? random.integer(-2, 2) : 0)));
  return factor.map((a, i) => factor.map((b, j) => dot(a, b) + Number(i === j && curved[i])));
}

function plantedWithPoint(random: Random, mostRows: number, mostColumns: number): { lp: Planted; x: number[] } {
  const x = filled(random.integer(1, mostColumns), () => (random.chance(0.4) ? 0 : random.integer(-3, 9)));
  const rows = structuredRows(random, random.integer(1, mostRows), x.length);
  const equations = random.pick([0, 0.3, 0.6, 1]);
  const rowSides = rows.map((row) => plantedSide(random, dot(row, x), equations));
  const columnSides = x.map((level) => plantedSide(random, level, 0.04));
  const cost = columnSides.map(
    ({ multiplier }, j) => multiplier + rows.reduce((sum, row, i) => sum + row[j] * rowSides[i].multiplier, 0),
  );
  const offset = random.integer(-5, 5);
  const sides = rowSides.map(({ interval }) => interval);
  const bounds = columnSides.map(({ interval }) => interval);
  return { lp: { cost, rows, sides, bounds, offset, optimum: offset + dot(cost, x) }, x };
}

/** An LP that is optimal, infeasible or unbounded, each of them often. */
export function arbitraryLp(random: Random, size: number): Generated {
  const { cost, rows, sides, bounds } = plantedLp(random, size);
  const [costNoise, sideNoise] = [random.pick([0, 0.3, 1]), random.pick([0, 0.2, 0.6])];
  const moved = ([lower, upper]: Interval, shift: number): Interval => [lower + shift, upper + shift];
  return {
    cost: cost.map((value) => (random.chance(costNoise) ? random.integer(-3, 3) : value)),
    rows,
    sides: sides.map((side) => (random.chance(sideNoise) ? moved(side, random.integer(-6, 6)) : side)),
    bounds,
  };
}

/** With every column boxed, so that branching ends. */
export function arbitraryMip(random: Random, size: number): Generated {
  const lp = arbitraryLp(random, size);
  const share = random.pick([0.4, 1]);
  return {
    ...lp,
    bounds: lp.bounds.map(([lower, upper]) => [Math.max(lower, -12.5), Math.min(upper, 20)]),
    sides: lp.sides.map(([lower, upper]) => (random.chance(0.3) ? [lower - 0.5, upper + 1.5] : [lower, upper])),
    integer: lp.cost.map(() => random.chance(share)),
  };
}

/** A convex QP with an optimum, some of whose columns are linear. */
export function convexQp(random: Random, size: number): Generated {
  const { cost, rows, sides, bounds } = plantedLp(random, size);
  return { cost, rows, sides, bounds, hessian: someHessian(random, cost.length) };
}

/** The same LP with its rows and columns in another order. */
export function permuted<T extends Generated>(random: Random, lp: T): T {
  const rowOrder = random.permutation(lp.rows.length);
  const columnOrder = random.permutation(lp.cost.length);
  return {
    ...lp,
    cost: columnOrder.map((j) => lp.cost[j]),
    bounds: columnOrder.map((j) => lp.bounds[j]),
    rows: rowOrder.map((i) => columnOrder.map((j) => lp.rows[i][j])),
    sides: rowOrder.map((i) => lp.sides[i]),
  };
}

/** The same LP, up to rounding, in other units: each row and column times ±10^k, for |k| up to `decades`. */
export function rescaled<T extends Generated>(random: Random, lp: T, decades: number): T {
  const factor = (): number => random.sign() * 10 ** random.uniform(-decades, decades);
  const times = ([lower, upper]: Interval, by: number): Interval =>
    by > 0 ? [lower * by, upper * by] : [upper * by, lower * by];
  const rowScale = lp.rows.map(factor);
  const columnScale = lp.cost.map(factor);
  return {
    ...lp,
    cost: lp.cost.map((value, j) => value * columnScale[j]),
    bounds: lp.bounds.map((interval, j) => times(interval, 1 / columnScale[j])),
    rows: lp.rows.map((row, i) => row.map((value, j) => value * rowScale[i] * columnScale[j])),
    sides: lp.sides.map((interval, i) => times(interval, rowScale[i])),
  };
}

/** The same optimum, with most infinite bounds written as huge numbers. */
export function withHugeBounds(random: Random, lp: Planted): Planted {
  const huge = (): number => random.pick([1e7, 1e9, 1e12, 1e15, 1e19, Infinity]);
  const boxed = ([lower, upper]: Interval): Interval => [Math.max(lower, -huge()), Math.min(upper, huge())];
  return { ...lp, bounds: lp.bounds.map(boxed), sides: lp.sides.map(boxed) };
}

/** The same optimum with no interior: each equation as two inequalities. */
export function withSplitEquations<T extends Generated>(lp: T): T {
  const halves = lp.sides.flatMap(([lower, upper], i): [number, Interval][] =>
    lower === upper
      ? [
          [i, [lower, Infinity]],
          [i, [-Infinity, upper]],
        ]
      : [[i, [lower, upper]]],
  );
  return { ...lp, rows: halves.map(([i]) => lp.rows[i]), sides: halves.map(([, side]) => side) };
}

/** The same optimum on an unbounded face: each column as the difference of two, with its bounds as a row. */
export function withSplitColumns<T extends Generated>(lp: T): T {
  const split = (row: number[]): number[] => row.flatMap((value) => [value, 0 - value]);
  const units = lp.cost.map((_, j) => lp.cost.map((_, k) => Number(j === k)));
  return {
    ...lp,
    cost: split(lp.cost),
    bounds: filled(2 * lp.cost.length, (): Interval => [0, Infinity]),
    rows: [...lp.rows, ...units].map(split),
    sides: [...lp.sides, ...lp.bounds],
  };
}
