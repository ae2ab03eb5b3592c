import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { expect, onTestFinished } from "vitest";
import { eventually, kill, startCommand, startServer } from "./serving.js";

export const NO_REDIS =
  spawnSync("redis-server", ["--version"]).status !== 0 && process.env.RITZLP_REQUIRE_REDIS !== "1";

export async function freePort() {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const { port } = listener.address() as AddressInfo;
  await once(listener.close(), "close");
  return port;
}

/** A Redis of the test's own, with an append-only file, and a server that queues in it. */
export async function startCluster(serverArgs: string[] = [], redisArgs: string[] = []) {
  const folder = mkdtempSync(join(tmpdir(), "ritzlp-redis-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const flags = ["--bind", "127.0.0.1", "--port", `${port}`, "--appendonly", "yes", "--dir", folder];
  const server = await startServer(["--redis", url, ...serverArgs]);
  const health = (redis: string) =>
    eventually(async () => expect((await server.request("/healthz")).json.redis).toBe(redis));

  const startRedis = async () => {
    const child = spawn("redis-server", [...flags, ...redisArgs], { stdio: "ignore" });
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
  const startWorker = (...args: string[]) =>
    startCommand(["worker", "--redis", url, "--cores", "1", "--lock-duration", "2", ...args]);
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
  return { ...server, redisUrl: url, health, startRedis, client, startWorker, submit, reached };
}
