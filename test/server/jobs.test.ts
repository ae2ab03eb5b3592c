import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Queue } from "bullmq";
import { describe, expect, it } from "vitest";
import { NO_REDIS, startCluster } from "../support/cluster.js";
import { ROOT } from "../support/models.js";
import { bakeryText, endlessText, eventually, kill } from "../support/serving.js";

describe.skipIf(NO_REDIS)("jobs (needs redis-server)", () => {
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

  it("start by priority, keep their deadline, and are awaited by a long poll", async () => {
    const { startRedis, startWorker, submit, request } = await startCluster();
    await startRedis();
    const queries = ["?priority=-1", "", "?priority=5", "?deadline=0", "?priority=100"];
    const ids: string[] = [];
    for (const query of queries) ids.push(await submit(bakeryText(), query));
    expect((await request(`/jobs/${ids[0]}?wait=0.05`)).json.state).toBe("waiting");
    expect((await request(`/jobs/${ids[0]}?wait=61`)).code).toBe(400);
    const polls = Promise.all(ids.map((id) => request(`/jobs/${id}?wait=60`)));
    const worker = startWorker("--port", "0");
    const statuses = (await polls).map(({ json }) => json.result.status);
    expect(statuses).toEqual(["optimal", "optimal", "optimal", "time-limit", "optimal"]);
    const started = () => worker.log().flatMap(({ msg, job }) => (msg === "job started" ? [ids.indexOf(job)] : []));
    await eventually(() => expect(started()).toEqual([4, 2, 1, 3, 0]));

    const url = (await worker.logged(/listening at/)).msg.match(/http:\S+/)[0];
    expect(await (await fetch(`${url}/healthz`)).json()).toEqual({ status: "ok", redis: "connected" });
    expect((await fetch(`${url}/readyz`)).status).toBe(200);
    await eventually(async () =>
      expect((await (await fetch(`${url}/metrics`)).text()).split("\n")).toEqual(
        expect.arrayContaining(['ritzlp_jobs_total{outcome="optimal"} 4', "ritzlp_job_wait_seconds_count 5"]),
      ),
    );
  });

  it("are made once for an idempotency key, also when the queue is full or the job is done", async () => {
    const { startRedis, startWorker, post, reached, measured } = await startCluster(["--max-jobs", "1"]);
    await startRedis();
    const send = (key: string, text = bakeryText(), query = "") =>
      post(`/jobs${query}`, text, { headers: { "idempotency-key": key } });
    const twins = await Promise.all([send("order-1"), send("order-1")]);
    const { id } = twins[0].json;
    expect([...twins, await send("order-1")]).toMatchObject(new Array(3).fill({ code: 202, json: { id } }));
    await measured("ritzlp_jobs_waiting 1");
    const refusals = [
      await send("order-1", bakeryText(2)),
      await send("order-1", bakeryText(), "?relax"),
      await send("order-2"),
    ];
    expect(refusals.map(({ code }) => code)).toEqual([422, 422, 429]);
    startWorker();
    await reached(id, { state: "completed" });
    expect((await send("order-1")).json).toMatchObject({ id, attempts: 1, result: { status: "optimal" } });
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
    await redis.hset(`ritzlp:job:${id}`, { model: bakeryText(), attempts: 0 });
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
});
