// Compiled by typed.test.ts, and never run.
import { Model, range, solve, sum } from "ritzlp";

const plants = ["Lyon", "Lille"] as const;
const model = new Model();
const ship = model.variables("ship", [plants, range(3)]);
const open = model.variables("open", [["north", "south"]], { binary: true });
const limit = model.constraints("limit", [plants], (p) => sum(range(3), (t) => ship(p, t)).atMost(open("north")));
model.minimize(sum(plants, (p) => ship(p, 0).squared()).plus(sum(open)));
const result = solve(model);
export const rows: ["Lyon" | "Lille", number, number][] = result.valuesOf(ship);
export const numbers: number[] = [result.value(ship("Lyon", 1)), result.dual(limit("Lille")), result.value(sum(ship))];

// @ts-expect-error a key that is not in its set
ship("Paris", 0);
// @ts-expect-error the same, with the set written in place
open("east");
// @ts-expect-error keys in the wrong order
ship(0, "Lyon");
// @ts-expect-error a key too few
ship("Lyon");
// @ts-expect-error a set that is not in a list of sets
model.variables("make", plants);
// @ts-expect-error a constraint in a variable's place
result.value(limit("Lyon"));
// @ts-expect-error the same, in an edit
model.setCost(limit("Lyon"), 1);
// @ts-expect-error the same, in a sum
sum([limit("Lyon")]);
// @ts-expect-error the same, for a family
result.valuesOf(limit);
// @ts-expect-error a variable in a constraint's place
result.dual(ship("Lyon", 0));
// @ts-expect-error the two swapped
model.setCoefficient(ship("Lyon", 0), limit("Lyon"), 1);
// @ts-expect-error an expression that is compared with nothing
model.constraint("none", sum(ship));
// @ts-expect-error a quadratic constraint
ship("Lyon", 0).squared().atMost(1);
// @ts-expect-error the same, on the right
ship("Lyon", 0).atMost(sum(plants, (p) => ship(p, 0).squared()));
