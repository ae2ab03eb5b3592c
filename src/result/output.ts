import { writeAtomically } from "../io/host.js";
import type { OutputOptions } from "../run/options.js";
import { reportHtml } from "./report/page.js";
import type { Result } from "./result.js";
import { solutionFileCsv, solutionFileJson } from "./solution-file.js";

export function writeFiles(result: Result, { solutionFile, report }: OutputOptions): void {
  if (solutionFile) {
    writeAtomically(solutionFile, /\.csv$/i.test(solutionFile) ? solutionFileCsv(result) : [solutionFileJson(result)]);
  }
  if (report) writeAtomically(report, [reportHtml(result)]);
}
