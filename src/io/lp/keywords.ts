import type { Scanner } from "./scanner.js";

export type Section =
  | "minimize"
  | "maximize"
  | "constraints"
  | "bounds"
  | "generals"
  | "binaries"
  | "semi"
  | "general constraints"
  | "unsupported"
  | "end";

const SPELLINGS: Record<Section, string> = {
  minimize: "min minimize minimise minimum",
  maximize: "max maximize maximise maximum",
  constraints: "st s.t. st. subject such",
  bounds: "bound bounds",
  generals: "gen general generals int integer integers",
  binaries: "bin binary binaries",
  semi: "semi semis",
  "general constraints": "gencons g.c.",
  unsupported: "sos sos1 sos2 pwl pwlobj lazy user",
  end: "end",
};

/** The section that a word opens. */
export const KEYWORDS = new Map(
  Object.entries(SPELLINGS).flatMap(([section, words]) => words.split(" ").map((word) => [word, section as Section])),
);

/** Keywords that are none without their second word. */
const SECOND_WORDS = new Map([
  ["subject", "to"],
  ["such", "that"],
  ["lazy", "constraints"],
  ["user", "cuts"],
]);

/** The section that the scanner's token opens, if it is not meant as a name. */
export function keywordAt(input: Scanner): Section | undefined {
  const word = input.word();
  const section = KEYWORDS.get(word);
  if (section === "generals" && isPhrase(input)) return "general constraints";
  return section && SECOND_WORDS.has(word) && !isPhrase(input) ? undefined : section;
}

/** Whether the token starts a keyword of several tokens. */
export function isPhrase(input: Scanner): boolean {
  const { next } = input;
  const word = input.word();
  if (word === "semi") return input.startsWith(/^semi-(cont|int)/i);
  if (next.kind !== "name") return false;
  if (word === "general") return !next.firstOnLine && /^constr(aints?|s)$/i.test(input.text(next));
  return SECOND_WORDS.has(word) && SECOND_WORDS.get(word) === input.text(next).toLowerCase();
}
