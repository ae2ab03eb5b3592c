import { type Result, solutionJson } from "./result.js";
import { listingsOf } from "./solution-table.js";

const VERSION = 1;

export function solutionFileJson(result: Result): string {
  const file = { format: "ritzlp-solution", version: VERSION, ...result.data.summary, ...solutionJson(result) };
  return `${JSON.stringify(file)}\n`;
}

/** With a byte-order mark, without which spreadsheets do not read UTF-8. */
export function* solutionFileCsv(result: Result): Generator<string> {
  yield "\uFEFFkind,name,value,dual,basis,ray\r\n";
  yield `version,,${VERSION},,,\r\nstatus,${result.status},,,,\r\nobjective,,${result.objective ?? ""},,,\r\n`;
  for (const [names, ...others] of listingsOf(result)) {
    const kind = names.heading.toLowerCase();
    for (const [k, name] of (names.cells as readonly string[]).entries()) {
      yield `${kind},${textCell(name)},${others.map(({ cells }) => cells?.[k]).join(",")}\r\n`;
    }
  }
}

/** What a spreadsheet would take for a formula, a number, a date or a truth value. */
const NOT_TEXT = /^[^\p{L}_]|^(true|false)$|^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-\s./]*\d/iu;

function textCell(name: string): string {
  const text = NOT_TEXT.test(name) ? `'${name}` : name;
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
