import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { Queue } from "bullmq";
import { Redis } from "ioredis";
import { describe, expect, it, onTestFinished } from "vitest";
import { generate } from "../../bench/generators/model-file.js";
import { JobRecords } from "../../src/server/jobs/records.js";
import { ROOT, scratchFolder } from "../support/models.js";
import { loadOracle } from "../support/oracle.js";
import { bakeryText, built, endlessText, eventually, kill, startCommand, startServer } from "../support/serving.js";

const folder = scratchFolder();
const skipped = spawnSync("redis-server", ["--version"]).status !== 0 && process.env.RITZLP_REQUIRE_REDIS !== "1";

async function freePort() {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), "close");
  return port;
}

/** A Redis of the test's own, with an append-only file, and a server that queues in it. */
async function startCluster(serverArgs: string[] = []) {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const flags = [
    "--bind",
    "127.0.0.1",
    "--port",
    `${port}`,
    "--appendonly",
    "yes",
    "--dir",
    mkdtempSync(join(folder, "redis-")),
  ];
  const server = await startServer(["--redis", url, ...serverArgs]);
  const health = (redis: string) =>
    eventually(async () => expect((await server.request("/healthz")).json.redis).toBe(redis));

  const startRedis = async () => {
    const child = spawn("redis-server", flags, { stdio: "ignore" });
    await once(child, "spawn");
    onTestFinished(async () => void (await kill(child)));
    await health("connected");
    return child;
  };
  const client = () => {
    const redis = new Redis(url).on("error", () => undefined);
    onTestFinished(() => redis.disconnect());
    return redis;
  };
  const startWorker = () => startCommand(["worker", "--redis", url, "--cores", "1", "--lock-duration", "2"]);
  const submit = async (text: string, query = ""): Promise<string> => {
    const { code, json, headers } = await server.post(`/jobs${query}`, text);
    expect([code, json.state, headers.get("location")]).toEqual([202, "waiting", `/jobs/${json.id}`]);
    return json.id;
  };
  const reached = (id: string, expected: object) =>
    eventually(async () => {
      const { json } = await server.request(`/jobs/${id}`);
      expect(json).toMatchObject(expected);
      return json;
    });
  return { ...server, health, startRedis, client, startWorker, submit, reached };
}

describe.skipIf(skipped)("jobs (needs redis-server)", () => {
  it("wait for a worker, get their result, and expire without a trace", async () => {
    const { startRedis, startWorker, submit, reached, request, client } = await startCluster(["--result-ttl", "3"]);
    await startRedis();
    const id = await submit(bakeryText(), "?engine=typescript&gap=Infinity");
    await reached(id, { id, state: "waiting", attempts: 0, result: null });
    const worker = startWorker();
    const { result } = await reached(id, { state: "completed", attempts: 1 });
    expect(result).toMatchObject({ engine: "typescript", values: [expect.closeTo(13, 5), expect.closeTo(7, 5)] });
    await eventually(async () => expect((await request(`/jobs/${id}`)).code).toBe(404));
    expect(await client().keys(`*${id}*`)).toEqual([]);
    expect(await kill(worker.child, "SIGTERM")).toBe(0);
  });

  it("are refused when bad, beyond the limits or too many", async () => {
    const { startRedis, post, request, submit, measured } = await startCluster([
      "--max-jobs",
      "1",
      "--job-time-limit",
      "5",
    ]);
    await startRedis();
    expect(await post("/jobs", "NAME\nROWS\n Q r\n")).toMatchObject({
      code: 400,
      json: { message: expect.stringContaining("line 3") },
    });
    expect((await post("/jobs?timeLimit=6", bakeryText())).code).toBe(400);
    expect((await request("/jobs/wait", { method: "DELETE" })).code).toBe(404);
    await submit(bakeryText());
    expect((await post("/jobs", bakeryText())).code).toBe(429);
    await measured("ritzlp_jobs_waiting 1");
    expect(Object.keys((await request("/openapi.json")).json.paths)).toEqual(
      expect.arrayContaining(["/jobs", "/jobs/{id}"]),
    );
  });

  it("show their progress, and stop when deleted", async () => {
    const { startRedis, startWorker, submit, reached, request, measured } = await startCluster();
    await startRedis();
    const [running, waiting] = [await submit(endlessText()), await submit(endlessText())];
    startWorker();
    await reached(running, { state: "active", progress: { kind: "nodes" } });
    const remove = async (id: string) => (await request(`/jobs/${id}`, { method: "DELETE" })).code;
    expect(await remove(waiting)).toBe(204);
    await measured("ritzlp_jobs_waiting 0");
    expect([await remove(running), await remove(running)]).toEqual([204, 404]);
    await reached(await submit(bakeryText()), { state: "completed" });
    expect((await request(`/jobs/${running}`)).code).toBe(404);
  });

  it("are finished by a worker that gets SIGTERM", async () => {
    const { startRedis, startWorker, submit, reached } = await startCluster();
    await startRedis();
    const id = await submit(endlessText(), "?timeLimit=1");
    const worker = startWorker();
    await worker.logged(/job started/);
    expect(await kill(worker.child, "SIGTERM")).toBe(0);
    await reached(id, { state: "completed", attempts: 1, result: { status: "time-limit" } });
  });

  it("fail after three dead workers", async () => {
    const { startRedis, startWorker, submit, reached } = await startCluster();
    await startRedis();
    const id = await submit(endlessText());
    for (let attempt = 1; attempt <= 3; attempt++) {
      const worker = startWorker();
      expect(await worker.logged(/job started/)).toMatchObject({ job: id, attempt });
      await kill(worker.child);
    }
    startWorker();
    await reached(id, { state: "failed", attempts: 3, message: expect.stringContaining("3 attempts") });
  });

  it("are queued as the stored one of version 1 is, which a worker solves", async () => {
    const { startRedis, startWorker, submit, reached, client } = await startCluster();
    await startRedis();
    const stored = JSON.parse(readFileSync(join(ROOT, "test", "fixtures", "job-v1.json"), "utf8"));
    const redis = client();
    const queue = new Queue(stored.queue, { connection: redis });
    const id = await submit(stored.record.model, "?engine=typescript&relax&gap=Infinity");
    expect((await queue.getJob(id))?.data).toEqual(stored.payload);
    expect(await redis.hgetall(stored.key.replace(stored.id, id))).toEqual(stored.record);

    await redis.hset(stored.key, stored.record);
    await queue.add(stored.name, stored.payload, { jobId: stored.id });
    await queue.close();
    startWorker();
    await reached(stored.id, { state: "completed", result: { engine: "typescript", objective: 122, values: [30.5] } });
  });

  it("fail by name if their payload is of another version", async () => {
    const { startRedis, startWorker, reached, client } = await startCluster();
    await startRedis();
    const [redis, id] = [client(), crypto.randomUUID()];
    await new JobRecords(redis).create(id, Buffer.from(bakeryText()));
    const queue = new Queue("ritzlp", { connection: redis });
    await queue.add("solve", { version: 2 }, { jobId: id });
    await queue.close();
    startWorker();
    await reached(id, { state: "failed", message: expect.stringContaining("version 2") });
  });

  it("get 503 while Redis is away or full, and all else works", async () => {
    const { startRedis, startWorker, post, health, submit, client, child, measured } = await startCluster();
    expect([(await post("/jobs", bakeryText())).code, (await post("/solve", bakeryText())).code]).toEqual([503, 200]);
    await measured("ritzlp_jobs_waiting Nan");
    const redis = await startRedis();
    await submit(bakeryText());
    await client().config("SET", "maxmemory", "1");
    expect(await post("/jobs", bakeryText())).toMatchObject({ code: 503, json: { message: "Redis is out of memory" } });
    await kill(redis);
    await health("disconnected");
    expect((await post("/jobs", bakeryText())).code).toBe(503);
    const worker = startWorker();
    await worker.logged(/cannot be reached/);
    expect([await kill(child, "SIGTERM"), await kill(worker.child, "SIGTERM")]).toEqual([0, 0]);
  });

  it("all get the right result although a worker is killed and Redis restarts", async () => {
    const { startRedis, startWorker, submit, reached, health, client } = await startCluster();
    const redis = await startRedis();
    const oracle = await loadOracle();
    // The first job takes seconds without the addon, so that its worker surely dies in the middle of it.
    const texts = Array.from({ length: 200 }, (_, seed) => generate(seed === 0 ? "qap:9" : `flow:4,3,${seed}`)!);
    const ids = [await submit(texts[0], "?engine=typescript&method=direct&folding=false")];
    for (const text of texts.slice(1)) ids.push(await submit(text));

    const doomed = startWorker();
    await reached(ids[0], { state: "active", progress: { kind: "iteration" } });
    await kill(doomed.child);
    const survivor = startWorker();
    await survivor.logged(/job ended/);
    await kill(redis);
    await health("disconnected");
    expect(survivor.log().filter(({ msg }) => msg === "job ended").length).toBeLessThan(texts.length);
    await startRedis();

    for (const [k, id] of ids.entries()) {
      const { objective } = oracle(built.parseModel(texts[k]).problem) as { objective: number };
      const { result } = await reached(id, { state: "completed" });
      expect([result.status, result.objective / objective]).toEqual(["optimal", expect.closeTo(1, 6)]);
    }
    expect((await reached(ids[0], { state: "completed" })).attempts).toBeGreaterThan(1);
    await eventually(async () => expect(await client().keys("bull:ritzlp:*-*-*")).toEqual([]));
  });
});
