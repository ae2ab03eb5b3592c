import original from "javascript-lp-solver";
import { describe, expect, test } from "vitest";
import solver, { type Model, type SolveResult } from "../../src/compat/javascript-lp-solver.js";
import { Random } from "../support/random.js";
import { hardKnapsack, randomTable, totalOf, violationOf, worstViolation } from "./models.js";

const { MultiObjective, ReformatLP, Solve } = solver;

const workshop = (change: object = {}): Model => ({
  optimize: "profit",
  opType: "max",
  constraints: { wood: { max: 10 }, hours: { min: 1, max: 7.0123457777 } },
  variables: {
    table: { profit: 3, wood: 3, hours: 1 },
    chair: { profit: 2, wood: 1, hours: 3 },
    waste: { profit: -1, wood: 1 },
  },
  ...change,
});

/** The original's answer, which it may reach by changing the model, with its zeros positive. */
function originals(model: Model, precision?: number): SolveResult {
  const answer = original.Solve(structuredClone(model), precision) as SolveResult;
  return { ...answer, result: answer.result + 0 };
}

const flags = (names: string[]) => Object.fromEntries(names.map((name) => [name, 1 as const]));

test("random models get the original's answers, at feasible points", () => {
  const seen = new Set();
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const open = random.chance(0.3);
    const table = randomTable(random, open);
    const some = () => flags(open ? [] : table.names.filter(() => random.chance(0.25)));
    const model = {
      ...table,
      optimize: "profit",
      opType: random.pick(["max", "min"] as const),
      ints: some(),
      binaries: some(),
    };
    const expected = originals(model);
    const answer = solver.Solve(model);
    seen.add(`${answer.feasible} ${answer.bounded}`);
    expect([answer.feasible, answer.bounded], `seed ${seed}`).toEqual([expected.feasible, expected.bounded]);
    if (!answer.feasible) continue;
    // The original can leave a variable's profit out of its result, so its point is what counts.
    const optimum = expected.bounded ? totalOf(table.variables, expected, "profit") : expected.result;
    expect(answer.result, `seed ${seed}`).toBeCloseTo(optimum, 5);
    if (answer.bounded) expect(worstViolation(table, answer), `seed ${seed}`).toBeLessThan(1e-6);
  }
  expect(seen.size).toBe(3);
});

const free = { constraints: { wood: { max: 10 }, hours: { max: 7 }, floor: { min: -2 } }, unrestricted: { waste: 1 } };
test.each<[string, object, number?]>([
  ["no more than an LP", {}],
  ["a precision", {}, 1e-3],
  ["no direction", { opType: undefined }],
  ["integers", { ints: { table: 1, chair: true, waste: 0 } }],
  ["binaries", { binaries: { table: 1 } }],
  [
    "an unrestricted variable",
    { ...free, variables: { ...workshop().variables, waste: { profit: -1, wood: 1, floor: 1 } } },
  ],
  ["a variable as the objective", { optimize: "table" }],
  ["equal over min and max", { constraints: { wood: { equal: 5, max: 3 }, hours: { max: 7 } } }],
  ["no feasible point", { constraints: { wood: { max: -1 } } }],
  ["no bound on the objective", { constraints: {} }],
  [
    "a soft constraint that yields to the objective",
    { constraints: { wood: { max: 4, weight: 100 }, hours: { max: 7 } } },
  ],
  ["a required constraint", { constraints: { wood: { max: 4, weight: 1, priority: "required" }, hours: { max: 7 } } }],
  [
    "priorities over weights",
    {
      optimize: undefined,
      constraints: { a: { max: 1, priority: "strong" }, b: { min: 5, priority: 2, weight: 9 } },
      variables: { x: { a: 1, b: 1 } },
    },
  ],
  [
    "soft ranges and equations",
    {
      optimize: undefined,
      constraints: { a: { min: 1, max: 2, weight: 1 }, b: { min: 7, max: 9, weight: 3 }, e: { equal: 1, weight: 0.1 } },
      variables: { x: { a: 1, b: 1, e: 1 } },
    },
  ],
])("the original's result with %s", (_, change, precision) => {
  const model = workshop(change);
  expect(Solve(model, precision)).toEqual(originals(model, precision));
  expect(model).toEqual(workshop(change));
});

test("soft constraints are violated no more than by the original, priority by priority", () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const { variables, constraints: hard } = randomTable(random, false);
    const soft = Object.keys(hard)
      .slice(1)
      .map((name) => ({ name, weight: random.integer(1, 4), priority: random.integer(1, 2) }));
    const constraints = {
      ...hard,
      ...Object.fromEntries(soft.map(({ name, ...rest }) => [name, { ...hard[name], ...rest }])),
    };
    const model: Model = { optimize: random.pick(["profit", "nothing"]), opType: "max", variables, constraints };
    const score = (answer: SolveResult) => [
      -answer.result,
      ...[1, 2].map((level) =>
        soft.reduce(
          (sum, { name, weight, priority }) =>
            sum + (priority === level ? weight * violationOf(hard[name], totalOf(variables, answer, name)) : 0),
          0,
        ),
      ),
    ];
    const [mine, theirs] = [score(Solve(model)), score(originals(model))];
    expect(mine[0], `seed ${seed}`).toBeCloseTo(theirs[0], 5);
    const decisive = mine.map((value, k) => value - theirs[k]).find((excess) => Math.abs(excess) > 1e-5);
    expect(decisive ?? 0, `seed ${seed}`).toBeLessThanOrEqual(0);
  }
});

test("a constraint on the objective holds, which the original overlooks", () => {
  expect(Solve(workshop({ constraints: { profit: { max: 4 }, wood: { max: 10 } } })).result).toBe(4);
});

test("full keeps the values apart, so that any name is safe", () => {
  const model = workshop({
    variables: JSON.parse('{"result": {"profit": 2, "wood": 1}, "__proto__": {"profit": 1, "hours": 1}}'),
  });
  expect(() => Solve(model)).toThrow(/"result" would overwrite/);
  const { solutionSet, ...rest } = Solve(model, 1e-2, true);
  expect(rest).toEqual({ feasible: true, evaluation: 27.01, bounded: true });
  expect(Object.entries(solutionSet)).toEqual([
    ["result", 10],
    ["__proto__", 7.01],
  ]);
});

test.each([{ tolerance: 0.1 }, { options: { tolerance: 0.1 } }, { options: { timeout: 500 } }])(
  "%j ends a long search",
  (options) => {
    const table = hardKnapsack(new Random(1));
    const answer = Solve({
      ...table,
      optimize: "profit",
      opType: "max",
      binaries: flags(Object.keys(table.variables)),
      ...options,
    });
    expect(answer).toMatchObject({
      feasible: true,
      isIntegral: true,
      result: totalOf(table.variables, answer, "profit"),
    });
    expect(answer.result).toBeGreaterThan(2_900_000);
  },
);

describe("MultiObjective", () => {
  const menu: Model = {
    optimize: { protein: "max", fat: "max", fibre: "max" },
    constraints: { energy: { max: 100 }, weight: { max: 30 } },
    variables: {
      egg: { protein: 1, energy: 10, weight: 1 },
      cheese: { fat: 2, energy: 5, weight: 4 },
      bean: { fibre: 1, protein: 0.25, energy: 20, weight: 1 },
    },
  };
  const trade = workshop({
    optimize: { profit: "max", hours: "min" },
    constraints: { wood: { max: 10 }, hours: { max: 7 }, tables: { min: 1 } },
    variables: { table: { profit: 3, wood: 3, hours: 1, tables: 1 }, chair: { profit: 2, wood: 1, hours: 3 } },
  });

  test.each([menu, trade])("gives the original's midpoint, vertices and ranges", (model) => {
    expect(MultiObjective(model)).toEqual(original.MultiObjective(structuredClone(model)));
    expect(Solve(model)).toEqual(MultiObjective(model));
  });

  test("refuses a model with no objective, as the original does", () => {
    expect(() => original.MultiObjective({ ...menu, optimize: {} })).toThrow("at least one objective");
    expect(() => MultiObjective({ ...menu, optimize: {} })).toThrow("at least one objective");
  });

  test("has no midpoint without optima", () => {
    expect(MultiObjective({ ...menu, constraints: { energy: { max: -1 } } }).midpoint.feasible).toBe(false);
    expect(MultiObjective({ ...menu, constraints: {} }).midpoint.bounded).toBe(false);
  });
});

describe("ReformatLP", () => {
  test("reads and writes what the original does", () => {
    const lines = [
      "max: 1200 table 1600 dresser",
      "30 table 20 dresser <= 300",
      "5 table + 10 dresser >= 11",
      "table - dresser = 2",
      "int table",
      "bin a, b;",
      "unrestricted q",
    ];
    expect(ReformatLP(lines)).toEqual(original.ReformatLP(lines));
    const model = workshop({ ints: { table: 1, chair: 1 }, unrestricted: { waste: 1 } });
    expect(ReformatLP(model)).toBe(original.ReformatLP(model));
  });

  test("a model keeps its optimum through the text, whatever its names", () => {
    const variables = {
      "a b": { profit: 3, wood: 3e-7 },
      a_b: { profit: 2, wood: 1, hours: 3 },
      "1": { profit: 1, wood: 1 },
    };
    const model = workshop({ variables, binaries: { "a b": 1 } });
    expect(Solve(ReformatLP(ReformatLP(model))).result).toBe(Solve(model).result);
  });

  test("takes labels, comments and repeated terms, and refuses what it cannot read", () => {
    const text = "/* a\ncomment */ min: 3x + 2y;\nfirst: x + y - -x >= 2; // more";
    expect(ReformatLP(text).variables).toEqual({ x: { _obj: 3, __1: 2 }, y: { _obj: 2, __1: 1 } });
    expect(() => ReformatLP("max: x; x + y >= z")).toThrow(/expected terms, a relation and a number/);
    expect(() => ReformatLP("max: x; x + 3 >= 1")).toThrow(/expected a term at "\+ 3"/);
  });
});

test.each<[object, RegExp]>([
  [{ external: { solver: "lpsolve" } }, /external solvers are not supported/],
  [{ opType: "maximize" }, /must be "max" or "min", not "maximize"/],
  [{ variables: undefined }, /variables must be an object/],
  [{ constraints: { wood: { max: 1, priority: "urgent" } } }, /the priority of "wood"/],
])("refuses %j", (change, message) => {
  expect(() => Solve(workshop(change))).toThrow(message);
});
