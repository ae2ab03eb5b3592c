import { describe, expect, test } from "vitest";
import { solve } from "../../src/solve/solve.js";
import { caseOf, FAMILIES, type FamilyName, gradeOf, SETTINGS } from "../integer/exact-families.js";
import { modelOf } from "../support/dense-problem.js";

const SEEDS = 100;

describe.each(SETTINGS.map((options, turn) => ({ options, turn })))("with $options", ({ options, turn }) => {
  test.each(Object.keys(FAMILIES) as FamilyName[])("%s: the answer is that of exact arithmetic", (family) => {
    const faults: string[] = [];
    for (let seed = turn * SEEDS; seed < (turn + 1) * SEEDS; seed++) {
      const expected = caseOf(family, seed);
      const result = solve(modelOf(expected.stated), { ...options, gap: expected.gap, nodeLimit: 100_000 });
      if (gradeOf(expected, result) !== "right") faults.push(`seed ${seed}: ${result.status} ${result.objective}`);
    }
    expect(faults).toEqual([]);
  });
});
