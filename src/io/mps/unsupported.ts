// The extensions of MPS that state what ritzlp does not solve, so that each is refused by its name.
import type { Line } from "./line.js";

const SOS = "SOS constraints";
const PIECEWISE = "piecewise-linear functions";

/** What each section holds. */
export const UNSUPPORTED_SECTIONS = new Map([
  ["SOS", SOS],
  ["SETS", SOS],
  ["QCMATRIX", "quadratic constraints"],
  ["CSECTION", "conic constraints"],
  ["INDICATORS", "indicator constraints"],
  ["LAZYCONS", "lazy constraints"],
  ["USERCUTS", "user cuts"],
  ["GENCONS", "General Constraints"],
  ["PWLOBJ", PIECEWISE],
  ["PWLNAM", PIECEWISE],
  ["PWLCON", PIECEWISE],
]);

/** The extension that an invalid data line belongs to, if any. */
export function extensionOf(line: Line, section: string): string | undefined {
  const fields = Array.from({ length: line.count }, (_, field) => line.word(field));
  const [type] = fields;
  if (fields.includes("'SOSORG'") || fields.includes("'SOSEND'")) return SOS;
  // Elsewhere S1 is as likely the name of a column or a set.
  const typed = section === "ROWS" || section === "BOUNDS";
  if (/^S[123]$/.test(type) && (typed || fields[1] === "SOS" || fields.includes("'MARKER'"))) return SOS;
  if (section === "BOUNDS" && type === "SC") return "semi-continuous columns (bound type SC)";
  if (section === "BOUNDS" && type === "SI") return "semi-integer columns (bound type SI)";
  if (section === "ROWS" && type === "N" && line.count > 3 && !Number.isNaN(line.value(2) + line.value(3))) {
    return "several objectives (rows of type N with a priority and a weight)";
  }
  return undefined;
}
