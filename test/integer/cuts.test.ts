import { describe, expect, it } from "vitest";
import { strengthen } from "../../src/integer/cuts/strengthen.js";
import { Domain } from "../../src/integer/domain.js";
import { BestPoints } from "../../src/integer/best-points.js";
import { ObjectiveScale } from "../../src/integer/objective-scale.js";
import { Relaxation } from "../../src/integer/relaxation.js";
import { objectiveAt, primalResidual } from "../../src/check/residuals.js";
import { problemOf } from "../support/dense-problem.js";
import { loadOracle } from "../support/oracle.js";
import { Random } from "../support/random.js";
import { runWith } from "../support/run.js";
import { fixedCharges, knapsacks, mixed } from "./generators.js";

const SEEDS = Number(process.env.RITZLP_SEEDS ?? 20);
const oracle = await loadOracle();

describe.each([
  ["knapsacks", (random) => knapsacks(random, 12)],
  ["fixed charges", fixedCharges],
  ["mixed models", mixed],
])("cuts on %s", (_, generate) => {
  it("keep the integer optimum, and close most of the gap", () => {
    const closed: number[] = [];
    for (let seed = 0; seed < SEEDS; seed++) {
      const problem = problemOf(generate(new Random(seed)));
      const answer = oracle(problem);
      if (answer.status !== "optimal") continue;
      const run = runWith();
      const domain = new Domain(problem, problem.integer);
      const effort = { spent: 0 };
      const relaxation = new Relaxation(problem, domain, run, effort);
      relaxation.start();
      const scale = new ObjectiveScale(problem.cost, { offset: 0, unit: 1 });
      const incumbent = new BestPoints(problem, scale, { gap: 0, count: 1 });
      const root = strengthen({ problem, run, effort, domain, relaxation, incumbent }, problem, relaxation.basis());
      expect(primalResidual(root.relaxation.problem, answer.x), `seed ${seed}`).toBeLessThan(1e-6);
      const gap = objectiveAt(problem, answer.x) - relaxation.bound;
      if (gap > 1e-6) closed.push((root.relaxation.bound - relaxation.bound) / gap);
    }
    expect(closed.reduce((sum, share) => sum + share) / closed.length).toBeGreaterThan(0.6);
  });
});
