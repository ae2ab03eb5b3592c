import { geometricMean, markdownTable } from "../support/figures.js";
import { profileSvg } from "../support/profile.js";
import { distinct, entriesOf, type Entry, leastSeconds, type Results } from "./results.js";

/** A time over the faster yardstick's. It is a `bound` if a yardstick that was stopped might have been faster. */
export interface Ratio {
  readonly value: number;
  readonly bound: boolean;
}

export function ratioOf(entries: readonly Entry[], contestant: string): Ratio | null {
  const entry = entries.find((candidate) => candidate.contestant === contestant);
  const yardsticks = entries.filter(({ role }) => role === "yardstick");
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
  const ratios = table.map((entries) => ratioOf(entries, name)).filter((ratio) => ratio !== null);
  const solved = `${own.filter(({ verdict }) => verdict === "solved").length} of ${own.length}`;
  const common = solvedByAll(table).flatMap((entries) => entries.filter(({ contestant }) => contestant === name));
  const sum = common.reduce((total, { seconds }) => total + seconds, 0).toFixed(1);
  if (ratios.length === 0) return [name, solved, "", "", sum];
  const mean = { value: geometricMean(ratios.map(({ value }) => value)), bound: ratios.some(({ bound }) => bound) };
  const worst = ratios.reduce((a, b) => (b.value > a.value ? b : a));
  return [name, solved, `${ratioCell(mean)} on ${ratios.length}`, ratioCell(worst), sum];
}

export function markdownReport({ machine, runs }: Results): string {
  const names = distinct(runs, "contestant");
  const ours = distinct(
    runs.filter(({ role }) => role === "ours"),
    "contestant",
  );
  const table = distinct(runs, "model").map((model) => entriesOf(runs, model));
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
    `Seconds for the whole process, on ${machine}. A ratio is to the faster of HiGHS's ipx and hipo.`,
    markdownTable(
      ["model", ...names, ...ours.map((name) => (ours.length > 1 ? `ratio, ${name}` : "ratio"))],
      table.map((entries) => [...row(entries, timeCell), ...ours.map((name) => ratioCell(ratioOf(entries, name)))]),
    ),
    "Peak memory in MiB.",
    markdownTable(
      ["model", ...names],
      table.map((entries) => row(entries, memoryCell)),
    ),
    "Ratios over the models that each solved.",
    markdownTable(
      ["solver", "solved", "geometric mean", "worst", `seconds on the ${solvedByAll(table).length} that all proved`],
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
