import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { generate } from "../../bench/generators/model-file.js";
import { NO_REDIS, startCluster } from "../support/cluster.js";
import { loadOracle } from "../support/oracle.js";
import { Random } from "../support/random.js";
import { built, eventually, kill, startServer } from "../support/serving.js";

const JOBS = 2000;
const CLIENTS = 4;
/** Something is killed or stopped each time about this many more jobs have been accepted. */
const JOBS_PER_FAULT = 160;

it.skipIf(NO_REDIS)(
  "every accepted job is answered rightly, whatever is killed meanwhile",
  { timeout: 600_000 },
  async () => {
    const cluster = await startCluster();
    const random = new Random(20);
    const oracle = await loadOracle();
    const texts = Array.from({ length: 50 }, (_, seed) => generate(`flow:3,2,${seed + 1}`)!);
    const optima = texts.map((text) => (oracle(built.parseModel(text).problem) as { objective: number }).objective);
    const newServer = () => startServer(["--redis", cluster.redisUrl, "--cores", "1"]);
    let redis = await cluster.startRedis();
    let server = await newServer();
    const workers = [cluster.startWorker(), cluster.startWorker()];

    const ids: string[] = [];
    let accepted = 0;
    let next = 0;
    const client = async () => {
      for (let k; (k = next++) < JOBS; accepted++) {
        const headers = { "idempotency-key": `job-${k}` };
        while (!ids[k]) {
          const answer = await server
            .post("/jobs?solution=false", texts[k % texts.length], { headers })
            .catch(() => null);
          if (answer?.code === 202) ids[k] = answer.json.id;
          else await sleep(50);
        }
      }
    };
    const faults = [
      async () => {
        const k = random.integer(0, 1);
        await kill(workers[k].child, random.next() < 0.7 ? "SIGKILL" : "SIGTERM");
        workers[k] = cluster.startWorker();
      },
      async () => {
        await kill(redis);
        await sleep(random.uniform(0, 1000));
        redis = await cluster.startRedis();
      },
      async () => {
        await kill(server.child, random.next() < 0.5 ? "SIGKILL" : "SIGTERM");
        server = await newServer();
      },
    ];
    const chaos = async () => {
      for (let count = 0, due = 0; (due += JOBS_PER_FAULT * random.uniform(0.5, 1.5)) < JOBS; count++) {
        while (accepted < due) await sleep(5);
        await faults[count < faults.length ? count : random.integer(0, faults.length - 1)]();
      }
    };
    await Promise.all([chaos(), ...Array.from({ length: CLIENTS }, client)]);

    expect(new Set(ids).size).toBe(JOBS);
    for (const [k, id] of ids.entries()) {
      const { result } = await cluster.reached(id, { state: "completed" });
      expect([result.status, result.objective / optima[k % texts.length]]).toEqual(["optimal", expect.closeTo(1, 6)]);
    }
    const redisClient = cluster.client();
    expect(await redisClient.keys("ritzlp:job:*")).toHaveLength(JOBS);
    await eventually(async () => expect(await redisClient.keys("bull:ritzlp:*-*-*")).toEqual([]));
  },
);
