import { beforeAll, describe, expect, test } from "vitest";
import { plainCheck } from "../../src/check/check.js";
import type { Problem } from "../../src/model/problem.js";
import { transpose } from "../../src/model/sparse-matrix.js";
import { factsOf } from "../../src/result/summary.js";
import { Limits, Stopped } from "../../src/run/limits.js";
import { solve, type SolveOptions } from "../../src/solve/solve.js";
import { fold } from "../../src/transform/folding.js";
import { quotient } from "../../src/transform/folding/quotient.js";
import { type DenseProblem, type Interval, modelOf, problemOf } from "../support/dense-problem.js";
import { gradeOf } from "../support/families.js";
import { arbitraryLp, convexQp, type Generated, permuted, plantedLp } from "../support/generators.js";
import { loadOracle, type Oracle } from "../support/oracle.js";
import { Random } from "../support/random.js";
import { expectConflict, expectEscape } from "../support/rays.js";

let oracle: Oracle;
beforeAll(async () => {
  oracle = await loadOracle();
});

const filled = <T>(length: number, make: (k: number) => T): T[] => Array.from({ length }, (_, k) => make(k));

/**
 * A symmetric problem that folds to `base`. Each row and column becomes a class of one of the `sizes`, which are powers
 * of two, and each entry a block with cyclic bands of the given width. Wide bands leave presolve little to do.
 * Bands that are not shifted have a mirror symmetry too, which outlasts a change to one cost or bound.
 */
function unfolded(random: Random, base: Generated, sizes: number[], width: number, mostShift = 63): Generated {
  const copies = (count: number) =>
    filled(count, () => random.pick(sizes)).flatMap((size, of) => filled(size, (place) => ({ of, place, size })));
  const [rows, columns] = [copies(base.rows.length), copies(base.cost.length)];
  const shifts = base.rows.map((row) => row.map(() => random.integer(0, mostShift)));
  const matrix = rows.map((row) =>
    columns.map((column) => {
      const period = Math.min(row.size, column.size);
      const band = Math.min(width, period);
      const inBand = (row.place + column.place + shifts[row.of][column.of]) % period < band;
      return inBand ? (base.rows[row.of][column.of] * period) / (band * column.size) : 0;
    }),
  );
  const { hessian } = base;
  const order = random.permutation(columns.length);
  const shuffled = order.map((j) => columns[j]);
  return {
    offset: base.offset,
    cost: shuffled.map(({ of, size }) => base.cost[of] / size),
    bounds: shuffled.map(({ of }) => base.bounds[of]),
    sides: rows.map(({ of }) => base.sides[of]),
    rows: matrix.map((row) => order.map((j) => row[j])),
    hessian: hessian && shuffled.map((a) => shuffled.map((b) => hessian[a.of][b.of] / (a.size * b.size))),
  };
}

/** Changes one cost, bound or entry. */
function spoiled(random: Random, lp: Generated): Generated {
  const copy = structuredClone(lp);
  const [i, j] = [random.integer(0, lp.rows.length - 1), random.integer(0, lp.cost.length - 1)];
  const kind = random.integer(0, 3);
  if (kind === 0) copy.cost[j] += 1;
  else if (kind === 1) copy.bounds[j] = [copy.bounds[j][0] - 1, copy.bounds[j][1] + 1];
  else if (kind === 2) copy.sides[i] = [copy.sides[i][0] - 1, copy.sides[i][1] + 1];
  else copy.rows[i][j] += 1;
  return copy;
}

/** The count of classes, by the textbook's rounds on strings. */
function classCount({ cost, bounds, rows, sides }: Generated): number {
  const numbered = (keys: string[]) => keys.map((key) => keys.indexOf(key));
  const keyOf = (own: number, line: number[], others: number[]) =>
    `${own}|${line.flatMap((entry, k) => (entry ? [`${entry}@${others[k]}`] : [])).sort()}`;
  let ofColumns = numbered(cost.map((c, j) => `${c},${bounds[j]}`));
  let ofRows = numbered(sides.map(String));
  for (let count = 0; ;) {
    const columns = cost.map((_, j) => rows.map((row) => row[j]));
    ofColumns = numbered(columns.map((column, j) => keyOf(ofColumns[j], column, ofRows)));
    ofRows = numbered(rows.map((row, i) => keyOf(ofRows[i], row, ofColumns)));
    const next = new Set(ofColumns).size + new Set(ofRows).size;
    if (next === count) return count;
    count = next;
  }
}

const linesOf = ({ matrix }: Problem) => matrix.rows + matrix.columns;

describe("the folded problem", () => {
  const small = (random: Random, base: Generated) => unfolded(random, base, [1, 2, 4, 8], random.pick([1, 2]));

  test("has the fewest classes, or is not made if they are too many", () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = new Random(seed);
      const symmetric = permuted(random, small(random, arbitraryLp(random, 6)));
      const lp = seed % 2 ? spoiled(random, symmetric) : symmetric;
      const problem = problemOf(lp);
      const folded = fold(problem, new Limits());
      // The first rounds only estimate the count.
      if (folded) expect(linesOf(folded.problem), `seed ${seed}`).toBe(classCount(lp));
      else expect(classCount(lp), `seed ${seed}`).toBeGreaterThan(0.55 * linesOf(problem));
    }
  });

  test.each([
    ["linear", (random: Random) => small(random, arbitraryLp(random, 8))],
    ["quadratic", (random: Random) => small(random, convexQp(random, 6))],
    ["symmetric but for one entry", (random: Random) => spoiled(random, small(random, arbitraryLp(random, 8)))],
  ])("has the answer of one that is %s", (_, make) => {
    let optima = 0;
    for (let seed = 0; seed < 100; seed++) {
      const problem = problemOf(make(new Random(seed)));
      const folded = fold(problem, new Limits());
      if (!folded) continue;
      const answer = oracle(folded.problem);
      if (!problem.hessian) expect(answer.status, `seed ${seed}`).toBe(oracle(problem).status);
      if (answer.status !== "optimal") continue;
      // The oracle's optimum of a QP is only roughly one.
      const allowed = 1e-9 + 100 * plainCheck(folded.problem).error(answer);
      expect(plainCheck(problem).error(folded.restore(answer)), `seed ${seed}`).toBeLessThan(allowed);
      optima++;
    }
    expect(optima).toBeGreaterThan(15);
  });

  const TWINS: DenseProblem = {
    cost: [1, 1],
    rows: [
      [1, 2],
      [2, 1],
    ],
    sides: filled(2, (): Interval => [3, Infinity]),
  };
  const PAIR = { of: Int32Array.of(0, 0), first: Int32Array.of(0), size: Int32Array.of(2) };
  const asPairs = (changes: Partial<DenseProblem>) => {
    const problem = problemOf({ ...TWINS, ...changes });
    return quotient(problem, transpose(problem.matrix), { rows: PAIR, columns: PAIR })?.problem;
  };
  const square = (a: number, b: number, c: number, d: number): Interval[] => [
    [a, b],
    [c, d],
  ];

  test.each<[string, Partial<DenseProblem>]>([
    ["costs", { cost: [1, 2] }],
    ["bounds", { bounds: square(0, 1, 0, 2) }],
    ["sides", { sides: square(3, 4, 2, 4) }],
    ["row sums", { rows: square(1, 1, 2, 2) }],
    ["column sums", { rows: square(1, 2, 1, 2) }],
    ["last digits", { rows: square(1, 2, 2, 1 + 1e-13) }],
    ["curvatures", { hessian: square(1, 0, 0, 2) }],
  ])("is not made of classes whose %s differ", (_, changes) => {
    expect(asPairs({})?.matrix.value).toEqual(Float64Array.of(3));
    expect(asPairs(changes)).toBeUndefined();
  });

  test("has no entry where the terms cancel, and is not made if they overflow", () => {
    expect(asPairs({ rows: square(1, -1, -1, 1) })?.matrix.index).toHaveLength(0);
    expect(asPairs({ hessian: square(1, -1, -1, 1) })?.hessian).toBeNull();
    expect(asPairs({ cost: [1e308, 1e308] })).toBeUndefined();
    expect(asPairs({ rows: square(1e308, 1e308, 1e308, 1e308) })).toBeUndefined();
    expect(asPairs({ hessian: square(1e308, 0, 0, 1e308) })).toBeUndefined();
  });

  test("of a path, which takes a round for each link, is half of it", () => {
    const links = 400;
    const rows = filled(links, (i) => filled(links + 1, (j) => Number(j === i || j === i + 1)));
    const problem = problemOf({ cost: filled(links + 1, () => 1), rows, sides: rows.map(() => [1, Infinity]) });
    expect(fold(problem, new Limits())?.problem.matrix).toMatchObject({ rows: links / 2, columns: links / 2 + 1 });
  });

  test("is made within the limits", () => {
    const limits = new Limits(Infinity, 1e6);
    expect(fold(problemOf(TWINS), limits)).toBeDefined();
    expect(limits.bytesLeft).toBe(1e6);
    expect(() => fold(problemOf(TWINS), new Limits(Infinity, 100))).toThrow(Stopped);
    expect(() => fold(problemOf(TWINS), new Limits(Infinity, Infinity, null, { aborted: true }))).toThrow(Stopped);
  });
});

describe("a solve", () => {
  /** With enough entries to be searched. */
  function large(
    random: Random,
    make: (random: Random, size: number) => Generated,
    mostShift?: number,
  ): [Generated, Generated] {
    for (;;) {
      const base = make(random, 12);
      if (base.rows.flat().filter(Boolean).length >= 40) return [base, unfolded(random, base, [16, 32], 8, mostShift)];
    }
  }

  test.each<SolveOptions>([{}, { method: "hybrid" }, { crossover: true }])("with %o proves each status", (options) => {
    const folded = new Set<string>();
    for (let seed = 0; seed < 16; seed++) {
      const [base, lp] = large(new Random(seed), arbitraryLp);
      const result = solve(modelOf(lp), options);
      expect(gradeOf({ lp, objective: null, ...oracle(problemOf(base)) }, result), `seed ${seed}`).toBe("right");
      if (result.status === "infeasible") expectConflict(lp, result.ray!);
      if (result.status === "unbounded") expectEscape(lp, result.values!, result.ray!);
      if (result.status === "optimal" && options.crossover) {
        const statuses = [...result.columnStatuses!, ...result.rowStatuses!];
        expect(statuses.filter((status) => status === "basic")).toHaveLength(lp.rows.length);
      }
      if (result.folding) folded.add(result.status);
    }
    expect([...folded].sort()).toEqual(["infeasible", "optimal", "unbounded"]);
  });

  test.each(["quadratic", "symmetric but for one entry"])("finds the optimum of a model that is %s", (kind) => {
    let folded = 0;
    for (let seed = 0; seed < 8; seed++) {
      const random = new Random(seed);
      const [base, symmetric] = large(random, kind === "quadratic" ? convexQp : plantedLp, 0);
      const lp = kind === "quadratic" ? symmetric : spoiled(random, symmetric);
      const answer = oracle(problemOf(kind === "quadratic" ? base : lp));
      if (answer.status === "unknown") continue;
      const result = solve(modelOf(lp));
      expect(gradeOf({ lp, objective: null, ...answer }, result), `seed ${seed}`).toBe("right");
      if (result.folding) folded++;
    }
    expect(folded).toBeGreaterThan(0);
  });

  test("says what it folded, and folds only where it may", () => {
    const [, lp] = large(new Random(1), plantedLp);
    const notes: string[] = [];
    const result = solve(modelOf(lp), { onProgress: (step) => step.kind === "note" && notes.push(step.text) });
    expect(result.folding!.after.columns).toBeLessThan(result.folding!.before.columns / 8);
    expect(notes.join()).toContain("folded");
    expect(Object.fromEntries(factsOf(result))).toHaveProperty("Folded");
    for (const options of [{ folding: false }, { presolve: false }, { method: "simplex" }] as const) {
      expect(solve(modelOf(lp), { ...options, iterationLimit: 0 }).folding).toBeNull();
    }
    const integer = modelOf({ ...lp, integer: lp.cost.map(() => true) });
    expect(solve(integer, { iterationLimit: 0, nodeLimit: 0 }).folding).toBeNull();
  });
});
