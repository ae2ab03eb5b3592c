// Loading and compiling the command takes longer than a small solve. So the build bundles it into one file, whose
// bytecode is cached for this Node, and those of Node's modules that few runs need are loaded on first use.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const PROGRAM = join(__dirname, "program.js");
const CACHE = join(__dirname, "program.cache");
/** A bundle starts with its hash, and so does its cache: V8 compares only versions, flags and the source's length. */
const STAMP = /^\/\/ bundle \w+\n/;
const SELDOM_USED = [
  "node:child_process",
  "node:module",
  "node:stream",
  "node:url",
  "node:worker_threads",
  "node:zlib",
];

type Program = (require: (name: string) => unknown, folder: string, module: object) => void;

/* eslint-disable @typescript-eslint/no-require-imports -- this is the bundle's `require` */
function load(name: string): unknown {
  if (!SELDOM_USED.includes(name)) return require(name);
  return new Proxy({}, { get: (_, key): unknown => Reflect.get(require(name) as object, key) });
}
/* eslint-enable @typescript-eslint/no-require-imports */
load.resolve = require.resolve;

function readProgram(): { source: string; stamp?: string } {
  const source = readFileSync(PROGRAM, "latin1");
  return { source, stamp: STAMP.exec(source)?.[0] };
}

function compile(source: string, cachedData?: Buffer): Script {
  return new Script(source, { filename: PROGRAM, cachedData });
}

/** V8 runs damaged bytecode unchecked. So it is stored twice: comparing is many times quicker than a checksum. */
function readCache(stamp: string): Buffer | undefined {
  try {
    const cache = readFileSync(CACHE);
    const length = (cache.length - stamp.length) >> 1;
    const [first, second] = [
      cache.subarray(stamp.length, stamp.length + length),
      cache.subarray(stamp.length + length),
    ];
    return cache.toString("latin1", 0, stamp.length) === stamp && first.equals(second) ? first : undefined;
  } catch {
    return undefined;
  }
}

/** Runs the command on `process.argv`. */
export function runProgram(): void {
  const { source, stamp } = readProgram();
  if (stamp) (compile(source, readCache(stamp)).runInThisContext() as Program)(load, __dirname, {});
  else load(PROGRAM);
}

/** Runs the command likewise, and at exit stores the bytecode of the functions that ran. */
export function cacheProgram(): void {
  const { source, stamp } = readProgram();
  if (!stamp) return;
  const script = compile(source);
  process.on("exit", () => {
    const draft = `${CACHE}.${process.pid}`;
    const bytecode = script.createCachedData();
    writeFileSync(draft, Buffer.concat([Buffer.from(stamp), bytecode, bytecode]), { flush: true });
    renameSync(draft, CACHE);
  });
  // A cache is read under V8's default flags, so it must be made under them.
  const withoutFlags = (name: string): unknown => (name === "node:v8" ? { setFlagsFromString() {} } : load(name));
  (script.runInThisContext() as Program)(withoutFlags, __dirname, {});
}
