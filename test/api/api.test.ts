// The public interface, as recorded in the text files beside this one. A line that goes or changes breaks some user.
// To record an addition: `npm run build && npx vitest run test/api --update`.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fastify } from "fastify";
import { expect, onTestFinished, test, vi } from "vitest";
import { POOL_OPTIONS } from "../../src/pool/options.js";
import { type OptionTable, OUTPUT_OPTIONS, READ_OPTIONS, SOLVER_OPTIONS } from "../../src/run/options.js";
import { ritzlp } from "../../src/server/index.js";
import { SERVER_OPTIONS, WORKER_OPTIONS } from "../../src/server/options.js";
import { QUERY_OPTIONS } from "../../src/server/query.js";
import { ROOT } from "../support/models.js";
import { bakeryText, MAIN } from "../support/serving.js";
import { declarationsOf } from "./declarations.js";

// The routes of jobs are listed without a Redis.
vi.mock("../../src/server/jobs/queue.js", () => ({
  JobQueue: class {
    connection = { health: "connected" };
    waiting = async () => 0;
    find = async (id: string) => ({ id, state: "waiting", attempts: 0, progress: null, result: null, failure: null });
    close = async () => undefined;
  },
}));

const ENTRY_POINTS = {
  ".": "ritzlp",
  "./yalps": "yalps",
  "./javascript-lp-solver": "javascript-lp-solver",
  "./server": "server",
};
const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

const node = (args: string[], input = "") =>
  spawnSync(process.execPath, args, { cwd: ROOT, input, encoding: "utf8" }).stdout;
const section = (heading: string, lines: string[]) => `# ${heading}\n${lines.map((line) => `${line}\n`).join("")}`;
const recorded = (name: string, sections: string[]) => expect(sections.join("\n")).toMatchFileSnapshot(`${name}.txt`);

/** A line for each field of a JSON value, with its type. An array stands for its first entry. */
function fieldsOf(value: unknown, path = ""): string[] {
  if (Array.isArray(value)) return value.length > 0 ? fieldsOf(value[0], `${path}[]`) : [`${path}[]`];
  if (value === null || typeof value !== "object") return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value)
    .flatMap(([key, field]) => fieldsOf(field, path ? `${path}.${key}` : key))
    .sort();
}

test("the package has these entry points and this command", () => {
  const deep = ["./javascript-lp-solver/src/solver", "./javascript-lp-solver/src/solver.js"];
  expect(Object.keys(manifest.exports).sort()).toEqual(
    [...Object.keys(ENTRY_POINTS), ...deep, "./package.json"].sort(),
  );
  expect(Object.keys(manifest.bin)).toEqual(["ritzlp"]);
});

test.each(Object.entries(ENTRY_POINTS))("the exports and types of %s", async (path, name) => {
  const specifier = JSON.stringify(`ritzlp${path.slice(1)}`);
  const script = `import(${specifier}).then((all) => console.log(JSON.stringify([require(${specifier}), all].map(Object.keys))))`;
  const [required, imported]: string[][] = JSON.parse(node(["-e", script]));
  expect(imported).toEqual(expect.arrayContaining(required));
  await recorded(`entry-${name}`, [
    section("At run time", required.sort()),
    declarationsOf(join(ROOT, manifest.exports[path].types)),
  ]);
});

test("the options' values and defaults", async () => {
  const tables: Record<string, OptionTable> = {
    Solving: SOLVER_OPTIONS,
    Output: OUTPUT_OPTIONS,
    Reading: READ_OPTIONS,
    Pool: POOL_OPTIONS,
    Server: SERVER_OPTIONS,
    Worker: WORKER_OPTIONS,
  };
  const lines = (table: OptionTable) =>
    Object.entries(table).map(([name, option]) => `${name} = ${option.default}: ${option.range}`);
  await recorded(
    "options",
    Object.entries(tables).map(([heading, table]) => section(heading, lines(table).sort())),
  );
});

test("the commands and their flags", async () => {
  const commands = node([MAIN, "--help"])
    .split("Commands:")[1]
    .match(/(?<=^ {2})(?!help)[a-z]+/gm)!;
  const sections = [[], ...commands.sort().map((command) => [command])].map((command) => {
    const help = node([MAIN, ...command, "--help"]);
    return section(/^Usage: (.*)/.exec(help)![1], help.match(/(?<=^ {2})-\S+( \S+)*/gm)!.sort());
  });
  await recorded("commands", sections);
});

test("the fields of the command's JSON", async () => {
  const outputs = [
    ["solve --json --solution --method direct --no-presolve --crossover -", bakeryText()],
    ["solve --json -", "not a model"],
    ["info --json -", bakeryText()],
    ["info --json -", "not a model"],
  ];
  const sections = outputs.map(([command, input]) => {
    const json = JSON.parse(node([MAIN, ...command.split(" ")], input));
    return section(`${command}${json.status === "error" ? " (bad input)" : ""}`, fieldsOf(json));
  });
  await recorded("json", sections);
});

test("the routes, their answers and the metrics", async () => {
  const app = fastify();
  onTestFinished(() => app.close());
  const routes: string[] = [];
  app.addHook("onRoute", ({ method, url }) => void (method !== "HEAD" && routes.push(`${method} ${url}`)));
  await app.register(ritzlp, { redis: "redis://mocked" });
  const get = (url: string) => app.inject({ url });

  const paths: Record<string, Record<string, { operationId?: string; responses: object }>> = (
    await get("/openapi.json")
  ).json().paths;
  const operations = Object.values(paths)
    .flatMap(Object.values)
    .filter(({ operationId }) => operationId);
  await recorded("http", [
    section("Routes", routes.sort()),
    section(
      "Operations and their codes",
      operations.map(({ operationId, responses }) => `${operationId}: ${Object.keys(responses).join(" ")}`).sort(),
    ),
    section("Query", Object.keys(QUERY_OPTIONS).sort()),
    section("Health", fieldsOf((await get("/healthz")).json())),
    section("A job", fieldsOf((await get(`/jobs/${crypto.randomUUID()}`)).json())),
    section("A refusal", fieldsOf((await get("/jobs/none")).json())),
    section("Metrics", (await get("/metrics")).body.match(/(?<=^# TYPE ).*/gm)!.sort()),
  ]);
});
