import { describe, expect, test } from "vitest";
import { TypeScriptEngine } from "../../src/engine/typescript/engine.js";
import { Model } from "../../src/model/model.js";
import { removeDependentRows } from "../../src/presolve/dependent-rows.js";
import { residualsAt, worstResidual } from "../../src/check/residuals.js";
import { Limits } from "../../src/run/limits.js";
import { findDependentRows } from "../../src/solve/find-dependent-rows.js";
import { type DenseProblem, modelOf, problemOf } from "../support/dense-problem.js";
import { plantedLp, rescaled } from "../support/generators.js";
import { loadOracle } from "../support/oracle.js";
import { Random } from "../support/random.js";

/** Exact, by fraction-free elimination. */
function rank(integers: number[][]): number {
  let rows = integers.map((row) => row.map(BigInt));
  let previous = 1n;
  let found = 0;
  for (let j = 0; j < (integers[0]?.length ?? 0); j++) {
    const pivot = rows.find((row) => row[j] !== 0n);
    if (!pivot) continue;
    rows = rows
      .filter((row) => row !== pivot)
      .map((row) => row.map((a, k) => (a * pivot[j] - row[j] * pivot[k]) / previous));
    previous = pivot[j];
    found++;
  }
  return found;
}

function equationsOf({ rows, sides, bounds }: DenseProblem, without: number[] = []): number[][] {
  const kept = rows.filter((_, i) => sides[i][0] === sides[i][1] && !without.includes(i));
  return kept.map((row) => row.filter((_, j) => bounds?.[j][0] !== bounds?.[j][1]));
}

/** The Adams-Johnson relaxation of a quadratic assignment problem. */
function assignmentRelaxation(n: number): Model {
  const model = new Model();
  const range = [...Array(n).keys()];
  const cells = range.flatMap((i) => range.map((j) => [i, j]));
  const pair = (i: number, j: number, k: number, l: number) => (i < k ? `y${[i, j, k, l]}` : `y${[k, l, i, j]}`);
  for (const [i, j] of cells) {
    model.addVariable(`x${[i, j]}`);
    for (const [k, l] of cells) if (i < k && j !== l) model.addVariable(pair(i, j, k, l));
  }
  const add = (ones: string[], rest: [string, number][], side: number) => {
    const terms = [...ones.map((name): [string, number] => [name, 1]), ...rest];
    model.addConstraint(`r${model.constraintCount}`, terms, { lower: side, upper: side });
  };
  const except = (skipped: number) => range.filter((k) => k !== skipped);
  for (const i of range) {
    add(
      range.map((j) => `x${[i, j]}`),
      [],
      1,
    );
    add(
      range.map((j) => `x${[j, i]}`),
      [],
      1,
    );
  }
  for (const [i, j] of cells) {
    for (const k of except(i))
      add(
        except(j).map((l) => pair(i, j, k, l)),
        [[`x${[i, j]}`, -1]],
        0,
      );
    for (const l of except(j))
      add(
        except(i).map((k) => pair(i, j, k, l)),
        [[`x${[i, j]}`, -1]],
        0,
      );
  }
  return model;
}

describe.each([
  { order: "densest", engine: "native" },
  { order: "sparsest", engine: "native" },
  { order: "densest", engine: "typescript" },
] as const)("findDependentRows with %j", (options) => {
  test("leaves exactly a basis of the equations, in any units", () => {
    let total = 0;
    for (let seed = 0; seed < 400; seed++) {
      const random = new Random(seed);
      const lp = plantedLp(random, random.pick([5, 30]));
      const found = findDependentRows(modelOf(rescaled(random, lp, random.pick([0, 2]))), options);
      const left = equationsOf(
        lp,
        found.map(({ index }) => index),
      );
      expect([left.length, rank(left)], `seed ${seed}`).toEqual(Array(2).fill(rank(equationsOf(lp))));
      expect(
        found.filter(({ consistent }) => !consistent),
        `seed ${seed}`,
      ).toEqual([]);
      total += found.length;
    }
    expect(total).toBeGreaterThan(400);
  });

  test.each([
    [5, 62],
    [6, 92],
    [7, 128],
    [8, 170],
    [12, 398],
  ])("assignment relaxation %i has %i", (n, count) => {
    expect(findDependentRows(assignmentRelaxation(n), options)).toHaveLength(count);
  });
});

const triangle = (side: number): DenseProblem => ({
  cost: [1, 1, 1],
  rows: [
    [1, -1, 0],
    [0, 1, -1],
    [1, 0, -1],
  ],
  sides: [
    [1, 1],
    [2, 2],
    [side, side],
  ],
});

function runOf() {
  const limits = new Limits();
  const presolve = { rows: 0, columns: 0, nonzeros: 0, dependentRows: 0 };
  const tally = { history: [], simplexIterations: 0, nodes: 0, presolveSeconds: 0, presolve };
  return { limits, engine: new TypeScriptEngine(limits), tally };
}

test("a right-hand side that disagrees is reported, and makes the problem infeasible", () => {
  expect(findDependentRows(modelOf(triangle(3)))).toEqual([{ index: 2, name: "c2", consistent: true }]);
  expect(findDependentRows(modelOf(triangle(3.001)))).toEqual([{ index: 2, name: "c2", consistent: false }]);
  expect(removeDependentRows(problemOf(triangle(3.001)), runOf())).toEqual({ status: "infeasible" });
});

test("rows that are nearly dependent do not prove infeasibility", () => {
  const rows = [
    [1, -1],
    [1, -1 + 1e-10],
  ];
  const problem = problemOf({
    cost: [1, 1],
    rows,
    sides: [
      [0, 0],
      [1e-3, 1e-3],
    ],
  });
  expect(removeDependentRows(problem, runOf())).toMatchObject({ status: "reduced", problem });
});

test("the optimum without the dependent rows is one with them", async () => {
  const oracle = await loadOracle();
  const run = runOf();
  for (let seed = 0; seed < 200; seed++) {
    const problem = problemOf(plantedLp(new Random(seed), 15));
    const reduced = removeDependentRows(problem, run);
    if (reduced.status !== "reduced") return expect.fail(`seed ${seed}`);
    const answer = oracle(reduced.problem);
    if (answer.status !== "optimal") return expect.fail(`seed ${seed}`);
    const { x, y } = reduced.restore(answer);
    expect(worstResidual(residualsAt(problem, x, y)), `seed ${seed}`).toBeLessThan(1e-8);
  }
  expect(run.tally.presolve.dependentRows).toBeGreaterThan(100);
});
