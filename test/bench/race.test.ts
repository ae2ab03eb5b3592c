import { tmpdir } from "node:os";
import { describe, expect, it } from "vitest";
import { generate } from "../../bench/generators/model-file.js";
import { measure } from "../../bench/race/measure.js";
import { markdownReport, ratioOf, YARDSTICKS } from "../../bench/race/report.js";
import { entriesOf, type Run } from "../../bench/race/results.js";
import { performanceRatios, profileSvg } from "../../bench/support/profile.js";
import { parseModel } from "../../src/index.js";
import { loadOracle } from "../support/oracle.js";

const ROLES = { ours: "ours", ipx: "yardstick", hipo: "yardstick", clp: "peer" } as const;

function run(contestant: keyof typeof ROLES, seconds: number, changes: Partial<Run> = {}): Run {
  const role = ROLES[contestant];
  return { model: "a", contestant, role, seconds, peakMiB: 50, status: "optimal", objective: 10, ...changes };
}

const ratio = (...runs: Run[]) => ratioOf(entriesOf(runs, "a"), "ours");

describe("the ratio", () => {
  it("divides the median time by the faster yardstick's", () => {
    const ours = [run("ours", 9), run("ours", 1), run("ours", 2)];
    expect(ratio(...ours, run("ipx", 8), run("hipo", 4), run("clp", 1))).toEqual({ value: 0.5, bound: false });
  });

  it("is also taken to the best of HiGHS's solvers, and of all peers", () => {
    const highs = [run("ipx", 8, { contestant: "HiGHS ipx" }), run("clp", 4, { contestant: "HiGHS simplex" })];
    const entries = entriesOf([run("ours", 2), ...highs, run("clp", 1)], "a");
    expect(Object.values(YARDSTICKS).map((counts) => ratioOf(entries, "ours", counts)?.value)).toEqual([0.25, 0.5, 2]);
  });

  it("counts a yardstick's unknown status only at the right objective", () => {
    const withIpx = (objective: number) =>
      ratio(run("ours", 1), run("ipx", 2, { status: "unknown", objective }), run("hipo", 4));
    expect(withIpx(10)?.value).toBe(0.5);
    expect(withIpx(11)?.value).toBe(0.25);
  });

  it("is a bound where no yardstick finished", () => {
    expect(ratio(run("ours", 1), run("ipx", 10, { status: "time-limit" }))).toEqual({ value: 0.1, bound: true });
  });

  it("is withheld where our answer differs, or a repeat failed", () => {
    expect(ratio(run("ours", 1, { objective: 10.01 }), run("ipx", 2))).toBeNull();
    expect(ratio(run("ours", 1), run("ours", 3, { status: "crashed" }), run("ipx", 2))).toBeNull();
  });

  it("stands beside the summed times of the models that all proved", () => {
    const [b, c] = [{ model: "b" }, { model: "c" }];
    const runs = [run("ours", 1), run("ipx", 8), run("ours", 2, b), run("ipx", 1, b)];
    runs.push(run("ours", 50, c), run("ipx", 50, { ...c, status: "unknown" }));
    expect(markdownReport({ machine: "", runs })).toMatch(
      /on the 2 that all proved[^]*ours .* 3\.0 \|\n.*ipx .* 9\.0 \|/,
    );
  });

  it("is averaged geometrically, beside the count of models solved", () => {
    const [b, c] = [{ model: "b" }, { model: "c" }];
    const runs = [run("ours", 1), run("ipx", 8), run("ours", 2, b), run("ipx", 1, b)];
    runs.push(run("ours", 1, { ...c, status: "inaccurate" }), run("ipx", 1, c));
    expect(markdownReport({ machine: "", runs })).toMatch(/ours +\| +2 of 3 \| +0.50 on 2 \| +2.00/);
  });
});

describe("measure", () => {
  it("returns a process's output", async () => {
    const { output, killed } = await measure([process.execPath, "-p", "`${6 * 7}`"], 60, tmpdir());
    expect([Number(output), killed]).toEqual([42, false]);
  });

  it("kills a process that runs too long", async () => {
    expect((await measure([process.execPath, "-e", "setTimeout(() => {}, 1e6)"], 0.3, tmpdir())).killed).toBe(true);
  });
});

it("profiles costs against the best of each problem", () => {
  const series = [
    { name: "a<b", costs: [1, 6, Infinity, Infinity] },
    { name: "c", costs: [2, 2, 5, Infinity] },
  ];
  expect(performanceRatios(series)).toEqual([
    [1, 3],
    [1, 1, 2],
  ]);
  expect(profileSvg("title", series)).toContain("a&lt;b");
});

describe("the generators", () => {
  it("give a QAP relaxation the size of Netlib's", () => {
    const { rows, columns, index } = parseModel(generate("qap:8")!).problem.matrix;
    expect([rows, columns, index.length]).toEqual([912, 1632, 7296]);
  });

  it.each(["flow:5,4", "qap:5"])("make %s solvable, and the same for the same seed", async (name) => {
    const oracle = await loadOracle();
    expect(oracle(parseModel(generate(name)!).problem).status).toBe("optimal");
    expect(generate(`${name},1`)).toBe(generate(name));
    expect(generate(`${name},2`)).not.toBe(generate(name));
  });

  it("name the expected form", () => {
    expect(() => generate("flow:5")).toThrow("flow:SIDE,COMMODITIES");
  });
});
