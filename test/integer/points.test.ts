import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { integerPointFault } from "../../src/check/integer-point.js";
import { readStartPoint } from "../../src/cli/start-point.js";
import { InputError, Model, solve } from "../../src/index.js";
import { dot, modelOf } from "../support/dense-problem.js";
import { bakery, scratchFolder } from "../support/models.js";
import { Random } from "../support/random.js";
import { allPoints, smallModel } from "./enumeration.js";
import { fixedCharges, knapsacks } from "./generators.js";

const folder = scratchFolder();

function crates() {
  const model = new Model({ sense: "maximize" });
  model.addVariable("large", { cost: 5, integer: true });
  model.addVariable("small", { cost: 3, integer: true });
  model.addVariable("loose", { cost: 0.5 });
  model.addConstraint("room", { large: 3, small: 2, loose: 1 }, { upper: 7.5 });
  return model;
}

function reported(model, options = {}) {
  const points = [];
  const result = solve(model, { ...options, onProgress: (event) => event.kind === "point" && points.push(event) });
  return { points, result };
}

describe("bestPoints", () => {
  it("gives the best of all points, each once", () => {
    for (let seed = 0; seed < Number(process.env.RITZLP_SEEDS ?? 40); seed++) {
      const dense = smallModel(new Random(seed));
      const [all, bestPoints] = [allPoints(dense), [2, 7, 40][seed % 3]];
      const { status, points } = solve(modelOf(dense), { bestPoints });
      expect(status).toBe("optimal");
      const objectives = all.slice(0, bestPoints).map((x) => dot(dense.cost, x));
      expect(
        points.map(({ objective }) => objective),
        `seed ${seed}`,
      ).toEqual(objectives);
      const distinct = new Set(points.map(({ values }) => String(values)));
      expect(all.filter((x) => distinct.has(String(x)))).toHaveLength(points.length);
    }
  });

  it("tells points apart by their integers, in the model's sense and in the JSON", () => {
    expect(solve(crates(), { bestPoints: 3, solution: true }).toJSON().points).toEqual([
      { objective: 11.25, values: [1, 2, 0.5] },
      { objective: 10.75, values: [2, 0, 1.5] },
      { objective: 9.75, values: [0, 3, 1.5] },
    ]);
  });

  it("is one point by default, and none without integers", () => {
    expect([solve(crates()), solve(crates(), { relax: true }), solve(bakery())].map((r) => r.points.length)).toEqual([
      1, 0, 0,
    ]);
  });
});

it("reports ever better points of the model as given, and ends with the result's", () => {
  for (const model of [knapsacks, fixedCharges].map((generate) => modelOf(generate(new Random(2))))) {
    const { points, result } = reported(model);
    points.forEach(({ objective, values }, k) => {
      expect(integerPointFault(model.problem, values)).toBeNull();
      expect(objective).toBeLessThan(points[k - 1]?.objective ?? Infinity);
    });
    expect(points.at(-1)).toEqual({ kind: "point", objective: result.objective, values: result.values });
  }
});

describe("a start", () => {
  it.each([
    [{ large: 0, small: 1 }, 5.75],
    [new Map([[0, 2]]), 10.75],
    [[0, NaN, 99], 9.75],
    [{ large: 2, small: 3 }, 10.75],
  ])("of %o is completed to %d before any node", (startPoint, objective) => {
    expect(solve(crates(), { startPoint, nodeLimit: 0 })).toMatchObject({ objective, warnings: [] });
    expect(solve(crates(), { startPoint })).toMatchObject({ status: "optimal", objective: 11.25 });
  });

  it("may be an earlier result of a model that has grown, or its file", () => {
    const model = modelOf(knapsacks(new Random(2), 30));
    const solutionFile = join(folder, "start.json");
    const first = solve(model, { solutionFile });
    model.addVariable("spare", { cost: 1, integer: true });
    for (const options of [{ warmStart: first }, { startPoint: readStartPoint(solutionFile) }]) {
      expect(solve(model, { ...options, nodeLimit: 0 })).toMatchObject({ objective: first.objective, warnings: [] });
    }
  });

  it.each([[{ huge: 1 }], [{ large: "1" }], [{ large: Infinity }], [[1]], [null], [3], ["large"], [new Set()]])(
    "of %o is refused",
    (startPoint) => expect(() => solve(crates(), { startPoint })).toThrow(InputError),
  );

  it("is refused from a file that is not JSON", () => {
    writeFileSync(join(folder, "bad.json"), "{");
    expect(() => readStartPoint(join(folder, "bad.json"))).toThrow(InputError);
  });

  it("is not used on a continuous model, with a warning", () => {
    expect(solve(bakery(), { startPoint: {} }).warnings).toEqual([expect.stringContaining("startPoint")]);
  });
});
