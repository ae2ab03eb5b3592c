// What to make, store and ship in each week, to meet the demand at the least cost.
import { Model, range, solve, sum } from "ritzlp";

const capacity = { Lyon: 90, Lille: 60 };
const demand = { Paris: [50, 80, 95], Nice: [20, 30, 45], Metz: [25, 30, 40] };
const freight = { Lyon: { Paris: 4, Nice: 3, Metz: 5 }, Lille: { Paris: 2, Nice: 9, Metz: 4 } };
const [plants, markets, weeks] = [Object.keys(capacity), Object.keys(demand), range(3)];

const model = new Model();
const make = model.variables("make", [plants, weeks], (p) => ({ upper: capacity[p], cost: 10 }));
const stock = model.variables("stock", [plants, weeks], { cost: 0.5 });
const ship = model.variables("ship", [plants, markets, weeks], (p, m) => ({ cost: freight[p][m] }));

model.constraints("balance", [plants, weeks], (p, w) => {
  const supply = make(p, w).plus(w > 0 ? stock(p, w - 1) : 0);
  return supply.equals(sum(markets, (m) => ship(p, m, w)).plus(stock(p, w)));
});
const served = model.constraints("demand", [markets, weeks], (m, w) =>
  sum(plants, (p) => ship(p, m, w)).atLeast(demand[m][w]),
);

const result = solve(model);
console.log(result.status, result.objective.toFixed(2)); // → optimal 5475.00
for (const [p, m, w, amount] of result.valuesOf(ship)) if (amount > 0) console.log(`week ${w}: ${p} to ${m}`, amount);
console.log("one more for Nice in the last week costs", result.dual(served("Nice", 2)));
