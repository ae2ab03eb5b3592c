// A week's roster that covers every shift, and shares the nights as evenly as it can.
import { Model, range, solve, sum } from "ritzlp";

const nurses = ["Ana", "Ben", "Cy", "Dee", "Eli", "Fay"];
const need = { early: 2, late: 1, night: 1 };
const [days, shifts] = [range(7), Object.keys(need)];

const model = new Model();
const work = model.variables("work", [nurses, days, shifts], { binary: true });
const mostNights = model.variable("mostNights", { integer: true });
const onDuty = (n, d) => sum(shifts, (s) => work(n, d, s));

model.constraints("cover", [days, shifts], (d, s) => sum(nurses, (n) => work(n, d, s)).equals(need[s]));
model.constraints("oneShift", [nurses, days], (n, d) => onDuty(n, d).atMost(1));
model.constraints("week", [nurses], (n) => sum(days, (d) => onDuty(n, d)).between(4, 5));
model.constraints("rest", [nurses, range(6)], (n, d) =>
  work(n, d, "night")
    .plus(work(n, d + 1, "early"))
    .atMost(1),
);
model.constraints("nights", [nurses], (n) => sum(days, (d) => work(n, d, "night")).atMost(mostNights));
model.minimize(mostNights);

const result = solve(model);
console.log(result.status, result.value(mostNights)); // → optimal 2
for (const n of nurses) console.log(n, ...days.map((d) => shifts.find((s) => result.value(work(n, d, s))) ?? "-"));
