import { readFileSync } from "node:fs";
import { INSTALL_IT, NOT_INSTALLED, packageRoot, requireOfPackage } from "../../engine/native/package-root.js";
import { InputError } from "../../model/input-error.js";

/** The script and the style sheet of uPlot, for a page that works offline. */
export function chartLibrary(): { script: string; style: string } {
  if (!packageRoot()) throw new InputError(`A report needs the package's files. ${NOT_INSTALLED} ${INSTALL_IT}`);
  const read = (name: string): string => readFileSync(requireOfPackage().resolve(`uplot/dist/${name}`), "utf8");
  return { script: read("uPlot.iife.min.js"), style: read("uPlot.min.css") };
}
