// Measures the pool and the server, on loopback: npm run bench:serve -- --help
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { Command } from "commander";
import loadHighs from "highs";
import type * as Library from "../src/index.js";
import type * as Changes from "../src/model/change.js";
import { generate, GENERATED } from "./generators/model-file.js";
import { type Act, Client, closedLoop, isRight, openLoop, type Sample, type Tally } from "./serve/client.js";
import { describeMachine, markdownTable, quantile } from "./support/figures.js";
import { positive } from "./support/flags.js";

interface Flags {
  readonly seconds: number;
  readonly warmUp: number;
  readonly cores: number;
  readonly lines: number;
}

interface Contestant {
  readonly name: string;
  readonly act: Act;
  readonly lanes: number;
}

const built = createRequire(__filename);
const { formatModel, parseModel, Pool, solve } = built("../dist/index.js") as typeof Library;
const { changed } = built("../dist/model/change.js") as typeof Changes;

const DEFAULT_MODELS = ["flow:3,2", "flow:4,3", "flow:5,3", "flow:6,4", "qap:4", "qap:5"];
const LANES_PER_CORE = 4;
/** A batch goes through the variants several times. */
const VARIANTS = 100;
/** Keeps a batch of whole models within the input limit. */
const BATCH_BYTES = 2 ** 25;
const TURNS = 10;
const OVERLOAD_PERIODS = 10;
const PROBE_MILLISECONDS = 10;

function bodyOf(model: string): Buffer {
  const text = generate(model);
  if (text !== null) return Buffer.from(text);
  return model.endsWith(".gz") ? gunzipSync(readFileSync(model)) : readFileSync(model);
}

/** The right objectives come from the `highs` package. */
async function samplesOf(bodies: readonly Buffer[]): Promise<Sample[]> {
  const highs = await loadHighs();
  return bodies.map((body) =>
    highs.withModel({ format: "mps", data: body }, (model) => {
      model.options.set({ output_flag: false });
      model.run();
      return { body, objective: model.getObjectiveValue() };
    }),
  );
}

function print(header: string[], rows: string[][]): void {
  console.log(`On ${describeMachine()}.\n\n${markdownTable(header, rows)}`);
}

function percentiles(latencies: readonly number[]): string[] {
  return [0.5, 0.99].map((share) => (quantile(latencies, share) ?? NaN).toFixed(1));
}

function wrongCell({ wrong }: Tally): string {
  if (wrong > 0) process.exitCode = 1;
  return `${wrong}`;
}

type Rated = Tally & { rate: number };

/** The contestants take turns, so that a slow spell of the machine falls on all of them. */
async function warmRates(contestants: Contestant[], samples: Sample[], flags: Flags): Promise<Record<string, Rated>> {
  const runs: Record<string, Rated> = {};
  for (const { name, act, lanes } of contestants) {
    await closedLoop(act, samples, lanes, flags.warmUp);
    runs[name] = { latencies: [], refused: 0, wrong: 0, rate: 0 };
  }
  for (let turn = 0; turn < TURNS; turn++) {
    for (const { name, act, lanes } of contestants) {
      const { latencies, refused, wrong, rate } = await closedLoop(act, samples, lanes, flags.seconds / TURNS);
      const sum = runs[name];
      runs[name] = {
        latencies: sum.latencies.concat(latencies),
        refused: sum.refused + refused,
        wrong: sum.wrong + wrong,
        rate: sum.rate + rate / TURNS,
      };
    }
  }
  return runs;
}

/** The first run is the base of the ratios. */
function printRates(runs: Record<string, Rated>): void {
  const base = Object.values(runs)[0].rate;
  print(
    ["", "solves a second", "ratio", "p50 ms", "p99 ms", "wrong"],
    Object.entries(runs).map(([name, run]) => [
      name,
      run.rate.toFixed(0),
      (run.rate / base).toFixed(2),
      ...percentiles(run.latencies),
      wrongCell(run),
    ]),
  );
}

async function pool(names: string[], flags: Flags): Promise<void> {
  const samples = await samplesOf(names.map(bodyOf));
  const models = new Map(samples.map((sample) => [sample, parseModel(sample.body)]));
  const acting =
    (solver: (model: Library.Model) => Library.Result | Promise<Library.Result>): Act =>
    async (sample, tally) => {
      const began = performance.now();
      const { status, objective } = await solver(models.get(sample)!);
      if (status === "optimal" && isRight(objective, sample)) tally.latencies.push(performance.now() - began);
      else tally.wrong++;
    };
  const threads = new Pool({ cores: flags.cores });
  const lanes = LANES_PER_CORE * flags.cores;
  const contestants = [
    { name: "solve, one thread", act: acting((model) => solve(model, { threads: 1 })), lanes: 1 },
    { name: `Pool, ${lanes} callers`, act: acting((model) => threads.solve(model, { threads: 1 })), lanes },
  ];
  printRates(await warmRates(contestants, samples, flags));
}

async function http(names: string[], flags: Flags): Promise<void> {
  const samples = await samplesOf(names.map(bodyOf));
  const lanes = LANES_PER_CORE * flags.cores;
  const over = (name: string, client: Client): Contestant => ({
    name: `${name}, ${lanes} connections`,
    act: client.solve.bind(client),
    lanes,
  });
  await Client.using(flags.cores, join(__dirname, "serve", "highs-thread.cjs"), (peer) =>
    Client.using(flags.cores, null, async (ours) =>
      printRates(await warmRates([over("highs (npm)", peer), over("ritzlp", ours)], samples, flags)),
    ),
  );
}

/** Changes one cost and one bound of a row, each by a few percent. */
function changesOf(model: Library.Model, count: number): Library.Change[] {
  const { cost, rowLower, rowUpper, columnNames, rowNames } = model.toArrays();
  const priced = columnNames.flatMap((name, j) => (cost[j] === 0 ? [] : [{ name, j }]));
  const capped = rowNames.flatMap((name, i) =>
    rowLower[i] < rowUpper[i] && rowUpper[i] > 0 && rowUpper[i] < Infinity ? [{ name, i }] : [],
  );
  return Array.from({ length: count }, (_, k) => {
    const [column, row] = [priced[(7 * k) % priced.length], capped[(5 * k) % capped.length]];
    const factor = 1 + (1 + (k % 10)) / 100;
    return {
      variables: column && { [column.name]: { cost: factor * cost[column.j] } },
      constraints: row && { [row.name]: { upper: factor * rowUpper[row.i] } },
    };
  });
}

async function batch([name]: string[], flags: Flags): Promise<void> {
  const body = bodyOf(name);
  const model = parseModel(body);
  const changes = changesOf(model, VARIANTS);
  const variants = changes.map((change) => Buffer.from(formatModel(changed(model, change), "mps")));
  const samples = await samplesOf(variants);
  const repeated = <T>(items: T[], length: number): T[] => Array.from({ length }, (_, k) => items[k % items.length]);
  const lineOf = (text: Buffer): string => JSON.stringify(text.toString());
  const wholeLines = Math.min(flags.lines, Math.floor(BATCH_BYTES / lineOf(variants[0]).length));
  const bodies = [
    { path: "/batch", count: wholeLines, lines: repeated(variants, wholeLines).map(lineOf) },
    {
      path: "/batch?changes",
      count: flags.lines,
      lines: [lineOf(body), ...repeated(changes, flags.lines).map((change) => JSON.stringify(change))],
    },
  ];
  await Client.using(flags.cores, null, async (client) => {
    const lanes = LANES_PER_CORE * flags.cores;
    const batches = bodies.map(({ path, count, lines }): Contestant => {
      const bytes = Buffer.from(lines.join("\n"));
      return {
        name: `${path}, ${count} lines`,
        act: (_, tally) => client.batch(path, bytes, repeated(samples, count), tally),
        lanes: 2,
      };
    });
    const single = { name: `/solve, ${lanes} connections`, act: client.solve.bind(client), lanes };
    printRates(await warmRates([single, ...batches], samples, flags));
  });
}

async function health(names: string[], { cores }: Flags): Promise<void> {
  const rows: string[][] = [];
  await Client.using(cores, null, async (client) => {
    await client.send("/healthz");
    for (const name of names) {
      let done = false;
      const solved = client.send("/solve", bodyOf(name)).finally(() => (done = true));
      const probes: number[] = [];
      do {
        const { code, milliseconds } = await client.send("/healthz");
        probes.push(code === 200 ? milliseconds : Infinity);
        await sleep(PROBE_MILLISECONDS);
      } while (!done);
      const { text, milliseconds } = await solved;
      const { status } = JSON.parse(text) as { status: string };
      rows.push([
        name,
        status,
        (milliseconds / 1000).toFixed(1),
        `${probes.length}`,
        ...percentiles(probes),
        quantile(probes, 1).toFixed(1),
      ]);
    }
  });
  print(["model", "status", "seconds", "probes", "p50 ms", "p99 ms", "worst ms"], rows);
}

async function overload(names: string[], flags: Flags): Promise<void> {
  const samples = await samplesOf(names.map(bodyOf));
  await Client.using(flags.cores, null, async (client) => {
    const act = client.solve.bind(client);
    const warmUp = (): Promise<Rated> => closedLoop(act, samples, LANES_PER_CORE * flags.cores, flags.warmUp);
    let { rate } = await warmUp().then(warmUp);
    const seconds = flags.seconds / OVERLOAD_PERIODS;
    const rows = [];
    for (let period = 1; period <= OVERLOAD_PERIODS; period++) {
      const tally = await openLoop(act, samples, 2 * rate, seconds);
      // The capacity is the best rate so far, since it grows as the code is compiled.
      rate = Math.max(rate, tally.latencies.length / seconds);
      const counts = [`${tally.latencies.length}`, `${tally.refused}`, wrongCell(tally)];
      rows.push([(period * seconds).toFixed(0), ...counts, (await client.residentMiB()).toFixed(0)]);
    }
    print(["until second", "right", "429", "anything else", "resident MiB"], rows);
  });
}

const program = new Command("npm run bench:serve --").description(
  "Measures the pool and the server, as built in dist/.",
);
for (const [action, description] of [
  [pool, "the pool's rate beside that of solve on one thread"],
  [http, "the server's rate beside that of the same server around the highs package"],
  [batch, "variants of the first model: posted one by one, as a batch, and as a batch of changes"],
  [health, "the time of /healthz while each model is uploaded and solved"],
  [overload, "answers and memory at twice the server's capacity"],
] as const) {
  program
    .command(action.name)
    .description(description)
    .argument("[models...]", `MPS files, or ${GENERATED}`, DEFAULT_MODELS)
    .option("--seconds <seconds>", "of each measurement", positive, 20)
    .option("--warm-up <seconds>", "before each measurement", positive, 15)
    .option("--cores <count>", "for the solves", positive, availableParallelism())
    .option("--lines <count>", "of a batch", positive, 1000)
    .action(action);
}
program.parseAsync().catch((error: Error) => program.error(error.message, { exitCode: 2 }));
