import { describe, expect, it } from "vitest";
import { integerPointFault } from "../../src/check/integer-point.js";
import { objectiveAt } from "../../src/check/residuals.js";
import { BestPoints } from "../../src/integer/best-points.js";
import { Aggregation } from "../../src/integer/cuts/aggregation.js";
import { CliqueTable } from "../../src/integer/cuts/clique-table.js";
import { coverCut } from "../../src/integer/cuts/cover.js";
import { jump } from "../../src/integer/heuristics/jump.js";
import { lacksIntegerSolution } from "../../src/integer/lattice.js";
import { ObjectiveScale } from "../../src/integer/objective-scale.js";
import { Probing } from "../../src/integer/probing.js";
import { Random as Sequence } from "../../src/integer/random.js";
import { Relaxation } from "../../src/integer/relaxation.js";
import { rootDomain } from "../../src/integer/root.js";
import { solveInteger } from "../../src/integer/solve-integer.js";
import { Limits } from "../../src/run/limits.js";
import { dot, problemOf } from "../support/dense-problem.js";
import { loadOracle } from "../support/oracle.js";
import { Random } from "../support/random.js";
import { ENGINES, runWith } from "../support/run.js";
import { allPoints, smallModel } from "./enumeration.js";
import { assignments } from "./generators.js";

const SEEDS = Number(process.env.RITZLP_SEEDS ?? 0);
const oracle = await loadOracle();

const cases = Array.from({ length: SEEDS || 120 }, (_, seed) => {
  const random = new Random(seed);
  const dense = smallModel(random);
  return { label: `seed ${seed}`, random, dense, points: allPoints(dense), problem: problemOf(dense) };
});

describe("against enumeration", () => {
  it("probing keeps exactly the integer points", () => {
    let changes = 0;
    for (const { label, dense, points, problem } of cases) {
      const probing = new Probing(problem, rootDomain(problem).domain);
      expect(probing.run(new Limits()), label).toBe(true);
      const tightened = probing.tightened();
      const box = allPoints({ ...dense, rows: [] });
      const kept = box.filter((x) => integerPointFault(tightened, Float64Array.from(x)) === null);
      expect(kept.map(String).sort(), label).toEqual(points.map(String).sort());
      changes += probing.changes;
    }
    expect(changes).toBeGreaterThan(cases.length / 4);
  });

  it("covers, cliques and implied bounds cut off no integer point", () => {
    let [covers, others] = [0, 0];
    for (const { label, random, points, problem } of cases) {
      const { domain } = rootDomain(problem);
      const x = domain.lower.map((lower, j) => lower + random.pick([0, 0.5, 0.8, 1]) * (domain.upper[j] - lower));
      const aggregation = new Aggregation(problem, domain, x);
      const cuts = [...problem.rowLower.keys()].flatMap((i) =>
        [1, -1].flatMap((s) => coverCut(aggregation, i, s) ?? []),
      );
      const implied = new CliqueTable(domain).cuts([...x.keys()], x);
      [covers, others] = [covers + cuts.length, others + implied.length];
      for (const { index, value, limit } of [...cuts, ...implied]) {
        const most = Math.max(
          ...points.map((point) =>
            dot(
              value,
              index.map((j) => point[j]),
            ),
          ),
        );
        expect(most, label).toBeLessThanOrEqual(limit);
      }
    }
    expect(Math.min(covers, others)).toBeGreaterThan(cases.length / 8);
  });

  it("the feasibility jump finds a point of nearly every model", () => {
    const found = cases.slice(0, 40).filter(({ label, problem, points }) => {
      const [run, effort, { domain }] = [runWith(), { spent: 0 }, rootDomain(problem)];
      const scale = new ObjectiveScale(problem.cost, { offset: 0, unit: 1 });
      const incumbent = new BestPoints(problem, scale, { gap: 0, count: 1 });
      const relaxation = new Relaxation(problem, domain, run, effort);
      jump({ problem, run, effort, domain, relaxation, incumbent }, new Float64Array(10), new Sequence(), false);
      if (incumbent.x) expect(points.map(String), label).toContain(String(incumbent.x));
      return incumbent.x;
    });
    expect(found.length).toBeGreaterThan(34);
  });
});

describe("divisibility across equations", () => {
  const equations = (rows, levels) =>
    problemOf({
      cost: rows[0].map((_, j) => Number(j === 0)),
      rows,
      sides: levels.map((level) => [level, level]),
      integer: rows[0].map(() => true),
    });

  it("refutes a number that is both odd and even", () => {
    const problem = equations(
      [
        [1, -2, 0],
        [1, 0, -4],
      ],
      [1, 2],
    );
    expect(solveInteger(problem, runWith({ nodeLimit: 1000 })).status).toBe("infeasible");
  });

  it("passes planted solutions, and refutes rows whose sum is even on the left and odd on the right", () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = new Random(seed);
      const vector = (least) => Array.from({ length: 7 }, () => random.integer(least, 9));
      const [x, rows] = [vector(0), [vector(-9), vector(-9), vector(-9)]];
      rows.push(vector(-9).map((a, j) => 2 * a - rows[0][j] - rows[1][j]));
      for (const odd of [0, 1]) {
        const problem = equations(
          rows,
          rows.map((row, i) => dot(row, x) + (i === 3 ? odd : 0)),
        );
        const root = rootDomain(problem);
        expect(!root || lacksIntegerSolution(problem, root.domain), `seed ${seed}`).toBe(odd === 1);
      }
    }
  });
});

it("agrees with HiGHS on models that take restarts and neighbourhoods", () => {
  let restarts = 0;
  for (let seed = 0; seed < (SEEDS || 6); seed++) {
    const problem = problemOf(assignments(new Random(seed)));
    const answer = oracle(problem);
    const count = ({ text }) => void (restarts += Number(text?.startsWith("starting again") ?? false));
    const { status, x, bound } = solveInteger(problem, runWith({ engine: ENGINES[seed % 2] }, new Limits(), count));
    expect(status, `seed ${seed}`).toBe(answer.status);
    if (answer.status !== "optimal") continue;
    const slack = 2e-6 * (1 + Math.abs(answer.objective));
    expect(integerPointFault(problem, x)).toBeNull();
    expect(Math.abs(objectiveAt(problem, x) - answer.objective), `seed ${seed}`).toBeLessThan(slack);
    expect(Math.abs(bound - answer.objective), `seed ${seed}`).toBeLessThan(slack);
  }
  expect(restarts).toBeGreaterThan(0);
});
