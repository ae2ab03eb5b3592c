import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/generators/model-file.js";
import { ROOT, scratchFolder } from "../support/models.js";
import { bakeryText, BUILD, endlessText, MAIN, startServer } from "../support/serving.js";

const folder = scratchFolder();
const MIB = 2 ** 20;

describe("JSON input", () => {
  it("stays within the server's limits, whatever its shape", async () => {
    const { post, request } = await startServer(["--memory-limit", "256", "--time-limit", "1"]);
    const brackets = await post("/solve", `{"a":${"[".repeat(10 * MIB)}${"]".repeat(10 * MIB)}}`);
    expect(brackets).toMatchObject({ code: 400, json: { message: "line 1: JSON may be nested at most 100 deep" } });
    const objects = await post("/solve", `{"a":[${"{},".repeat((20 * MIB) / 3)}{}]}`);
    expect(["memory-limit", "time-limit"]).toContain(objects.json.status);
    const resident = Number(/^process_resident_memory_bytes (\d+)/m.exec((await request("/metrics")).text)![1]);
    expect(resident).toBeLessThan(400 * MIB);
  });

  it("of a large model is solved on a small heap, and one that cannot fit meets the memory limit", async () => {
    const { post } = await startServer(["--cores", "1"], { NODE_OPTIONS: "--max-old-space-size=64" });
    const model = (variables: number, rows: number) => {
      const names = Array.from({ length: variables }, (_, j) => `x${j}`);
      const constraints = Array.from({ length: rows }, (_, i) => ({
        name: `r${i}`,
        coefficients: names.slice(0, 500).map((name) => [name, 1]),
        lower: -1 - i,
      }));
      return JSON.stringify({
        format: "ritzlp-model",
        version: 1,
        variables: names.map((name) => ({ name })),
        constraints,
      });
    };
    expect((await post("/solve?solution=false", model(500, 2000))).json).toMatchObject({ status: "optimal" });
    expect(await post("/solve", model(1_500_000, 0))).toMatchObject({ code: 200, json: { status: "memory-limit" } });
    expect((await post("/solve", bakeryText())).json.status).toBe("optimal");
  });
});

describe.runIf(process.platform === "linux")("in a container", () => {
  it.each([
    [
      "2",
      {
        "/proc/self/cgroup": "0::/pod/app\n",
        "/sys/fs/cgroup/pod/cpu.max": "50000 100000\n",
        "/sys/fs/cgroup/pod/app/cpu.max": "max 100000\n",
        "/sys/fs/cgroup/pod/app/memory.max": `${528 * MIB}\n`,
      },
    ],
    [
      "1",
      {
        "/proc/self/cgroup": "4:memory:/docker/a\n3:cpu,cpuacct:/docker/a\n",
        "/sys/fs/cgroup/cpu/cpu.cfs_quota_us": "100000\n",
        "/sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
        "/sys/fs/cgroup/memory/memory.limit_in_bytes": `${528 * MIB}\n`,
      },
    ],
  ])("the default cores and memory follow control groups of version %s", async (version, files) => {
    // Making a real control group needs privileges, so the process reads these files in place of the machine's.
    const preload = join(folder, `cgroup${version}.cjs`);
    const fake = `(path, ...rest) => /cgroup($|\\/)/.test(path) ? (${JSON.stringify(files)}[path] ?? read("/absent")) : read(path, ...rest)`;
    writeFileSync(preload, `const fs = require("fs"), read = fs.readFileSync; fs.readFileSync = ${fake};`);
    const { post, request } = await startServer([], { NODE_OPTIONS: `--require ${preload}` });
    expect((await request("/metrics")).text).toContain("\nritzlp_cores 1\n");
    expect((await post("/solve?memoryLimit=301", bakeryText())).json.message).toContain("at most 300");
  });

  it("the command outlives the start of its watcher under ulimit -v", () => {
    const command = `ulimit -v 1500000 && exec "${process.execPath}" "${MAIN}" solve --json --quiet --time-limit 1.5 -`;
    const { stdout, status } = spawnSync("bash", ["-c", command], { input: endlessText(), encoding: "utf8" });
    expect([status, stdout]).toEqual([1, expect.stringContaining('"status":"time-limit"')]);
  });
});

it("a damaged bytecode cache only slows the command's start", () => {
  const copy = join(folder, "copy");
  for (const part of ["dist", "package.json"]) cpSync(join(BUILD, part), join(copy, part), { recursive: true });
  for (const part of ["node_modules", "build"]) symlinkSync(join(BUILD, part), join(copy, part));
  const path = join(copy, "dist/cli/program.cache");
  const cache = readFileSync(path);
  for (const share of [0.1, 0.3, 0.8]) {
    writeFileSync(
      path,
      Buffer.from(cache).fill(0x55, Math.floor(share * cache.length), Math.floor(share * cache.length) + 4096),
    );
    const args = [join(copy, "dist/cli/main.js"), "solve", "--json", "--quiet", join(ROOT, "examples/bakery.mps")];
    expect(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout).toContain('"status":"optimal"');
  }
});

it("a worker thread ends in the middle of a native call", async () => {
  // A factorization here is one call of about 1e12 operations. Processor time does not depend on the machine's load.
  const script = `
    const { parentPort, workerData } = require("node:worker_threads");
    const { parseModel, solve } = require(${JSON.stringify(join(BUILD, "dist"))});
    const onProgress = ({ stage }) => stage === "interior-point" && parentPort.postMessage(0);
    solve(parseModel(workerData), { method: "direct", presolve: false, threads: 1, onProgress });`;
  const worker = new Worker(script, { eval: true, workerData: generate("qap:20") });
  await once(worker, "message");
  const busy = async (milliseconds: number) => {
    const since = process.cpuUsage();
    while (process.cpuUsage(since).user < 1000 * milliseconds) await new Promise((resolve) => setTimeout(resolve, 20));
  };
  await busy(1200);
  const before = process.cpuUsage();
  await worker.terminate();
  expect(process.cpuUsage(before).user / 1e6).toBeLessThan(0.7);
});
