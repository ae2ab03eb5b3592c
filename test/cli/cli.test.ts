import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { formatModel, Model } from "../../src/index.js";
import { bakery, ROOT, scratchFolder } from "../support/models.js";
import { Random } from "../support/random.js";

const MAIN = join(ROOT, "dist", "cli", "main.js");
const folder = scratchFolder();

/** Market split, which no branch and bound finishes, though its slacks give it a point at once. */
function endless() {
  const random = new Random(1);
  const model = new Model();
  for (let j = 0; j < 70; j++) model.addVariable(`x${j}`, { integer: true, upper: 1 });
  for (let i = 0; i < 8; i++) {
    model.addConstraint(`r${i}`, Array.from({ length: 70 }, () => random.integer(0, 99)).entries(), { equal: 1733 });
    for (const sign of [1, -1]) model.addVariable(`slack${i}_${sign + 1}`, { cost: 1, coefficients: [[i, sign]] });
  }
  return model;
}

writeFileSync(join(folder, "good.lp"), formatModel(bakery(), "lp"));
writeFileSync(join(folder, "bad.mps"), "ROWS\n N z\nCOLUMNS\n x sugar 1\nENDATA\n");
writeFileSync(join(folder, "endless.mps"), formatModel(endless(), "mps"));

function ritzlp(words: string, input?: Uint8Array) {
  return spawnSync(process.execPath, [MAIN, ...words.split(" ")], {
    cwd: folder,
    encoding: "utf8",
    input,
    timeout: 60_000,
  });
}

const records = (output: string) =>
  output
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

describe("solve", () => {
  test("prints a summary, and logs plainly to standard error", () => {
    const { status, stdout, stderr } = ritzlp("solve good.lp --method direct --crossover --solution");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^Status +optimal\nObjective +101\n/m);
    expect(stdout).toMatch(/^bread +13 /m);
    expect(stderr).toContain("primal objective");
    expect(stdout + stderr).not.toContain("\x1b");
    expect(ritzlp("solve good.lp --quiet").stderr).toBe("");
  });

  test("goes on after a bad file, with a line of JSON for each", () => {
    const { status, stdout } = ritzlp(
      "solve --json bad.mps absent.mps - good.lp",
      gzipSync(formatModel(bakery(), "json")),
    );
    const lines = records(stdout);
    expect(status).toBe(2);
    expect(lines).toMatchObject([
      { file: "bad.mps", status: "error", message: expect.stringContaining('line 4: unknown row "sugar"') },
      { file: "absent.mps", status: "error" },
      { file: "-", status: "optimal" },
      { file: "good.lp", status: "optimal", objective: expect.closeTo(101, 4) },
    ]);
    expect(Object.keys(lines[0])).toEqual(Object.keys(lines[3]));
  });

  test.each([
    ["endless.mps --time-limit 0.3", "time-limit"],
    ["good.lp --memory-limit 10", "memory-limit"],
  ])("%s exits with 1", (words, expected) => {
    const { status, stdout } = ritzlp(`solve --json ${words}`);
    expect([status, records(stdout)[0].status]).toEqual([1, expected]);
  });

  test("output larger than a pipe holds arrives whole before the process ends", async () => {
    const columns = Array.from({ length: 30_000 }, (_, j) => ` x${j} cost 1`);
    writeFileSync(join(folder, "wide.mps"), ["NAME", "ROWS", " N cost", "COLUMNS", ...columns, "ENDATA"].join("\n"));
    const child = spawn(process.execPath, [MAIN, "solve", "wide.mps", "--json", "--solution", "--quiet"], {
      cwd: folder,
    });
    expect(JSON.parse(await text(child.stdout)).columnNames).toHaveLength(30_000);
  });

  test("writes the report and the solution file", () => {
    expect(ritzlp("solve good.lp --report run.html --solution-file plan.json").status).toBe(0);
    expect(readFileSync(join(folder, "run.html"), "utf8")).toContain("uPlot");
    expect(JSON.parse(readFileSync(join(folder, "plan.json"), "utf8")).columnNames).toEqual(["bread", "cake"]);
  });

  /** Presses Ctrl-C once `ready` resolves, and returns the results. */
  async function interrupted(file: string, ready: (child: ChildProcessWithoutNullStreams) => Promise<unknown>) {
    const options = { cwd: folder, timeout: 60_000, killSignal: "SIGKILL" } as const;
    const child = spawn(process.execPath, [MAIN, "solve", "--json", file, "good.lp"], options);
    const [output, exit] = [text(child.stdout), once(child, "exit")];
    await ready(child);
    child.kill("SIGINT");
    expect(await exit).toEqual([1, null]);
    return records(await output);
  }

  test("Ctrl-C stops a solve with the best point", async () => {
    let log = "";
    const results = await interrupted(
      "endless.mps",
      ({ stderr }) =>
        new Promise<void>((resolve) => stderr.on("data", (piece) => /nodes, best/.test((log += piece)) && resolve())),
    );
    expect(results).toMatchObject([{ status: "cancelled", objective: expect.any(Number) }, { status: "cancelled" }]);
  });

  test("Ctrl-C stops the wait for input", async () => {
    // More than a pipe holds, so the write ends only once the command reads.
    const results = await interrupted(
      "-",
      ({ stdin }) => new Promise((resolve) => stdin.write("* note\n".repeat(200_000), resolve)),
    );
    expect(results).toMatchObject([{ status: "cancelled", objective: null }, { status: "cancelled" }]);
  });

  test.skipIf(process.platform !== "linux" || !existsSync("/usr/bin/script"))(
    "on a terminal it draws progress, in colour unless NO_COLOR is set",
    () => {
      const onTerminal = (NO_COLOR: string) => {
        const command = `"${process.execPath}" "${MAIN}" solve endless.mps --time-limit 0.5`;
        const env = { ...process.env, TERM: "xterm", NO_COLOR };
        return spawnSync("script", ["-qc", command, "/dev/null"], { cwd: folder, encoding: "utf8", env }).stdout;
      };
      expect(onTerminal("")).toContain("\x1b[33mtime-limit");
      const uncoloured = onTerminal("1");
      expect(uncoloured).toMatch(/\d s {2}Branch and bound/);
      expect(uncoloured).not.toContain("\x1b[3");
    },
  );
});

test.each([
  ["solve good.lp --time-limt 5", "Did you mean --time-limit?"],
  ["solve good.lp --method hybird", 'did you mean "hybrid"?'],
  ["solve good.lp --threads two", "an integer from 0 to 1024"],
  ["solve good.lp --gamma -0.5", "must not be -alpha * beta"],
  ["solve good.lp good.lp --report run.html", "takes one model"],
  ["solve good.lp --report absent/run.html", "cannot write"],
  ["solve good.json --solution-file good.json", "would replace the model"],
  ["solve", "missing required argument"],
  ["slove good.lp", "Did you mean solve?"],
  ["convert good.lp -", "add --to"],
  ["convert bad.mps out.lp", "bad.mps: line 4"],
  ["info bad.mps", "bad.mps: line 4"],
])("%s exits with 2", (words, message) => {
  expect(ritzlp(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("convert goes through every format", () => {
  expect(ritzlp("convert good.lp good.mps.gz").status).toBe(0);
  expect(ritzlp("convert good.mps.gz good.json").status).toBe(0);
  expect(ritzlp("convert good.json - --to lp").stdout).toBe(formatModel(bakery(), "lp"));
});

test("a model of yalps is read", () => {
  const model = {
    direction: "maximize",
    objective: "gain",
    constraints: { room: { max: 6 } },
    variables: { x: { gain: 5, room: 2 } },
  };
  expect(records(ritzlp("solve --json -", Buffer.from(JSON.stringify(model))).stdout)[0].objective).toBeCloseTo(15, 5);
});

test("info gives sizes, ranges and warnings", () => {
  const [info] = records(ritzlp("info --json -", Buffer.from("min x + y\nst\n 1e-9 x + 1e3 z >= 2\nend")).stdout);
  expect(info).toMatchObject({ rows: 1, columns: 3, nonzeros: 2, ranges: { matrix: [1e-9, 1e3], bounds: null } });
  expect(info.warnings).toEqual(["1 column in no row", expect.stringContaining("a factor of 1e+12")]);
  expect(ritzlp("info good.lp").stdout).toMatch(/^Columns +2 \(1 bounded below, 1 boxed\)$/m);
});

test("--version and --help", () => {
  expect(ritzlp("--version")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^ritzlp \d+\.\d+\.\d+ \(\w+ engine/),
  });
  expect(ritzlp("solve --help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--switch-rule") });
});
