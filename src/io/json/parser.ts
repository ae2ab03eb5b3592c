import type { ModelOptions } from "../../model/arrays.js";
import { InputError, printable, show, TooLargeError } from "../../model/input-error.js";
import type { ModelData } from "../../model/model-data.js";
import { type Coefficients, Model } from "../../model/model.js";
import { decodeText, decodeUtf8 } from "../../model/names.js";
import { checkFields, checkObject } from "../../model/validate.js";
import { MIB } from "../../run/options.js";
import { NOT_UTF8, type Parser, WholeText } from "../parser.js";
import { repeatedKey } from "./repeated-key.js";
import { FORMAT, VERSION } from "./version.js";

const FIELDS = ["format", "version", "name", "sense", "offset", "variables", "constraints", "quadratic"];

/** The text must fit in one string. */
const MOST_MIB = 500;

/** The memory that a byte of JSON takes as text, as objects and as a model. */
const EXPANSION = 12;

const POLL_EVERY = 4096;

/** Makes a model from JSON in another program's format, or returns null if it is not in one. */
export type ForeignJson = (json: Record<string, unknown>) => Model | null;

export class JsonParser implements Parser {
  private readonly text = new WholeText();

  constructor(
    private readonly poll: () => void,
    private readonly foreign?: ForeignJson,
  ) {}

  get bytes(): number {
    return EXPANSION * this.text.length;
  }

  write(piece: Uint8Array): void {
    this.text.write(piece);
    if (this.text.length > MOST_MIB * MIB) throw new TooLargeError(`a JSON model may have at most ${MOST_MIB} MiB`);
  }

  end(): ModelData {
    const bytes = this.text.take();
    const utf8 = decodeUtf8(bytes);
    const text = utf8 ?? decodeText(bytes);
    const json = parseJson(text);
    checkObject(json, () => "a JSON model");
    const foreign = json.format === undefined ? this.foreign?.(json) : null;
    const doubts = utf8 === null ? [NOT_UTF8] : [];
    const repeated = repeatedKey(text, this.poll);
    if (repeated) {
      const fault = `line ${lineAt(text, repeated.position)}: the key ${show(repeated.key)} is repeated`;
      // Another program's file means what it means to that program.
      if (!foreign) throw new InputError(fault);
      doubts.push(`${fault}; its last value holds`);
    }
    const data = (foreign ?? modelFromJson(json, this.poll)).toData();
    return { ...data, warnings: [...data.warnings, ...doubts] };
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const line = lineAt(text, faultPosition(text, message));
    throw new InputError(`line ${line}: not valid JSON: ${printable(message.replace(/\s+/g, " "))}`);
  }
}

function lineAt(text: string, position: number): number {
  return text.slice(0, position).split("\n").length;
}

/** V8 gives either the position or the text around it; with neither, the input ended too soon. */
function faultPosition(text: string, message: string): number {
  const position = /at position (\d+)/.exec(message)?.[1];
  if (position !== undefined) return Number(position);
  const [, token, cut, excerpt] = /^Unexpected token '(.+?)', (\.{3})?"(.*)"/s.exec(message) ?? [];
  return excerpt ? text.indexOf(excerpt) + (cut ? 10 : excerpt.indexOf(token)) : text.length;
}

function modelFromJson(json: Record<string, unknown>, poll: () => void): Model {
  const { format, version, name, sense, offset } = json;
  if (format !== FORMAT) throw new InputError(`a JSON model must have "format": "${FORMAT}", not ${show(format)}`);
  if (version !== VERSION)
    throw new InputError(`this release reads JSON models of "version": ${VERSION}, not ${show(version)}`);
  checkFields(json, FIELDS, () => "the JSON model");
  const model = new Model({ name, sense: inLowerCase(sense), offset } as ModelOptions);
  const each = (field: string, add: (item: unknown) => void): void => {
    const items = json[field] ?? [];
    if (!Array.isArray(items)) throw new InputError(`${field} must be an array, not ${show(items)}`);
    items.forEach((item, k) => {
      if (k % POLL_EVERY === 0) poll();
      try {
        add(item);
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${field}[${k}]: ${error.message}`) : error;
      }
    });
  };
  each("variables", (item) => {
    const { name, ...options } = withInfinities(item);
    model.addVariable(name as string, options);
  });
  each("constraints", (item) => {
    const { name, coefficients, ...bounds } = withInfinities(item);
    model.addConstraint(name as string, coefficients as Coefficients, bounds);
  });
  each("quadratic", (item) => {
    if (!Array.isArray(item) || item.length !== 3) throw new InputError("expected two variables and a coefficient");
    model.addQuadraticTerm(...(item as [string, string, number]));
  });
  return model;
}

/** Anything but a sense stays as it is, for the error to quote. */
function inLowerCase(sense: unknown): unknown {
  return typeof sense === "string" && /^(min|max)imize$/i.test(sense) ? sense.toLowerCase() : sense;
}

/** JSON has no infinity, and `JSON.stringify` writes null for one. */
function withInfinities(item: unknown): Record<string, unknown> {
  checkObject(item, () => "the entry");
  return { ...item, ...(item.lower === null && { lower: -Infinity }), ...(item.upper === null && { upper: Infinity }) };
}
