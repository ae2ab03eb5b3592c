// Column generation: cut ordered widths from as few rolls as possible. Each round adds the pattern that the duals
// make most attractive, and solves again from the last basis.
import { Model, solve } from "ritzlp";

const ROLL = 110;
const orders = [
  { width: 17, count: 90 },
  { width: 29, count: 64 },
  { width: 38, count: 51 },
  { width: 47, count: 40 },
];

/** The pieces of each width on one roll that are worth most at these prices. */
function bestPattern(prices) {
  const roll = new Model({ sense: "maximize" });
  orders.forEach(({ width }, i) => roll.addVariable(`pieces of ${width}`, { cost: prices[i], integer: true }));
  roll.addConstraint("width", orders.map(({ width }) => width).entries(), { upper: ROLL });
  return solve(roll);
}

const plan = new Model();
for (const { width, count } of orders) {
  const order = plan.addConstraint(`width ${width}`, {}, { lower: count });
  plan.addVariable(`only ${width}`, { cost: 1, coefficients: [[order, Math.floor(ROLL / width)]] });
}

let result = solve(plan, { method: "simplex" });
for (let pattern; (pattern = bestPattern(result.duals)).objective > 1 + 1e-6;) {
  const pieces = Array.from(pattern.values, Math.round);
  plan.addVariable(`pattern ${pieces.join(" ")}`, { cost: 1, coefficients: pieces.entries() });
  result = solve(plan, { warmStart: result });
}

console.log(`At least ${Math.ceil(result.objective - 1e-6)} rolls are needed.`);
for (const name of result.columnNames)
  if (result.value(name) > 0) console.log(`${name}: ${result.value(name).toFixed(2)}`);
