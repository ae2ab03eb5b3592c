import type { ModelOptions } from "../../model/arrays.js";
import { withInfinities } from "../../model/change.js";
import { InputError, show, TooLargeError } from "../../model/input-error.js";
import type { ModelData } from "../../model/model-data.js";
import { type Coefficients, Model } from "../../model/model.js";
import { checkFields, checkObject } from "../../model/validate.js";
import { MIB } from "../../run/options.js";
import { NOT_UTF8, type Parser, WholeText } from "../parser.js";
import { JsonDocument, LongArray } from "./document.js";
import { Outline } from "./outline.js";
import { watchingHeap } from "./parse.js";
import { FORMAT, VERSION } from "./version.js";

const FIELDS = ["format", "version", "name", "sense", "offset", "variables", "constraints", "quadratic"];

/** Any part of the text must fit in one string. */
const MOST_MIB = 500;

const POLL_EVERY = 4096;

/** Makes a model from JSON in another program's format, or returns null if it is not in one. */
export type ForeignJson = (json: Record<string, unknown>) => Model | null;

export class JsonParser implements Parser {
  private readonly text = new WholeText();
  private readonly outline = new Outline();

  constructor(
    private readonly poll: () => void,
    private readonly foreign?: ForeignJson,
  ) {}

  get bytes(): number {
    return this.outline.bytes;
  }

  write(piece: Uint8Array): void {
    this.outline.write(piece);
    this.text.write(piece);
    if (this.outline.length > MOST_MIB * MIB) throw new TooLargeError(`a JSON model may have at most ${MOST_MIB} MiB`);
  }

  end(): ModelData {
    const poll = watchingHeap(this.outline.length, this.poll);
    const document = new JsonDocument(this.text.take(), poll);
    const json = document.root();
    checkObject(json, () => "a JSON model");
    const foreign = json.format === undefined ? this.foreign?.(withWholeArrays(json)) : null;
    const doubts = document.isUtf8 ? [] : [NOT_UTF8];
    const refuseRepetition = (): void => {
      if (document.repetition) throw new InputError(document.repetition);
    };
    // Another program's file means what it means to that program.
    if (!foreign) refuseRepetition();
    else if (document.repetition) doubts.push(`${document.repetition}; its last value holds`);
    const data = (foreign ?? modelFromJson(json, poll, refuseRepetition)).toData();
    return { ...data, warnings: [...data.warnings, ...doubts] };
  }
}

function withWholeArrays(json: Record<string, unknown>): Record<string, unknown> {
  const whole = (field: unknown): unknown => (field instanceof LongArray ? [...field.entries()] : field);
  return Object.fromEntries(Object.entries(json).map(([key, field]) => [key, whole(field)]));
}

function modelFromJson(json: Record<string, unknown>, poll: () => void, checkEntry: () => void): Model {
  const { format, version, name, sense, offset } = json;
  if (format !== FORMAT) throw new InputError(`a JSON model must have "format": "${FORMAT}", not ${show(format)}`);
  if (version !== VERSION)
    throw new InputError(`this release reads JSON models of "version": ${VERSION}, not ${show(version)}`);
  checkFields(json, FIELDS, () => "the JSON model");
  const model = new Model({ name, sense: inLowerCase(sense), offset } as ModelOptions);
  const each = (field: string, add: (item: unknown) => void): void => {
    const items = json[field] ?? [];
    if (!Array.isArray(items) && !(items instanceof LongArray)) {
      throw new InputError(`${field} must be an array, not ${show(items)}`);
    }
    let k = -1;
    for (const item of items instanceof LongArray ? items.entries() : (items as unknown[])) {
      if (++k % POLL_EVERY === 0) poll();
      checkEntry();
      try {
        add(item);
      } catch (error) {
        throw error instanceof InputError ? new InputError(`${field}[${k}]: ${error.message}`) : error;
      }
    }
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
