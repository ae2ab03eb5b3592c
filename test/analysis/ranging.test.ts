import loadHighs from "highs";
import { expect, test } from "vitest";
import { Model, range, type Result, solve } from "../../src/index.js";
import { bakery } from "../support/models.js";
import { Random } from "../support/random.js";

/** Feasible and bounded, and with random real numbers, so that its optimum is not degenerate. */
function randomModel(seed: number): Model {
  const random = new Random(seed);
  const model = new Model({ sense: random.pick(["minimize", "maximize"]) });
  const around = (value: number, unit: number) => ({
    lower: value - unit * random.uniform(0.1, 3),
    upper: value + unit * random.uniform(0.1, 3),
  });
  const units = range(random.integer(4, 9)).map(() => 10 ** random.integer(-1, 1));
  const point = units.map((unit) => unit * random.uniform(-2, 2));
  units.forEach((unit, j) =>
    model.addVariable(`x${j}`, { cost: random.uniform(-5, 5) / unit, ...around(point[j], unit) }),
  );
  for (const i of range(random.integer(2, 6))) {
    const scale = 10 ** random.integer(-1, 2);
    const terms = units.map(
      (unit, j) => [j, j === i || random.chance(0.7) ? (scale * random.uniform(-3, 3)) / unit : 0] as const,
    );
    const activity = terms.reduce((total, [j, value]) => total + value * point[j], 0);
    const { lower, upper } = around(activity, scale);
    model.addConstraint(
      `c${i}`,
      terms,
      i === 0 ? { equal: activity } : random.pick([{ lower }, { upper }, { lower, upper }]),
    );
  }
  return model;
}

/** Which bound an equality rests on depends on the sign of its dual, and is no part of the basis. */
function basisOf({ status, columnStatuses, rowStatuses }: Result): string {
  return status === "optimal"
    ? [...columnStatuses!, rowStatuses![0] === "basic", ...rowStatuses!.slice(1)].join()
    : status;
}

test("the basis stays just inside each range, and changes just outside", () => {
  let ends = 0;
  for (const seed of range(25)) {
    const arrays = randomModel(seed).toArrays();
    const result = solve(Model.fromArrays(arrays), { sensitivity: true });
    const probe = ([from, to]: readonly number[], now: number, set: (model: Model, value: number) => void) => {
      const basisAt = (value: number) => {
        const model = Model.fromArrays(arrays);
        set(model, value);
        return basisOf(solve(model, { crossover: true }));
      };
      expect(from <= now && now <= to).toBe(true);
      const step = Math.min((to - from) / 2, 1e-3 * (1 + Math.abs(Number.isFinite(now) ? now : 0)));
      for (const [end, outward] of [
        [from, -1],
        [to, 1],
      ]) {
        if (Number.isFinite(end)) {
          expect(basisAt(end - outward * step), `seed ${seed}`).toBe(basisOf(result));
          expect(basisAt(end + outward * step), `seed ${seed}`).not.toBe(basisOf(result));
          ends++;
        } else {
          expect(basisAt(outward * 1e5), `seed ${seed}`).toBe(basisOf(result));
        }
      }
    };
    result.sensitivity!.variables.forEach(({ cost, lower, upper }, j) => {
      probe(cost, arrays.cost[j], (model, value) => model.setCost(j, value));
      probe(lower, arrays.lower[j], (model, value) => model.setVariableBounds(j, { lower: value }));
      probe(upper, arrays.upper[j], (model, value) => model.setVariableBounds(j, { upper: value }));
    });
    result.sensitivity!.constraints.forEach(({ lower, upper }, i) => {
      const equality = i === 0;
      probe(lower, arrays.rowLower[i], (model, value) =>
        model.setConstraintBounds(i, { [equality ? "equal" : "lower"]: value }),
      );
      probe(upper, arrays.rowUpper[i], (model, value) =>
        model.setConstraintBounds(i, { [equality ? "equal" : "upper"]: value }),
      );
    });
  }
  expect(ends).toBeGreaterThan(800);
});

test("the ranges of costs and of active bounds are those of HiGHS", async () => {
  const highs = await loadHighs();
  const expectNear = (ours: readonly number[], theirs: number[], seed: number) =>
    ours.forEach((end, k) => {
      if (Number.isFinite(end))
        expect(Math.abs(end - theirs[k]), `seed ${seed}`).toBeLessThan(1e-7 * (1 + Math.abs(end)));
      else expect(theirs[k], `seed ${seed}`).toBe(end);
    });
  for (const seed of range(100)) {
    const model = randomModel(seed);
    const result = solve(model, { sensitivity: true, method: seed % 2 ? "direct" : "auto" });
    const { cost, lower, upper, rowLower, rowUpper, matrix } = model.problem;
    const size = { numCols: matrix.columns, numRows: matrix.rows };
    const peer = highs.createModel({
      ...{ ...size, colCost: cost, colLower: lower, colUpper: upper, rowLower, rowUpper },
      matrix: { format: "csc", ...size, starts: matrix.start, indices: matrix.index, values: matrix.value },
    });
    peer.options.set({ output_flag: false, presolve: "off" });
    peer.run();
    const { colCostDown, colCostUp, colBoundDown, colBoundUp, rowBoundDown, rowBoundUp } = peer.getRanging();
    peer.dispose();
    /** HiGHS lets an active bound pass the opposite one. */
    const expectBound = (ours: Result["sensitivity"] & object, k: number, ofRow: boolean) => {
      const status = ofRow ? result.constraintStatus(k) : result.variableStatus(k);
      if (status === "basic") return;
      const ranges = (ofRow ? ours.constraints : ours.variables)[k];
      const [from, to] = (ofRow ? [rowBoundDown, rowBoundUp] : [colBoundDown, colBoundUp]).map(({ value }) => value[k]);
      const [low, high] = ofRow ? [rowLower[k], rowUpper[k]] : [lower[k], upper[k]];
      if (low === high) expectNear(ranges.lower, [from, to], seed);
      else if (status === "at-lower") expectNear(ranges.lower, [from, Math.min(to, high)], seed);
      else expectNear(ranges.upper, [Math.max(from, low), to], seed);
    };
    for (const j of range(matrix.columns)) {
      const [from, to] = [colCostDown.value[j], colCostUp.value[j]];
      expectNear(result.variableRanges(j).cost, model.sense === "maximize" ? [-to, -from] : [from, to], seed);
      expectBound(result.sensitivity!, j, false);
    }
    for (const i of range(matrix.rows)) expectBound(result.sensitivity!, i, true);
  }
});

test("ranges need an optimum of a linear model, and the option", () => {
  const model = bakery();
  expect(() => solve(model).variableRanges("cake")).toThrow("sensitivity was not set");
  expect(() => solve(model, { sensitivity: true, timeLimit: 0 }).constraintRanges("oven")).toThrow("time-limit");
  model.setInteger("cake");
  expect(() => solve(model, { sensitivity: true })).toThrow("sensitivity cannot go with integer variables");
  model.addQuadraticTerm("cake", "cake", -1);
  expect(() => solve(model, { sensitivity: true, relax: true })).toThrow("sensitivity cannot go with a quadratic");
});
