// What the typed layer and clean values cost, on a transport model with random costs: npx tsx bench/modelling.ts
import { createRequire } from "node:module";
import type * as Clean from "../src/check/clean.js";
import type * as Ritzlp from "../src/index.js";
import { Random } from "../test/support/random.js";
import { describeMachine, markdownTable, quantile } from "./support/figures.js";

const load = createRequire(__filename);
const { Model, range, solve, sum } = load("../dist/index.js") as typeof Ritzlp;
const cleaning = load("../dist/check/clean.js") as typeof Clean;

const REPEATS = 5;

interface Data {
  readonly plants: number[];
  readonly markets: number[];
  readonly periods: number[];
  readonly cost: number[][][];
  readonly demand: number[][];
  readonly capacity: number;
}

function dataOf(...sizes: [plants: number, markets: number, periods: number]): Data {
  const random = new Random(1);
  const [plants, markets, periods] = sizes.map((size) => range(size));
  const cost = plants.map(() => markets.map(() => periods.map(() => random.uniform(1, 30))));
  const demand = markets.map(() => periods.map(() => random.uniform(20, 80)));
  return { plants, markets, periods, cost, demand, capacity: (55 * markets.length) / plants.length };
}

function typed({ plants, markets, periods, cost, demand, capacity }: Data): Ritzlp.Model {
  const model = new Model();
  const ship = model.variables("ship", [plants, markets, periods], (p, m, t) => ({ cost: cost[p][m][t] }));
  const make = model.variables("make", [plants, periods], { upper: capacity, cost: 2 });
  const stock = model.variables("stock", [plants, periods], { cost: 0.5 });
  model.constraints("balance", [plants, periods], (p, t) =>
    make(p, t)
      .plus(t > 0 ? stock(p, t - 1) : 0)
      .equals(sum(markets, (m) => ship(p, m, t)).plus(stock(p, t))),
  );
  model.constraints("demand", [markets, periods], (m, t) => sum(plants, (p) => ship(p, m, t)).atLeast(demand[m][t]));
  return model;
}

/** By `addConstraint`, with the variables' names or with the positions that `addVariable` returns. */
function untyped({ plants, markets, periods, cost, demand, capacity }: Data, byName: boolean): Ritzlp.Model {
  const model = new Model();
  const add = (name: string, options: Ritzlp.VariableOptions): string | number => {
    const position = model.addVariable(name, options);
    return byName ? name : position;
  };
  const ship = plants.map((p) =>
    markets.map((m) => periods.map((t) => add(`ship_${p}_${m}_${t}`, { cost: cost[p][m][t] }))),
  );
  const make = plants.map((p) => periods.map((t) => add(`make_${p}_${t}`, { upper: capacity, cost: 2 })));
  const stock = plants.map((p) => periods.map((t) => add(`stock_${p}_${t}`, { cost: 0.5 })));
  type Term = [string | number, number];
  for (const p of plants) {
    for (const t of periods) {
      const terms = markets.map((m): Term => [ship[p][m][t], -1]);
      terms.push([make[p][t], 1], [stock[p][t], -1]);
      if (t > 0) terms.push([stock[p][t - 1], 1]);
      model.addConstraint(`balance_${p}_${t}`, terms, { equal: 0 });
    }
  }
  for (const m of markets) {
    for (const t of periods) {
      const terms = plants.map((p): Term => [ship[p][m][t], 1]);
      model.addConstraint(`demand_${m}_${t}`, terms, { lower: demand[m][t] });
    }
  }
  return model;
}

/** 1,000 rows of 1,000 terms over 10,000 variables, so that the terms and not the variables take the time. */
function dense(layer: "typed" | "names" | "positions"): Ritzlp.Model {
  const model = new Model();
  const [rows, terms, columns] = [range(1000), range(1000), range(10_000)];
  const column = (i: number, k: number): number => (7 * i + 10 * k) % columns.length;
  if (layer === "typed") {
    const x = model.variables("x", [columns]);
    model.constraints("row", [rows], (i) => sum(terms, (k) => x(column(i, k)).times(k + 0.5)).atMost(1));
    return model;
  }
  const names = columns.map((j) => `x_${j}`);
  const positions = names.map((name) => model.addVariable(name));
  const x = layer === "names" ? names : positions;
  for (const i of rows) {
    const pairs = terms.map((k) => [x[column(i, k)], k + 0.5] as const);
    model.addConstraint(`row_${i}`, pairs, { upper: 1 });
  }
  return model;
}

function cpuSeconds(work: () => unknown): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

function building(title: string, builders: (() => Ritzlp.Model)[]): string[] {
  const runs = range(REPEATS).map(() => builders.map((build) => cpuSeconds(() => build().problem)));
  const [ours, ...others] = builders.map((_, k) =>
    quantile(
      runs.map((run) => run[k]),
      0.5,
    ),
  );
  return [title, ours.toFixed(3), ...others.map((time) => `${time.toFixed(3)} (${(ours / time).toFixed(2)})`)];
}

function cleanValues(): void {
  const model = typed(dataOf(40, 208, 24));
  const nonzeros = (values: Float64Array | null): number => values?.filter((value) => value !== 0).length ?? NaN;
  const { cleanOptimum } = cleaning;
  const solved = (clean: boolean): { seconds: number; inside: number; count: number } => {
    let inside = 0;
    const timed: typeof cleanOptimum = (check, point, tolerance) => {
      if (clean) inside = cpuSeconds(() => (point = cleanOptimum(check, point, tolerance)));
      return point;
    };
    Object.assign(cleaning, { cleanOptimum: timed });
    let values: Float64Array | null = null;
    const seconds = cpuSeconds(() => ({ values } = solve(model, { threads: 1 })));
    return { seconds, inside, count: nonzeros(values) };
  };
  const pairs = range(3 * REPEATS).map((k) =>
    // In both orders, so that garbage collection does not always fall on one of the two.
    k % 2 ? [solved(false), solved(true)] : [solved(true), solved(false)].reverse(),
  );
  const [plain, clean] = [0, 1].map((k) =>
    quantile(
      pairs.map((pair) => pair[k].seconds),
      0.5,
    ),
  );
  console.log(`\nClean values, on ${model.variableCount} variables and one thread`);
  console.log(`${pairs[0][0].count} nonzero values in ${plain.toFixed(3)} s without them`);
  console.log(`${pairs[0][1].count} in ${clean.toFixed(3)} s with them, a ratio of ${(clean / plain).toFixed(3)}`);
  // Whole solves vary by more than the cleaning takes; its share of one solve does not.
  const shares = pairs.map(([, { seconds, inside }]) => inside / (seconds - inside));
  console.log(
    `timed by itself, the cleaning adds ${(100 * quantile(shares, 0.5)).toFixed(1)}% to the rest of its solve`,
  );
  console.log(`the vertex has ${nonzeros(solve(model, { crossover: true }).values)}`);
}

console.log(`${describeMachine()}; seconds of CPU time`);
cleanValues();
const large = dataOf(50, 400, 25);
const rows = [
  building("transport", [() => typed(large), () => untyped(large, true), () => untyped(large, false)]),
  building("long rows", [() => dense("typed"), () => dense("names"), () => dense("positions")]),
];
console.log(`\n${markdownTable(["A million terms", "Typed", "By names (ratio)", "By positions (ratio)"], rows)}`);
