import { inspect } from "node:util";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { expect, test } from "vitest";
import { Model, solve } from "../../src/index.js";
import { bakery, plain } from "../support/models.js";

function posted<T>(value: T): T {
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(value);
  const { message } = receiveMessageOnPort(port2)!;
  port1.close();
  return message;
}

test("a posted result has every field and array, and its JSON has none more", () => {
  const result = solve(bakery(), { sensitivity: true, solution: true });
  const arrays = (_: string, value: unknown) => (value instanceof Float64Array ? [...value] : value);
  expect(JSON.parse(JSON.stringify(posted(result), arrays))).toEqual({
    ...JSON.parse(JSON.stringify(result)),
    points: [],
  });
  expect(JSON.parse(JSON.stringify(solve(bakery())))).not.toHaveProperty("values");
});

test("a copy of a result, or its JSON, is a warm start, and nothing else is", () => {
  const result = solve(bakery(), { crossover: true, solution: true });
  for (const warmStart of [posted(result), JSON.parse(JSON.stringify(result))]) {
    expect(solve(bakery(), { warmStart })).toMatchObject({ status: "optimal", simplexIterations: 0, warnings: [] });
  }
  for (const warmStart of [null, 1, { ...result, rowStatuses: ["basic"] }, { ...result, rowStatuses: ["a", "b"] }]) {
    expect(() => solve(bakery(), { warmStart: warmStart as never })).toThrow("must be the result of a solve");
  }
});

test("console.log shows the answer by name", () => {
  expect(inspect(solve(bakery()))).toMatch(
    /status: 'optimal',\s+objective: 10[\d.]+,\s+values: { bread: 1[\d.]+, cake: [67]/,
  );
});

test("a model crosses as its arrays", () => {
  expect(plain(Model.fromArrays(posted(bakery().toArrays())))).toEqual(plain(bakery()));
  expect(() => solve(posted(bakery()))).toThrow("toArrays");
});
