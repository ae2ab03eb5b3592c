import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import {
  formatModel,
  InputError,
  type LinearExpression,
  Model,
  parseModel,
  range,
  solve,
  sum,
} from "../../src/index.js";
import { plain, ROOT } from "../support/models.js";
import { Random } from "../support/random.js";

test("a model by families is the one by names", () => {
  const typed = new Model();
  const x = typed.variables("x", [["a", "b"], new Set([1, 2])], (p, t) => (p === "b" && t === 1 ? null : { upper: t }));
  const on = typed.variable("on", { binary: true });
  const link = typed.constraints("link", [[1, 2, 3]], (t) =>
    t > 2
      ? null
      : x("a", t)
          .times(3)
          .plus(1)
          .atMost(on.times(t).minus(x("a", t)).plus(5)),
  );
  typed.constraint("all", sum(x).minus(2).between(0, 4));
  typed.maximize(
    sum([x("a", 1).times(2), on, 7])
      .minus(x("b", 2).minus(1).squared())
      .plus(x("a", 1).times(on)),
  );

  const named = new Model({ sense: "maximize", offset: 6 });
  named.addVariable("x(a,1)", { upper: 1, cost: 2 });
  named.addVariable("x(a,2)", { upper: 2 });
  named.addVariable("x(b,2)", { upper: 2, cost: 2 });
  named.addVariable("on", { upper: 1, integer: true, cost: 1 });
  named.addConstraint("link(1)", { "x(a,1)": 4, on: -1 }, { upper: 4 });
  named.addConstraint("link(2)", { "x(a,2)": 4, on: -2 }, { upper: 4 });
  named.addConstraint("all", { "x(a,1)": 1, "x(a,2)": 1, "x(b,2)": 1 }, { lower: 2, upper: 6 });
  named.addQuadraticTerm("x(b,2)", "x(b,2)", -1);
  named.addQuadraticTerm("x(a,1)", "on", 1);
  expect(plain(typed)).toEqual(plain(named));
  expect([x.size, x.has("b", 1), x.has("b", 2), link.size, link(2).name]).toEqual([3, false, true, 2, "link(2)"]);
  expect(formatModel(typed, "lp")).toContain("x(a,1)");
  expect(parseModel(formatModel(typed, "lp")).toArrays().columnNames).toEqual(named.toArrays().columnNames);
});

test("values come back by the same keys, which may be objects", () => {
  const arcs = [
    { id: "north", limit: 3 },
    { id: "south", limit: 4 },
  ];
  const model = new Model();
  const flow = model.variables("flow", [arcs], ({ limit }) => ({ upper: limit }));
  const total = model.constraint("total", sum(flow).atMost(5));
  model.maximize(sum(arcs, (arc) => flow(arc).times(arc.limit)));
  const result = solve(model);
  expect(result.valuesOf(flow)).toEqual([
    [arcs[0], 1],
    [arcs[1], 4],
  ]);
  expect([result.value("flow(south)"), result.value(sum(flow).squared()), result.dual(total)]).toEqual([4, 25, 3]);
  expect(() => result.value(total as never)).toThrow('constraint "total" is not a variable');
  expect(() => result.dual(flow(arcs[0]) as never)).toThrow("is not a constraint");
  expect(() => result.value(model.variable("later"))).toThrow('there is no variable "later"');
});

test("a random formula has the value that arithmetic gives it, however deep and shared", () => {
  const random = new Random(1);
  const model = new Model();
  const x = model.variables("x", [range(5)], (k) => ({ equal: k + 1 }));
  const made = range(5).map((k): [LinearExpression, number] => [x(k), k + 1]);
  for (let step = 0; step < 30_000; step++) {
    const [[a, u], [b, v]] = [random.pick(made.slice(-5)), random.pick(made.slice(-5))];
    const [share, k] = [random.next(), random.integer(0, 4)];
    made.push([sum([a.times(share), b.times(1 - share), 1]).minus(x(k)), share * u + (1 - share) * v - k]);
  }
  const result = solve(model);
  for (const k of [6, 20, 200, 30_000]) expect(result.value(made[k][0]) / made[k][1]).toBeCloseTo(1, 9);
});

test("bad input is named, and leaves the model as it was", () => {
  const model = new Model();
  const x = model.variables("x", [["bread", "cake"], range(2)]);
  model.constraint("c(1)", x("cake", 0).atMost(1));
  const before = plain(model);
  const y = x("bread", 0);
  const any = (value: unknown) => value as never;
  const cases: [() => unknown, string][] = [
    [() => x(any("bred"), 0), 'there is no x("bred", 0): "bred" is not in set 1; did you mean "bread"?'],
    [() => (x as (...keys: unknown[]) => unknown)("cake"), "the count of keys must be 2"],
    [() => model.variables("z", any(["a", "b"])), "must be an array of one or more sets"],
    [() => model.variables("z", [[1, 1]]), "has the key 1 twice"],
    [() => model.variables("z", [[1, "1"]]), 'there is already a variable "z(1)"'],
    [() => model.variables("z", [range(5000), range(5000)]), "combinations"],
    [() => model.variables("z", [range(3)], (k) => ({ upper: k < 2 ? 1 : NaN })), 'variable "z(2)"'],
    [() => model.constraints("c", [range(3)], () => y.atMost(1)), 'there is already a constraint "c(1)"'],
    [() => model.constraints("d", [range(3)], () => any(undefined)), "must come from atMost"],
    [() => model.constraint("d", y.atMost(any(y.squared()))), "not a quadratic one"],
    [() => model.constraint("d", y.atMost(NaN)), 'the upper bound of constraint "d"'],
    [() => model.constraint("d", y.times(1e200).times(1e200).atMost(1)), "must be a finite number"],
    [() => model.minimize(new Model().variable("other")), 'variable "other" belongs to another model'],
    [() => y.times(any(undefined)), "the factor of an expression must be a finite number, not undefined"],
    [() => sum([y, any("1")]), 'not "1"'],
    [() => any(y) + 1, "takes no operator"],
  ];
  for (const [act, message] of cases) {
    expect(act).toThrow(InputError);
    expect(act).toThrow(message);
  }
  expect(plain(model)).toEqual(before);
  expect(model.constraint("c(0)", y.atMost(1)).name).toBe("c(0)");
});

test("mistakes are type errors in the built package", { timeout: 60_000 }, () => {
  const options = { strict: true, noEmit: true, skipLibCheck: true, types: ["node"], module: ts.ModuleKind.Node16 };
  const program = ts.createProgram([join(ROOT, "test/model/mistakes.mts")], { ...options, lib: ["lib.es2022.d.ts"] });
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
  expect(errors).toEqual([]);
});
