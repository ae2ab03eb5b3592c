import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/generators/model-file.js";
import { loadOracle } from "../support/oracle.js";
import { bakeryText, built, endlessText, startServer } from "../support/serving.js";

const ndjson = (lines: unknown[]) => lines.map((line) => `${JSON.stringify(line)}\n`).join("");
const parsed = ({ text }: { text: string }) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

describe("POST /batch", () => {
  it("answers each model in order, and a bad one spoils only its line", async () => {
    const { post, measured } = await startServer();
    const asJson = (scale: number) => JSON.parse(built.formatModel(built.parseModel(bakeryText(scale)), "json"));
    const models = Array.from({ length: 700 }, (_, k) => (k % 2 ? bakeryText(k + 1) : asJson(k + 1)));
    const body = `\uFEFF${ndjson(models).replaceAll("}\n", "}\r\n\r\n")}{"format":\n"NAME\\nROWS\\n Q r"`;
    for (const sent of [body, gzipSync(body)]) {
      const lines = parsed(await post("/batch?solution=false", sent));
      expect(lines).toMatchObject([
        ...models.map((_, index) => ({ index, objective: expect.closeTo(101 * (index + 1), 3) })),
        { index: 700, status: "error", message: expect.stringContaining("not valid JSON") },
        { index: 701, status: "error", message: expect.stringContaining("line 3") },
      ]);
    }
    await measured('ritzlp_solves_total{status="optimal"} 1400');
    expect(await post("/batch", "")).toMatchObject({ code: 200, text: "" });
  });

  it("solves each change of a model by itself, from the model's basis", async () => {
    const { post } = await startServer();
    const oracle = await loadOracle();
    const text = generate("flow:5,3")!;
    const { columnNames, rowNames, cost, rowUpper } = built.parseModel(text).toArrays();
    const changes = Array.from({ length: 30 }, (_, k) => ({
      variables: { [columnNames[3 * k]]: { cost: cost[3 * k] / 2, upper: k % 2 ? null : 1000 } },
      constraints: { [rowNames.at(-1 - k)!]: { upper: 1 + rowUpper.at(-1 - k)! } },
    }));
    const lines = parsed(
      await post("/batch?changes", ndjson([text, ...changes, { variables: { nothing: {} } }, { costs: 1 }])),
    );
    const cold = built.solve(built.parseModel(text), { method: "simplex", presolve: false }).simplexIterations;
    changes.forEach((_, k) => {
      const model = built.parseModel(text);
      model.setCost(3 * k, cost[3 * k] / 2);
      model.setVariableBounds(3 * k, { upper: k % 2 ? Infinity : 1000 });
      model.setConstraintBounds(rowNames.at(-1 - k)!, { upper: 1 + rowUpper.at(-1 - k)! });
      const { objective } = oracle(model.problem) as { objective: number };
      expect(lines[k]).toMatchObject({
        index: k,
        status: "optimal",
        objective: expect.closeTo(objective, 4),
        history: [],
      });
      expect(lines[k].simplexIterations).toBeLessThan(cold / 2);
    });
    expect(lines.slice(30).map(({ message }) => message)).toEqual([
      expect.stringContaining('no variable "nothing"'),
      expect.stringContaining('unknown field "costs"'),
    ]);
  });

  it("refuses a bad model to change, and more than the input limit", async () => {
    const { post } = await startServer(["--input-limit", "1"]);
    const bodies = [
      ["?changes", ""],
      ["?changes", '"NAME\\nROWS\\n Q r"\n{}'],
      ["", gzipSync(" ".repeat(2e6))],
      ["", gzipSync("{}").subarray(0, 15)],
    ] as const;
    const codes = [];
    for (const [query, body] of bodies) codes.push((await post(`/batch${query}`, body)).code);
    expect(codes).toEqual([400, 400, 413, 400]);
  });

  it("streams its first lines before its last is solved, stops when the client leaves, and keeps a deadline", async () => {
    const { url, post, measured } = await startServer(["--cores", "1"]);
    const body = ndjson([bakeryText(), ...new Array(5).fill(endlessText())]);
    const reader = (await fetch(`${url}/batch`, { method: "POST", body })).body!.getReader();
    expect(JSON.parse(Buffer.from((await reader.read()).value!).toString())).toMatchObject({
      index: 0,
      status: "optimal",
    });
    await reader.cancel();
    await measured("ritzlp_requests_admitted 0");
    const late = parsed(await post("/batch?deadline=1", body)).slice(1);
    expect(late).toMatchObject([1, 2, 3, 4, 5].map((index) => ({ index, status: "time-limit" })));
  });
});
