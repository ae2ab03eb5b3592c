import { beforeAll, describe, expect, test } from "vitest";
import { solve, type SolveOptions } from "../../src/solve/solve.js";
import { modelOf } from "../support/dense-problem.js";
import { caseOf, FAMILIES, type FamilyName, gradeOf } from "../support/families.js";
import { loadOracle, type Oracle } from "../support/oracle.js";

const SEEDS = 60;

const SETTINGS: SolveOptions[] = [
  { method: "auto" },
  { method: "simplex", presolve: false },
  { method: "direct" },
  { method: "direct", presolve: false },
  { method: "direct", crossover: true },
  { method: "direct", presolve: false, engine: "typescript" },
  { method: "hybrid" },
  { method: "hybrid", presolve: false },
  { method: "minres", presolve: false },
];

let oracle: Oracle;
beforeAll(async () => {
  oracle = await loadOracle();
});

describe.each(SETTINGS.map((options, turn) => ({ options, turn })))("with $options", ({ options, turn }) => {
  test.each(Object.keys(FAMILIES) as FamilyName[])("%s: the status and the objective are right", (family) => {
    const found = { right: [] as string[], stopped: [] as string[], wrong: [] as string[] };
    for (let seed = turn * SEEDS; seed < (turn + 1) * SEEDS; seed++) {
      const expected = caseOf(family, seed, oracle);
      const result = solve(modelOf(expected.lp), options);
      found[gradeOf(expected, result)].push(
        `seed ${seed}: ${result.status} ${result.objective}, not ${expected.status} ${expected.objective}`,
      );
    }
    expect(found.wrong).toEqual([]);
    expect(found.stopped).toEqual([]);
  });
});
