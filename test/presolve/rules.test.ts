import { expect, test } from "vitest";
import { presolve } from "../../src/presolve/presolve.js";
import { fixByPropagatedDuals } from "../../src/presolve/rules/dual-propagation.js";
import { Workspace } from "../../src/presolve/workspace.js";
import { residualsAt, worstResidual } from "../../src/check/residuals.js";
import { Limits } from "../../src/run/limits.js";
import { type DenseProblem, type Interval, problemOf } from "../support/dense-problem.js";
import { loadOracle } from "../support/oracle.js";

const run = { limits: new Limits() };
const oracle = await loadOracle();

const atLeast = (lower: number): Interval => [lower, Infinity];
const atMost = (upper: number): Interval => [-Infinity, upper];

/** No reduction applies to it. */
const CORE = {
  cost: [3, 4, 5],
  rows: [
    [1, 2, 3],
    [3, 1, 2],
    [2, 3, 1],
  ],
  sides: [atLeast(6), atLeast(7), atLeast(8)],
  bounds: [
    [0, 9],
    [0, 9],
    [0, 9],
  ] as Interval[],
};

interface Extension {
  /** Each one's entries in the core's rows. */
  columns?: { cost: number; entries: number[]; bounds?: Interval }[];
  /** Each one's entries in all columns. */
  rows?: [number[], Interval][];
}

function extended({ columns = [], rows = [] }: Extension): DenseProblem {
  return {
    cost: [...CORE.cost, ...columns.map(({ cost }) => cost)],
    bounds: [...CORE.bounds, ...columns.map(({ bounds }) => bounds ?? atLeast(0))],
    rows: [
      ...CORE.rows.map((row, i) => [...row, ...columns.map(({ entries }) => entries[i])]),
      ...rows.map(([row]) => row),
    ],
    sides: [...CORE.sides, ...rows.map(([, side]) => side)],
  };
}

const NOWHERE = [0, 0, 0];

test("a problem that nothing reduces comes back as it is", () => {
  const problem = problemOf(CORE);
  const presolved = presolve(problem, run);
  expect(presolved.status === "reduced" && presolved.problem).toBe(problem);
});

test.each<[string, Extension, number, number]>([
  ["an empty row", { rows: [[NOWHERE, [0, 1]]] }, 3, 3],
  ["a singleton row", { rows: [[[0, 0, -2], atMost(-3.6)]] }, 3, 3],
  ["a redundant row", { rows: [[[1, 1, 1], atMost(27)]] }, 3, 3],
  ["a parallel row", { rows: [[[-0.1, -0.2, -0.3], atMost(-0.9)]] }, 3, 3],
  [
    "a row that implied bounds make redundant",
    {
      rows: [
        [[1, 1, 1], atMost(5)],
        [[1, 2, 0], atMost(15)],
      ],
    },
    4,
    3,
  ],
  ["an empty column", { columns: [{ cost: -1, entries: NOWHERE, bounds: [1, 2] }] }, 3, 3],
  ["a fixed column", { columns: [{ cost: 1, entries: [1, 1, 0], bounds: [2, 2] }] }, 3, 3],
  ["a column that nothing locks", { columns: [{ cost: 1, entries: [-1, -1, 0] }] }, 3, 3],
  ["a duplicate column", { columns: [{ cost: 6, entries: [2, 6, 4], bounds: [0, 1] }] }, 3, 3],
  [
    "a dominated column",
    {
      columns: [
        { cost: 1, entries: [1, 0, 0] },
        { cost: 2, entries: [1, -1, 0] },
      ],
    },
    3,
    4,
  ],
  ["a slack column", { columns: [{ cost: 0, entries: [1, 0, 0], bounds: [0, 1] }] }, 3, 3],
  [
    "a forcing row",
    {
      columns: [
        { cost: -9, entries: [1, 1, 0] },
        { cost: -9, entries: [0, 1, 1] },
      ],
      rows: [[[0, 0, 0, 1, 2], atMost(0)]],
    },
    3,
    3,
  ],
  [
    "a doubleton equation",
    {
      columns: [{ cost: 1, entries: [0, 1, 1], bounds: [0, 1] }],
      rows: [
        [
          [1, 0, 0, 2],
          [2, 2],
        ],
      ],
    },
    3,
    3,
  ],
  [
    "a free singleton column",
    { columns: [{ cost: 1, entries: NOWHERE, bounds: [-Infinity, Infinity] }], rows: [[[-1, -1, -2, 1], atLeast(1)]] },
    3,
    3,
  ],
  [
    "an implied free column",
    {
      columns: [{ cost: 1, entries: [1, 1, 0] }],
      rows: [
        [
          [1, 1, 1, -1],
          [-1, -1],
        ],
      ],
    },
    3,
    3,
  ],
])("%s goes, and the optimum comes back", (_, extension, rows, columns) => {
  const problem = problemOf(extended(extension));
  const presolved = presolve(problem, run);
  if (presolved.status !== "reduced") return expect.fail(presolved.status);
  expect(presolved.problem.matrix).toMatchObject({ rows, columns });
  const answer = oracle(presolved.problem);
  if (answer.status !== "optimal") return expect.fail(answer.status);
  const { x, y } = presolved.restore(answer);
  expect(worstResidual(residualsAt(problem, x, y))).toBeLessThan(1e-12);
  expect(presolved.restore(answer)).toEqual({ x, y });
});

test.each<[string, Extension, string]>([
  ["a row out of reach", { rows: [[[1, 1, 1], atLeast(28)]] }, "infeasible"],
  ["parallel rows that disagree", { rows: [[[2, 4, 6], atMost(11)]] }, "infeasible"],
  ["crossed bounds", { columns: [{ cost: 0, entries: NOWHERE, bounds: [2, 1] }] }, "infeasible"],
  ["a gain that nothing limits", { columns: [{ cost: -1, entries: [1, 1, 0] }] }, "infeasible-or-unbounded"],
  ["a row that rounding puts out of reach", { rows: [[[0.1, 0.2, 0.4], atLeast(6.3 + 1e-12)]] }, "reduced"],
])("the verdict on %s", (_, extension, status) => {
  expect(presolve(problemOf(extended(extension)), run).status).toBe(status);
});

test("integer columns get rounded bounds and tighter coefficients", () => {
  const sides = [atMost(0), atLeast(3), atLeast(3)];
  const rows = [
    [1, 2, -1000],
    [1, 1, 1],
    [2, -1, 1],
  ];
  const bounds: Interval[] = [
    [0, 4],
    [0.5, 3.5],
    [0, 1],
  ];
  const lp = { cost: [1, 1, 1, 1], integer: [false, true, true, false] };
  const presolved = presolve(
    problemOf({ ...lp, rows: rows.map((row, i) => [...row, [-1, 1, 2][i]]), sides, bounds: [...bounds, [0, 5]] }),
    run,
  );
  if (presolved.status !== "reduced") return expect.fail(presolved.status);
  const { lower, upper, matrix } = presolved.problem;
  expect([lower[1], upper[1], matrix.value[matrix.start[2]]]).toEqual([1, 3, -10]);
});

test("a big M shrinks to the flow that the other rows allow", () => {
  // Two switched arcs feed a node that keeps 3 and passes on at most 4 by two others.
  const problem = problemOf({
    cost: [1, 2, -3, -4, 9, 5],
    integer: [false, false, false, false, true, true],
    bounds: [atLeast(0), atLeast(0), [0, 1], [0, 3], [0, 1], [0, 1]],
    rows: [
      [1, 0, 0, 0, -500, 0],
      [0, 1, 0, 0, 0, -500],
      [1, 1, -1, -1, 0, 0],
    ],
    sides: [atMost(0), atMost(0), [3, 3]],
  });
  const presolved = presolve(problem, run);
  if (presolved.status !== "reduced") return expect.fail(presolved.status);
  expect(Math.min(...presolved.problem.matrix.value)).toBe(-7);
  expect(oracle(presolved.problem)).toMatchObject({ status: "optimal", objective: expect.closeTo(1, 9) });
});

test("a reduction that overflows is dropped, with a note", () => {
  const problem = problemOf(extended({ columns: [{ cost: 1e300, entries: [1, 1, 0], bounds: [1e10, 1e10] }] }));
  const notes: unknown[] = [];
  const presolved = presolve(problem, { ...run, report: (progress) => notes.push(progress) });
  expect(presolved.status === "reduced" && presolved.problem).toBe(problem);
  expect(notes).toEqual([{ kind: "note", text: expect.stringMatching(/overflowed/) }]);
});

// Each pivot is safe by itself, but a chain of them marches across the grid and multiplies the entries at every step.
test("substitution in a discretized Poisson equation does not blow up the entries", () => {
  const side = 18;
  const cells = Array.from({ length: side * side }, (_, k) => k);
  const onEdge = (k: number) => [k % side, Math.floor(k / side)].some((at) => at === 0 || at === side - 1);
  const inner = cells.filter((k) => !onEdge(k));
  const problem = problemOf({
    cost: cells.map((k) => Number(onEdge(k))),
    bounds: cells.map((k): Interval => (onEdge(k) ? [0, 1] : [-Infinity, Infinity])),
    rows: inner.map((i) => cells.map((k) => (k === i ? 4 : [1, side].includes(Math.abs(k - i)) ? -1 : 0))),
    sides: inner.map((): Interval => [1, 1]),
    hessian: cells.map((i) => cells.map((k) => Number(k === i && onEdge(k)))),
  });
  const presolved = presolve(problem, run);
  if (presolved.status !== "reduced") return expect.fail(presolved.status);
  expect(presolved.problem.matrix.rows).toBeLessThan(inner.length / 2);
  expect(Math.max(...presolved.problem.matrix.value.map(Math.abs))).toBeLessThan(1000);
});

test("an equation cancels its entries in a row that has them all, and the optimum comes back", () => {
  const problem = problemOf({
    cost: [1, 2, 4, 3, 2, 7],
    bounds: Array.from({ length: 6 }, (): Interval => [0, 5]),
    rows: [
      [1, 1, 1, 1, 0, 0],
      [2, 2, 2, 2, 1, 3],
      [1, -1, 3, 2, -1, 1],
      [-2, 1, 1, 3, 2, 1],
    ],
    sides: [[6, 6], atLeast(19), atLeast(4), atLeast(5)],
  });
  const presolved = presolve(problem, run);
  if (presolved.status !== "reduced") return expect.fail(presolved.status);
  expect(presolved.problem.matrix.index.length).toBe(problem.matrix.index.length - 4);
  const answer = oracle(presolved.problem);
  if (answer.status !== "optimal") return expect.fail(answer.status);
  const { x, y } = presolved.restore(answer);
  expect(worstResidual(residualsAt(problem, x, y))).toBeLessThan(1e-12);
});

test.each([
  [3.5, 1],
  [2.5, 0],
])("bounds on the duals travel along a path of cost 3: of a shortcut of cost %s, %s goes", (shortcut, gone) => {
  // Arcs from a source to node 0, on to nodes 1 and 2, and from the source straight to node 2.
  const rows = [
    [1, -1, 0, 0],
    [0, 1, -1, 0],
    [0, 0, 1, 1],
  ];
  const problem = problemOf({ cost: [1, 1, 1, shortcut], rows, sides: rows.map((): Interval => [1, 1]) });
  const work = new Workspace(problem, run.limits);
  fixByPropagatedDuals(work);
  expect([work.columnGone[0], work.columnGone[1], work.columnGone[3]]).toEqual([0, 0, gone]);
});
