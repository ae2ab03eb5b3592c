// All that the library's input and output need of Node. A bundle for a browser has host.browser.ts in its place.
export { chartLibrary } from "./node/assets.js";
export { decompress } from "./node/decompress.js";
export { heapIsNearlyFull } from "./node/heap.js";
export { readFileNatively } from "./node/native-file.js";
export { parseNatively } from "./node/native-mps.js";
export { streamInto } from "./node/stream.js";
export { checkWritable, writeAtomically } from "./node/write-file.js";
