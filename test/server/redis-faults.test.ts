import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { freePort, NO_REDIS, startCluster } from "../support/cluster.js";
import { bakeryText, endlessText, eventually, kill, startCommand, startServer, wideText } from "../support/serving.js";

describe.skipIf(NO_REDIS)("when Redis fails (needs redis-server)", () => {
  it("outages longer than the lock cost a running solve nothing", async () => {
    const { startRedis, startWorker, submit, reached, request } = await startCluster();
    let redis = await startRedis();
    const id = await submit(endlessText(), "?timeLimit=14");
    const first = startWorker("--lock-duration", "1");
    await first.logged(/job started/);
    await startWorker("--lock-duration", "1").logged(/connected/);
    for (let outage = 0; outage < 3; outage++) {
      await kill(redis);
      await sleep(1500);
      redis = await startRedis();
      await sleep(2000);
    }
    const { attempts } = await reached(id, { state: "completed", result: { status: "time-limit" } });
    expect([attempts, (await first.logged(/job ended/)).status]).toEqual([1, "time-limit"]);
    expect((await request("/readyz")).code).toBe(200);
  });

  it("a worker that is stopped during an outage keeps its result until Redis is back", async () => {
    const { startRedis, startWorker, submit, reached, health } = await startCluster();
    const redis = await startRedis();
    const id = await submit(endlessText(), "?timeLimit=1");
    const worker = startWorker();
    await worker.logged(/job started/);
    await kill(redis);
    await Promise.all([health("disconnected"), worker.logged(/cannot be reached/)]);
    const exit = kill(worker.child, "SIGTERM");
    await sleep(2000);
    await startRedis();
    await reached(id, { state: "completed", attempts: 1 });
    expect(await exit).toBe(0);
  });

  it("but for no longer than its drain timeout", async () => {
    const { startRedis, startWorker, submit } = await startCluster();
    const redis = await startRedis();
    await submit(endlessText(), "?timeLimit=1");
    const worker = startWorker("--drain-timeout", "1");
    await worker.logged(/job started/);
    await kill(redis);
    expect(await kill(worker.child, "SIGTERM")).toBe(0);
    await worker.logged(/did not come back/);
  });

  it("jobs are refused while there is still room to drain them, results included", async () => {
    const { startRedis, startWorker, post, reached } = await startCluster([], ["--maxmemory", "8mb"]);
    await startRedis();
    const ids: string[] = [];
    let answer;
    // Small models, whose results are several times as long.
    const text = `Minimize\n${Array.from({ length: 2000 }, (_, j) => `x${j}`).join("+")}\nSubject To\nx0>=1\nEnd`;
    while ((answer = await post("/jobs", text)).code === 202) ids.push(answer.json.id);
    const worker = startWorker();
    for (const id of ids) await reached(id, { state: "completed", result: { objective: 1 } });
    expect([answer.code, ids.length > 10]).toEqual([429, true]);
    expect(worker.log().filter(({ level }) => level >= 40)).toEqual([]);
    expect((await post("/jobs", wideText(70_000))).code).toBeOneOf([413, 503]);
  });

  it("a Redis that others have filled is reported once, and the worker goes on when there is room", async () => {
    const { startRedis, startWorker, submit, reached, client, health, request } = await startCluster();
    await startRedis();
    const id = await submit(bakeryText());
    await client().config("SET", "maxmemory", "1");
    const worker = startWorker();
    await Promise.all([health("full"), worker.logged(/out of memory/)]);
    expect(await request("/readyz")).toMatchObject({ code: 503, json: { message: "Redis is out of memory" } });
    await sleep(1000);
    await client().config("SET", "maxmemory", "0");
    await reached(id, { state: "completed" });
    expect(worker.log().length).toBeLessThan(10);
  });

  it("a database that is no number, or that Redis lacks, is refused and never replaced by 0", async () => {
    const { startRedis, redisUrl, client } = await startCluster();
    await startRedis();
    for (const command of [["worker"], ["serve", "--port", "0"]]) {
      for (const database of ["16", "staging"]) {
        const { child } = startCommand([...command, "--redis", `${redisUrl}/${database}`]);
        await eventually(() => expect(child.exitCode).toBe(2));
      }
    }
    expect(await client().dbsize()).toBe(0);
  });

  it("a primary that is demoted is left for the one that its address now leads to", async () => {
    const [old, fresh] = [await startCluster(), await startCluster()];
    await Promise.all([old.startRedis(), fresh.startRedis()]);
    let target = old.redisUrl;
    const sockets: Socket[] = [];
    const proxy = createServer((socket) => {
      const far = connect(Number(new URL(target).port), "127.0.0.1");
      for (const end of [socket, far]) sockets.push(end.on("error", () => undefined));
      socket.pipe(far).pipe(socket);
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void (proxy.close(), sockets.forEach((socket) => socket.destroy())));
    await once(proxy, "listening");
    const url = `redis://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
    const [server, worker] = [
      await startServer(["--redis", url]),
      startCommand(["worker", "--redis", url, "--cores", "1"]),
    ];
    await Promise.all([server.logged(/connected/), worker.logged(/connected/)]);

    target = fresh.redisUrl;
    await old.client().replicaof("127.0.0.1", await freePort());
    const { id } = await eventually(async () => {
      const { code, json } = await server.post("/jobs", bakeryText());
      expect(code).toBe(202);
      return json;
    });
    await fresh.reached(id, { state: "completed" });
  });

  it("a frozen Redis shows in the health, and does not hold up the metrics", async () => {
    const { startRedis, health, request, submit } = await startCluster();
    const redis = await startRedis();
    await submit(bakeryText());
    redis.kill("SIGSTOP");
    expect((await request("/metrics", { signal: AbortSignal.timeout(8000) })).text).toContain(
      "ritzlp_jobs_waiting Nan",
    );
    await health("disconnected");
    redis.kill("SIGCONT");
    await health("connected");
  });

  it("a policy that evicts gets a warning in the log's own format", async () => {
    const { startRedis, startWorker, logged } = await startCluster([], ["--maxmemory-policy", "allkeys-lru"]);
    await startRedis();
    for (const entry of [await logged(/noeviction/), await startWorker().logged(/noeviction/)]) {
      expect(entry).toMatchObject({ level: 40, policy: "allkeys-lru" });
    }
  });
});
