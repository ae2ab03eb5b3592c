import { InputError, show } from "../model/input-error.js";
import { Model } from "../model/model.js";
import { checkFields } from "../model/validate.js";
import { writeAtomically } from "./host.js";
import { jsonText } from "./json/writer.js";
import { lpText } from "./lp/writer.js";
import { mpsText } from "./mps/writer.js";
import type { Format } from "./parser.js";

export interface WriteOptions {
  /** @defaultValue that of the path's ending: `.mps`, `.qps`, `.lp` or `.json` */
  readonly format?: Format;
}

const WRITERS = { mps: mpsText, lp: lpText, json: jsonText };

/** The text of a model's file. `parseModel` gives the very same model back. */
export function formatModel(model: Model, format: Format): string {
  return [...textOf(model, format)].join("");
}

/**
 * Writes a model's file whole or not at all, compressed if the path ends in `.gz`. `readModel` gives the very same
 * model back.
 *
 * @example
 * await writeModel(model, "bakery.lp");
 */
export function writeModel(model: Model, path: string, options: WriteOptions = {}): Promise<void> {
  return new Promise((resolve) => {
    checkFields(options, ["format"], () => "the options");
    if (typeof path !== "string") throw new InputError(`expected a path to write to, not ${show(path)}`);
    if (/\.bz2$/i.test(path)) throw new InputError(`cannot write ${path}: bzip2 is only read; use .gz`);
    writeAtomically(path, textOf(model, options.format ?? formatByEnding(path)));
    resolve();
  });
}

/** @internal */
export function textOf(model: Model, format: Format): Iterable<string> {
  if (!(model instanceof Model)) throw new InputError(`expected a Model to write, not ${show(model)}`);
  if (!Object.hasOwn(WRITERS, format)) throw new InputError(`the format must be mps, lp or json, not ${show(format)}`);
  return WRITERS[format](model);
}

function formatByEnding(path: string): Format {
  const ending = /\.(mps|qps|lp|json)(\.gz)?$/i.exec(path)?.[1].toLowerCase();
  if (!ending)
    throw new InputError(`cannot tell the format of ${show(path)}: end it in .mps, .lp or .json, or state one`);
  return ending === "qps" ? "mps" : (ending as Format);
}
