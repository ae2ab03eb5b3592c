import { InputError } from "../model/input-error.js";
import type * as Host from "./host.js";

function needsNode(what: string): () => never {
  return () => {
    throw new InputError(`${what} needs Node.js`);
  };
}

export const chartLibrary: typeof Host.chartLibrary = needsNode("a report");
export const decompress: typeof Host.decompress = needsNode("compressed input");
export const heapIsNearlyFull: typeof Host.heapIsNearlyFull = () => false;
export const parseNatively: typeof Host.parseNatively = () => null;
export const readFileNatively: typeof Host.readFileNatively = () => Promise.resolve(null);
export const streamInto: typeof Host.streamInto = needsNode("reading a file or a stream");
export const checkWritable: typeof Host.checkWritable = needsNode("writing a file");
export const writeAtomically: typeof Host.writeAtomically = needsNode("writing a file");
