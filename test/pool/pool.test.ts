import { execFileSync } from "node:child_process";
import { getEventListeners } from "node:events";
import { availableParallelism } from "node:os";
import { describe, expect, it, onTestFinished } from "vitest";
import { generate } from "../../bench/generators/model-file.js";
import type { PoolOptions, Progress } from "../../src/index.js";
import { ROOT } from "../support/models.js";
import { bakeryText, built, endlessText, eventually } from "../support/serving.js";

const { InputError, parseModel, Pool, QueueFullError, solve, solveAsync } = built;
const bakery = (scale = 1) => parseModel(bakeryText(scale));

function openPool(options: PoolOptions) {
  const pool = new Pool(options);
  onTestFinished(() => pool.close());
  return pool;
}

/** Resolves once the endless solve is running on its thread. */
async function occupy(pool: InstanceType<typeof Pool>, threads = 1) {
  const controller = new AbortController();
  const events: Progress[] = [];
  const result = pool.solve(parseModel(endlessText()), {
    threads,
    signal: controller.signal,
    onProgress: (event) => events.push(event),
  });
  await eventually(() => expect(events).toContainEqual({ kind: "stage", stage: "branch-and-bound" }));
  return { result, abort: () => controller.abort() };
}

describe("solveAsync", () => {
  it("gives the bits and the progress that solve gives, and leaves the model usable", async () => {
    const model = parseModel(generate("qap:5")!);
    const [here, there]: Progress[][] = [[], []];
    const options = { method: "direct", threads: 1 } as const;
    const result = await solveAsync(model, { ...options, onProgress: (event) => there.push(event) });
    const expected = solve(model, { ...options, onProgress: (event) => here.push(event) });
    expect(result.status).toBe("optimal");
    expect([result.values, result.duals, there]).toEqual([expected.values, expected.duals, here]);
    expect(there.length).toBeGreaterThan(result.iterations);
  });

  it("solves the model as it was at the call, also after a wait", async () => {
    const model = bakery();
    const pending = Array.from({ length: 12 }, (_, k) => {
      model.setConstraintBounds("oven", { upper: 61 * (k + 1) });
      model.setConstraintBounds("flour", { upper: 53 * (k + 1) });
      return solveAsync(model);
    });
    (await Promise.all(pending)).forEach((result, k) => expect(result.value("bread")).toBeCloseTo(13 * (k + 1), 5));
  });

  it("rejects bad input with an InputError, from either thread", async () => {
    await expect(solveAsync(bakery(), { tolerance: -1 })).rejects.toThrow(InputError);
    const concave = parseModel("Minimize\n[ -2 x ^ 2 - 2 y ^ 2 ] / 2\nSubject To\nx + y <= 1\nEnd\n");
    expect(() => solve(concave)).toThrow(InputError);
    await expect(solveAsync(concave)).rejects.toThrow(InputError);
  });

  it("ends the solve with the exception of onProgress", async () => {
    const onProgress = () => {
      throw new Error("enough");
    };
    await expect(solveAsync(parseModel(endlessText()), { onProgress })).rejects.toThrow("enough");
  });

  it("listens once to a signal that many solves share", async () => {
    const { signal } = new AbortController();
    await Promise.all(Array.from({ length: 20 }, () => solveAsync(bakery(), { signal })));
    expect(getEventListeners(signal, "abort")).toHaveLength(1);
  });

  it("keeps the process alive for a solve, and no longer", () => {
    const script = `
      import { parseModel, solveAsync } from "ritzlp";
      const model = parseModel(${JSON.stringify(bakeryText())});
      const results = await Promise.all([1, 2, 3, 4].map(() => solveAsync(model, { onProgress() {} })));
      console.log(results.map((result) => result.objective.toFixed(3)).join());`;
    const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd: ROOT,
      timeout: 55_000,
    });
    expect(output.toString()).toBe("101.000,101.000,101.000,101.000\n");
  });
});

describe("a Pool", () => {
  it("cancels a running solve, a waiting one and one that is aborted already", async () => {
    const pool = openPool({ cores: 1 });
    const running = await occupy(pool);
    const controller = new AbortController();
    const waiting = pool.solve(bakery(), { signal: controller.signal });
    controller.abort();
    expect([(await waiting).status, pool.waiting]).toEqual(["cancelled", 0]);
    expect((await pool.solve(bakery(), { signal: controller.signal })).status).toBe("cancelled");
    running.abort();
    expect((await running.result).status).toBe("cancelled");
  });

  it("bounds its queue, and starts nothing beside a solve that has all its cores", async () => {
    const pool = openPool({ maxQueue: 1 });
    const running = await occupy(pool, 1024);
    const waiting = pool.solve(bakery());
    await expect(pool.solve(bakery())).rejects.toThrow(QueueFullError);
    expect(pool.waiting).toBe(1);
    running.abort();
    expect((await waiting).objective).toBeCloseTo(101, 5);
  });

  it("fails only the solve of a thread that dies", async () => {
    const pool = openPool({ cores: 1 });
    const running = await occupy(pool);
    const next = pool.solve(bakery());
    void pool.threads["lanes"][0].thread.end();
    await expect(running.result).rejects.toThrow("worker exited");
    expect((await next).objective).toBeCloseTo(101, 5);
  });

  it("finishes the accepted solves when it closes, and takes no more", async () => {
    const pool = openPool({ cores: 1 });
    const accepted = [pool.solve(bakery()), pool.solve(bakery(2))];
    const closed = pool.close();
    await expect(pool.solve(bakery())).rejects.toThrow("closed");
    await closed;
    expect((await Promise.all(accepted)).map(({ status }) => status)).toEqual(["optimal", "optimal"]);
  });

  it.runIf(availableParallelism() > 1)(
    "leaves no solve waiting behind a long one while another thread works",
    async () => {
      const pool = openPool({ cores: 2 });
      const running = await occupy(pool);
      const order: number[] = [];
      await Promise.all(Array.from({ length: 60 }, (_, k) => pool.solve(bakery()).then(() => order.push(k))));
      expect(Math.max(...order.map((k, place) => Math.abs(k - place)))).toBeLessThan(10);
      running.abort();
    },
  );

  it("solves a batch longer than its queue, and names the entry that is bad", async () => {
    const pool = openPool({ maxQueue: 1 });
    const results = await pool.solveMany(Array.from({ length: 50 }, (_, k) => bakery(k + 1)));
    results.forEach((result, k) => expect(result.objective).toBeCloseTo(101 * (k + 1), 4));
    expect([results.length, await pool.solveMany([])]).toEqual([50, []]);
    await expect(pool.solveMany([bakery(), "model" as never])).rejects.toThrow("entry 1 of the batch");
  });

  it("solves each change of a model by itself, warm, and leaves the model as it was", async () => {
    const pool = openPool({});
    const model = bakery();
    const changes = [
      { variables: { cake: { upper: 0 } } },
      {},
      { constraints: { oven: { upper: 122 }, flour: { upper: 106 } } },
    ];
    const results = await pool.solveMany({ model, changes });
    expect(results.map(({ objective }) => objective)).toEqual(
      [(4 * 53) / 3, 101, 202].map((value) => expect.closeTo(value, 6)),
    );
    expect([results[1].simplexIterations, results[2].value("bread"), solve(model).objective]).toEqual([
      0,
      expect.closeTo(26, 6),
      expect.closeTo(101, 6),
    ]);
    await expect(pool.solveMany({ model, changes: [{ variables: { cakes: { cost: 1 } } }] })).rejects.toThrow(
      'did you mean "cake"',
    );
  });

  it("refuses more cores than there are, and an unknown option", () => {
    expect(() => new Pool({ cores: availableParallelism() + 1 })).toThrow("are available");
    expect(() => new Pool({ maxqueue: 1 } as PoolOptions)).toThrow("maxQueue");
  });
});
