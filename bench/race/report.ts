import { geometricMean, markdownTable } from "../support/figures.js";
import { profileSvg } from "../support/profile.js";
import { distinct, entriesOf, type Entry, leastSeconds, type Results } from "./results.js";

/** A time over the faster yardstick's. It is a `bound` if a yardstick that was stopped might have been faster. */
export interface Ratio {
  readonly value: number;
  readonly bound: boolean;
}

/** The peers that a ratio is taken to. */
export const YARDSTICKS = {
  "interior point": ({ role }: Entry): boolean => role === "yardstick",
  "best HiGHS": ({ contestant }: Entry): boolean => contestant.startsWith("HiGHS"),
  "best peer": ({ role }: Entry): boolean => role !== "ours",
};

type Yardstick = (entry: Entry) => boolean;

export function ratioOf(
  entries: readonly Entry[],
  contestant: string,
  counts: Yardstick = YARDSTICKS["interior point"],
): Ratio | null {
  const entry = entries.find((candidate) => candidate.contestant === contestant);
  const yardsticks = entries.filter(counts);
  const solved = leastSeconds(yardsticks, "solved");
  const least = Math.min(solved, leastSeconds(yardsticks, "unfinished"));
  if (entry?.verdict !== "solved" || least === Infinity) return null;
  return { value: entry.seconds / least, bound: least < solved };
}

export function timeCell({ verdict, seconds, status, objective }: Entry): string {
  const time = seconds.toFixed(seconds < 10 ? 2 : 1);
  if (verdict === "unfinished") return `> ${time}`;
  if (verdict === "failed") return status;
  if (verdict === "differs") return `${time} (differs: ${status} ${objective ?? ""})`;
  return status === "optimal" ? time : `${time} (${status})`;
}

function ratioCell(ratio: Ratio | null): string {
  return ratio ? `${ratio.bound ? "< " : ""}${ratio.value.toFixed(2)}` : "";
}

function memoryCell({ peakMiB, verdict }: Entry): string {
  return peakMiB === null ? "" : `${verdict === "unfinished" ? "≥ " : ""}${peakMiB.toFixed(0)}`;
}

function solvedByAll(table: readonly Entry[][]): Entry[][] {
  return table.filter((entries) =>
    entries.every(({ verdict, status }) => verdict === "solved" && status !== "unknown"),
  );
}

function summaryRow(name: string, table: readonly Entry[][]): string[] {
  const own = table.flat().filter(({ contestant }) => contestant === name);
  const solved = `${own.filter(({ verdict }) => verdict === "solved").length} of ${own.length}`;
  const common = solvedByAll(table).flatMap((entries) => entries.filter(({ contestant }) => contestant === name));
  const sum = common.reduce((total, { seconds }) => total + seconds, 0).toFixed(1);
  return [name, solved, ...Object.values(YARDSTICKS).flatMap((counts) => meanAndWorst(name, table, counts)), sum];
}

function meanAndWorst(name: string, table: readonly Entry[][], counts: Yardstick): string[] {
  const ratios = table.map((entries) => ratioOf(entries, name, counts)).filter((ratio) => ratio !== null);
  if (ratios.length === 0) return ["", ""];
  const mean = { value: geometricMean(ratios.map(({ value }) => value)), bound: ratios.some(({ bound }) => bound) };
  const worst = ratios.reduce((a, b) => (b.value > a.value ? b : a));
  return [`${ratioCell(mean)} on ${ratios.length}`, ratioCell(worst)];
}

export function markdownReport({ machine, runs }: Results): string {
  const names = distinct(runs, "contestant");
  const ours = distinct(
    runs.filter(({ role }) => role === "ours"),
    "contestant",
  );
  const table = distinct(runs, "model").map((model) => entriesOf(runs, model));
  const kinds = Object.keys(YARDSTICKS);
  const row = (entries: Entry[], cell: (entry: Entry) => string): string[] => [
    entries[0].model,
    ...names.map((name) =>
      entries
        .filter(({ contestant }) => contestant === name)
        .map(cell)
        .join(),
    ),
  ];
  return [
    `Seconds for the whole process, on ${machine}. The ratios are to the faster of HiGHS's ipx and hipo, to the best of its three solvers, and to the best of all peers.`,
    markdownTable(
      [
        "model",
        ...names,
        ...ours.flatMap((name) => kinds.map((kind) => (ours.length > 1 ? `${name} to ${kind}` : `to ${kind}`))),
      ],
      table.map((entries) => [
        ...row(entries, timeCell),
        ...ours.flatMap((name) => Object.values(YARDSTICKS).map((counts) => ratioCell(ratioOf(entries, name, counts)))),
      ]),
    ),
    "Peak memory in MiB.",
    markdownTable(
      ["model", ...names],
      table.map((entries) => row(entries, memoryCell)),
    ),
    "Ratios over the models that each solved.",
    markdownTable(
      [
        "solver",
        "solved",
        ...kinds.flatMap((kind) => [`geometric mean to ${kind}`, "worst"]),
        `seconds on the ${solvedByAll(table).length} that all proved`,
      ],
      names.map((name) => summaryRow(name, table)),
    ),
  ].join("\n\n");
}

export function profileOf({ runs }: Results): string {
  const table = distinct(runs, "model").map((model) => entriesOf(runs, model));
  const series = distinct(runs, "contestant").map((name) => ({
    name,
    costs: table.map((entries) =>
      leastSeconds(
        entries.filter(({ contestant }) => contestant === name),
        "solved",
      ),
    ),
  }));
  return profileSvg(`Share of ${table.length} models solved, by whole-process time`, series);
}
