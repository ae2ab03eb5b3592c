import { nearestPowerOfTwo } from "../../src/model/power-of-two.js";
import type { DenseProblem, Interval } from "../support/dense-problem.js";
import { Random } from "../support/random.js";

/** A model of whole numbers, and its optimum by exact arithmetic: null if it is infeasible. */
interface Exact {
  readonly model: Required<Pick<DenseProblem, "cost" | "rows" | "sides" | "bounds" | "integer">>;
  readonly optimum: number | null;
  /** The `gap` to solve with, if not the default. */
  readonly gap?: number;
}

export interface Case extends Exact {
  /** What the solver is given: the model, perhaps in other units. */
  readonly stated: DenseProblem;
  /** The model's point for one of the stated model. */
  back(x: number[]): number[];
}

const filled = <T>(length: number, make: (k: number) => T): T[] => Array.from({ length }, (_, k) => make(k));
const magnitude = (random: Random): number => 10 ** random.integer(3, 13);
const exactDot = (a: number[], x: number[]): bigint => a.reduce((sum, v, j) => sum + BigInt(v) * BigInt(x[j]), 0n);

function* pointsOf(bounds: Interval[]): Generator<number[]> {
  const x = bounds.map(([lower]) => lower);
  for (let j = 0; j < x.length;) {
    yield x;
    for (j = 0; j < x.length && ++x[j] > bounds[j][1]; j++) x[j] = bounds[j][0];
  }
}

function enumerated(cost: number[], rows: number[][], sides: Interval[], bounds: Interval[]): Exact {
  let best: bigint | null = null;
  for (const x of pointsOf(bounds)) {
    if (!rows.every((row, i) => exactDot(row, x) >= sides[i][0] && exactDot(row, x) <= sides[i][1])) continue;
    if (best === null || exactDot(cost, x) < best) best = exactDot(cost, x);
  }
  const model = { cost, rows, sides, bounds, integer: cost.map(() => true) };
  return { model, optimum: best === null ? null : Number(best) };
}

/** Rows of large weights, some nearly equal, whose limits a point meets or misses by a unit or two. */
function closeCalls(random: Random, equations: boolean, size = magnitude(random)): Exact {
  const bounds = filled(random.integer(3, 8), (): Interval => [0, random.pick([1, 1, 1, 2])]);
  const point = bounds.map(([, upper]) => random.integer(0, upper));
  const rows = filled(random.integer(1, 3), () => {
    const alike = random.pick([0, 0.5, 1]);
    const weight = (): number => (random.chance(alike) ? size / 2 + random.integer(0, 3) : random.integer(1, size));
    return bounds.map(() => weight() * random.pick([1, 1, 1, 1, 1, 1, 0, -1]));
  });
  const sides = rows.map((row, i): Interval => {
    const limit = Number(exactDot(row, point)) + random.pick([0, 0, 0, -1, -2, 1]);
    if (equations && (i === 0 || random.chance(0.5))) return [limit, limit];
    return random.chance(0.8) ? [-Infinity, limit] : [limit, Infinity];
  });
  return enumerated(
    filled(bounds.length, () => random.integer(-20, 4)),
    rows,
    sides,
    bounds,
  );
}

/** Two equations over two unbounded integers, whose one solution is huge. Cramer's rule says whether it is whole. */
function hugeSolution(random: Random): Exact {
  const [a, b, c, d] = [random.integer(50, 99), random.integer(1, 49), random.integer(1, 49), random.integer(50, 99)];
  const rows = [
    [a, b],
    [c, d],
  ];
  const size = magnitude(random) / 100;
  const point = filled(2, () => random.integer(size / 2, size));
  const [e, f] = rows.map((row) => Number(exactDot(row, point)) + random.pick([0, 0, 0, 1]));
  const determinant = BigInt(a * d - b * c);
  const numerators = [exactDot([d, -b], [e, f]), exactDot([-c, a], [e, f])];
  const cost = filled(2, () => random.integer(-5, 5));
  const x = numerators.map((numerator) => Number(numerator / determinant));
  return {
    model: {
      cost,
      rows,
      sides: [
        [e, e],
        [f, f],
      ],
      bounds: [
        [0, Infinity],
        [0, Infinity],
      ],
      integer: [true, true],
    },
    optimum: numerators.every((numerator) => numerator % determinant === 0n) ? Number(exactDot(cost, x)) : null,
  };
}

/** `x[to] − x[from] ≥ lag − M·(1 if the switch is not at `on`)`, where column -1 stands for zero. */
interface Lag {
  readonly from: number;
  readonly to: number;
  readonly lag: number;
  readonly by: number;
  readonly on: number;
}

/** The least point that keeps the lags, by longest paths, or null. With no negative cost it is the best. */
function earliest(lags: Lag[], bigM: number, switches: number[], bounds: Interval[]): number[] | null {
  const x = bounds.map(([lower]) => lower);
  for (let round = 0; round <= x.length; round++) {
    let kept = true;
    for (const { from, to, lag, by, on } of lags) {
      const least = (x[from] ?? 0) + lag - (switches[by] === on ? 0 : bigM);
      if ((x[to] ?? 0) >= least) continue;
      if (to < 0 || least > bounds[to][1]) return null;
      [x[to], kept] = [least, false];
    }
    if (kept) return x;
  }
  return null;
}

/** Continuous times with lags, floors and ceilings that hold on one value of a switch, by way of a big M. */
function bigM(random: Random, size = magnitude(random)): Exact {
  const [count, switches] = [random.integer(1, 4), random.integer(1, 5)];
  const times = filled(count, (): Interval => [random.integer(0, 9), random.pick([Infinity, Infinity, 90, 5000])]);
  const lags = filled(random.integer(switches, 2 * switches + 1), (k): Lag => {
    const [from, to] = random.permutation(count + 1).map((j) => j - 1);
    const lag = to < 0 ? -random.integer(0, 60) : random.integer(-10, 50);
    return { from, to, lag, by: k % switches, on: random.integer(0, 1) };
  });
  const cost = filled(count + switches, (j) => (j < count ? random.integer(0, 5) : random.integer(-60, 60)));
  const binaries = filled(switches, (): Interval => [0, 1]);
  let optimum: number | null = null;
  for (const z of pointsOf(binaries)) {
    const x = earliest(lags, size, z, times);
    if (x) optimum = Math.min(optimum ?? Infinity, Number(exactDot(cost, [...x, ...z])));
  }
  const rows = lags.map(({ from, to, by, on }) =>
    cost.map((_, j) => (j === count + by ? (on ? -size : size) : Number(j === to) - Number(j === from))),
  );
  const sides = lags.map(({ lag, on }): Interval => [lag - on * size, Infinity]);
  const integer = cost.map((_, j) => j >= count);
  return { model: { cost, rows, sides, bounds: [...times, ...binaries], integer }, optimum };
}

/** Large costs that differ in their last digits, to be solved with no gap. */
function nearTies(random: Random): Exact {
  const { rows, sides, bounds } = closeCalls(random, false, 20).model;
  const size = magnitude(random);
  const cost = bounds.map(() => -size * random.pick([1, 1, 2]) + random.integer(0, 5));
  return { ...enumerated(cost, rows, sides, bounds), gap: 0 };
}

function asGiven(exact: Exact): Case {
  return { ...exact, stated: exact.model, back: (x) => x };
}

/** With `x = unit · x' − shift`, rows and costs multiplied by powers of ten, and a constant or a fixed column. */
function inOtherUnits(random: Random): Case {
  const exact = random.chance(0.5)
    ? bigM(random, 10 ** random.integer(3, 6))
    : closeCalls(random, random.chance(0.3), 1000);
  const { cost, rows, sides, bounds, integer } = exact.model;
  const costFactor = random.pick([1, 1e-12, 1e-7, 1e9]);
  const shift = random.pick([0, 0, 1e5, -1e5]);
  // Beside a shifted big M, a decimal factor would round a row's bound enough to move the optimum.
  const powerOfTen = (exponent: number): number => (shift === 0 ? 10 ** exponent : nearestPowerOfTwo(10 ** exponent));
  const power = (chance: number, low: number, high: number): number =>
    random.chance(chance) ? powerOfTen(random.integer(low, high)) : 1;
  const [columnChance, rowChance] = filled(2, () => random.pick([0, 0.5, 1]));
  const units = integer.map((whole) => (whole ? 1 : power(columnChance, -4, 9)));
  const factors = rows.map(() => power(rowChance, -12, 4));
  const moved = rows.map((row) => shift * row.reduce((sum, a) => sum + a));
  const stated = {
    offset: random.pick([0, 0, 1e13]),
    cost: cost.map((c, j) => costFactor * c * units[j]),
    rows: rows.map((row, i) => row.map((a, j) => a * units[j] * factors[i])),
    sides: sides.map((side, i) => side.map((bound) => (bound + moved[i]) * factors[i]) as Interval),
    bounds: bounds.map((range, j) => range.map((bound) => (bound + shift) / units[j]) as Interval),
    integer: [...integer],
  };
  if (random.chance(0.2)) {
    stated.cost.push(1e13);
    stated.bounds.push([1, 1]);
    stated.integer.push(false);
    for (const row of stated.rows) row.push(0);
  }
  return { ...exact, stated, back: (x) => units.map((unit, j) => unit * x[j] - shift) };
}

export const FAMILIES = {
  knapsacks: (random: Random): Case => asGiven(closeCalls(random, false)),
  equations: (random: Random): Case => asGiven(closeCalls(random, true)),
  "huge solutions": (random: Random): Case => asGiven(hugeSolution(random)),
  "big M": (random: Random): Case => asGiven(bigM(random)),
  "near ties": (random: Random): Case => asGiven(nearTies(random)),
  "other units": inOtherUnits,
};

export type FamilyName = keyof typeof FAMILIES;

export const SETTINGS = [{}, { presolve: false }, { engine: "typescript" }] as const;

export function caseOf(family: FamilyName, seed: number): Case {
  return FAMILIES[family](new Random(seed));
}

/** The data are whole, so every vertex of the continuous columns is too: a point must be one, but for rounding. */
function isOptimum({ model, optimum, gap = 1e-6 }: Exact, x: number[]): boolean {
  const { cost, rows, sides, bounds, integer } = model;
  const whole = x.map(Math.round);
  const within = (level: bigint | number, [lower, upper]: Interval): boolean => level >= lower && level <= upper;
  // A costless continuous column may rest anywhere, and so need not be whole.
  const loose = (j: number): boolean => !integer[j] && cost[j] === 0;
  const holds = (row: number[], i: number): boolean => {
    const rest = row.reduce((sum, a, j) => sum + a * (x[j] - whole[j]), 0);
    const slack = rest === 0 ? 0 : 1e-5;
    const level = exactDot(row, whole);
    const from = (bound: number): number => (Number.isFinite(bound) ? Number(BigInt(bound) - level) : bound);
    return within(rest, [from(sides[i][0]) - slack, from(sides[i][1]) + slack]);
  };
  return (
    optimum !== null &&
    x.every((v, j) => (loose(j) || Math.abs(v - whole[j]) <= (integer[j] ? 0 : 1e-5)) && within(whole[j], bounds[j])) &&
    rows.every(holds) &&
    Math.abs(Number(exactDot(cost, whole)) - optimum) <= gap * Math.abs(optimum)
  );
}

export function gradeOf(
  expected: Case,
  { status, values }: { status: string; values: ArrayLike<number> | null },
): "right" | "stopped" | "wrong" {
  if (status === "infeasible") return expected.optimum === null ? "right" : "wrong";
  if (status === "optimal") return values && isOptimum(expected, expected.back(Array.from(values))) ? "right" : "wrong";
  return status === "unbounded" ? "wrong" : "stopped";
}
