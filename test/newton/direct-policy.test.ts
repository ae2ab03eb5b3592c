import { expect, test } from "vitest";
import {
  type Attempts,
  chooseRemedy,
  firstPrecision,
  type Form,
  mostSteps,
  type Remedy,
  singleStillPays,
} from "../../src/newton/direct-policy.js";

const NORMAL: Form = { keepsColumns: false, indefinite: false, cost: 1e7, affordableSteps: 13, correctors: 2 };
const BORDERED: Form = { ...NORMAL, keepsColumns: true, indefinite: true };
const QUADRATIC: Form = { ...NORMAL, indefinite: true };
const COSTLY: Form = { ...BORDERED, cost: 1e8 };
const FRESH: Attempts = { precision: "double", failures: 0, triedStablerForm: false, triedLargerDelta: false };

test("only a costly, positive definite factor starts in single precision, and only if the engine has that", () => {
  const both = ["double", "single"] as const;
  expect(firstPrecision(NORMAL, both)).toBe("single");
  expect(firstPrecision(NORMAL, ["double"])).toBe("double");
  for (const form of [BORDERED, QUADRATIC, { ...NORMAL, cost: 1e6 }, { ...NORMAL, affordableSteps: 4 }]) {
    expect(firstPrecision(form, both)).toBe("double");
  }
});

test("single precision lasts while the growing refinement costs less than it saves", () => {
  expect([9, 11].map((steps) => singleStillPays(NORMAL, steps))).toEqual([true, false]);
  expect(mostSteps(NORMAL, "single")).toBe(13);
  expect(mostSteps({ ...NORMAL, affordableSteps: 1e3 }, "single")).toBe(60);
  expect(mostSteps(NORMAL, "double")).toBe(20);
});

test.each<[string, number, Form, Partial<Attempts>, Remedy]>([
  ["a success", 1, NORMAL, { precision: "single" }, "none"],
  ["any miss in single precision", 1.1, NORMAL, { precision: "single" }, "double-precision"],
  ["a NaN in single precision", NaN, NORMAL, { precision: "single" }, "double-precision"],
  ["a near miss", 10, BORDERED, {}, "none"],
  ["a failure of the normal equations", 1e9, NORMAL, {}, "none"],
  ["a failure with kept columns", 11, BORDERED, {}, "stabler-form"],
  ["the same without a stabler form", 11, BORDERED, { triedStablerForm: true }, "larger-delta"],
  ["the same after a larger δ", 11, BORDERED, { triedStablerForm: true, triedLargerDelta: true }, "none"],
  ["a failure with a Hessian", 11, QUADRATIC, {}, "larger-delta"],
  ["the second failure of a costly form", 11, COSTLY, { failures: 1 }, "larger-delta"],
  ["the third failure of a costly form", 11, COSTLY, { failures: 2 }, "stabler-form"],
])("the remedy for %s", (_, residual, form, attempts, remedy) => {
  expect(chooseRemedy(residual, form, { ...FRESH, ...attempts })).toBe(remedy);
});
