// A crash ends the test process. CI runs this file under AddressSanitizer too, which turns a stray access into one.
import { expect, onTestFinished, test } from "vitest";
import { Random } from "../support/random.js";
import { addon, Scene } from "./scene.js";

type Typed = Float64Array | Int32Array | Uint8Array;

const FUNCTIONS = Object.keys(addon).filter((name) => typeof addon[name] === "function");
const WALKS = Number(process.env.RITZLP_SEEDS ?? 300);
const ODD_NUMBERS = [NaN, Infinity, -Infinity, 0, -0, -1, 1, 0.5, 5e-324, 1e-200, 1e200, -1e308, 2 ** 31, 2 ** 32 + 1];
const ODD_INDICES = [-1, 0, 1, 2 ** 31 - 1, -(2 ** 31)];

function newScene(rows = 9) {
  const scene = new Scene(new Random(rows), rows);
  onTestFinished(() => scene.close());
  return scene;
}

const isTyped = (value: unknown): value is Typed => ArrayBuffer.isView(value);

function viewLike(array: Typed, buffer: ArrayBufferLike, length = array.length, offset = 0): Typed {
  return Reflect.construct(array.constructor, [buffer, offset, length]);
}

function detached(array: Typed): Typed {
  const buffer = new ArrayBuffer(array.byteLength);
  const view = viewLike(array, buffer);
  structuredClone(buffer, { transfer: [buffer] });
  return view;
}

/** Values that must be refused in place of a valid one. */
function impostors(valid: unknown): unknown[] {
  const trap = { valueOf: () => expect.unreachable("JavaScript ran inside a call") };
  const general = [undefined, "nonsense", {}, [], trap, () => 0, Symbol(), 1n, NaN, new Float32Array(2)];
  if (valid === null) return [...general, 0, new Float64Array(1)];
  if (!isTyped(valid)) return [...general, null, typeof valid === "boolean" ? 1 : true];
  const lookalikes = [[...valid], valid.buffer, new DataView(valid.buffer), new Proxy(valid, {}), detached(valid)];
  if (valid.buffer instanceof SharedArrayBuffer) return [...general, ...lookalikes, valid.slice(), valid.subarray(1)];
  const longer = viewLike(valid, new ArrayBuffer(valid.byteLength + 8), valid.length + 1);
  const shared = viewLike(valid, new SharedArrayBuffer(valid.byteLength));
  return [...general, ...lookalikes, null, new Int16Array(valid.length), valid.subarray(1), longer, shared];
}

test("the scene has a valid call of every function", () => {
  expect(Object.keys(newScene().prepare().calls).sort()).toEqual(FUNCTIONS.toSorted());
});

test.each(FUNCTIONS.filter((name) => name !== "instructionSets"))(
  "%s names an argument of the wrong type or length",
  (name) => {
    const scene = newScene().prepare();
    const valid = scene.calls[name]();
    valid.forEach((argument, k) => {
      for (const impostor of impostors(argument)) {
        expect(scene.attempt(name, valid.with(k, impostor))?.message).toMatch(`argument ${k + 1} must be`);
      }
    });
  },
);

test("a released handle is refused", () => {
  const scene = newScene().prepare();
  scene.close();
  for (const name of FUNCTIONS.filter((name) => name !== "instructionSets" && name !== "createContext")) {
    expect(scene.attempt(name, scene.calls[name]())?.message, name).toMatch("has not been released");
  }
});

test("a kernel's functions refuse a handle of another kind", () => {
  const scene = newScene();
  const handles = [...scene.handles];
  for (const name of ["countPattern", "factorCholesky", "solveControlled", "basisSolve", "scaleSplitting"]) {
    const valid = scene.calls[name]();
    for (const other of handles.filter((handle) => handle !== valid[0])) {
      expect(scene.attempt(name, valid.with(0, other))?.message).toMatch("a handle of the kind");
    }
  }
});

test("indices out of range are refused", () => {
  const scene = newScene().prepare();
  for (const name of Object.keys(scene.calls).filter((name) => name !== "createContext")) {
    const valid = scene.calls[name]();
    valid.forEach((argument, k) => {
      if (!(argument instanceof Int32Array)) return;
      for (const index of [-1, 1000, 2 ** 31 - 1]) {
        expect(scene.attempt(name, valid.with(k, argument.with(0, index)))?.message, name).toMatch("must be");
      }
    });
  }
});

test.each(["solveCholesky", "solveControlled", "scaleSplitting", "solveSplitting", "basisSolve", "basisExchange"])(
  "%s before any factorization is an error",
  (name) => {
    const scene = newScene();
    expect(scene.attempt(name, scene.calls[name]())).toBeInstanceOf(Error);
  },
);

test("kernels outlive the handles that they were made from, and give back every byte", () => {
  const scene = newScene().prepare();
  const [context] = scene.calls.heldBytes();
  const solvers = ["solveCholesky", "solveSplitting"];
  const kept = [context, ...solvers.map((name) => scene.calls[name]()[0])];
  for (const handle of scene.handles) if (!kept.includes(handle)) addon.release(handle);
  for (const name of solvers) expect(scene.attempt(name, scene.calls[name]())).toBeUndefined();
  expect(addon.heldBytes(context)).toBeGreaterThan(0);
  for (const handle of kept.slice(1)) addon.release(handle);
  expect(addon.heldBytes(context)).toBe(0);
});

/** Changes one argument in a way that a check of its type alone would not notice. */
function corrupt(input: unknown[], handles: number[], random: Random): void {
  const k = random.integer(0, input.length - 1);
  const argument = input[k];
  if (typeof argument === "number") {
    input[k] = random.pick([random.pick(ODD_NUMBERS), random.pick(handles), argument + random.sign()]);
  } else if (isTyped(argument) && random.chance(0.3)) {
    alias(input, k, random);
  } else if (isTyped(argument)) {
    const odd = () => random.pick(argument instanceof Float64Array ? ODD_NUMBERS : ODD_INDICES);
    if (random.chance(0.2)) argument.fill(odd());
    for (let count = random.integer(1, 4); count > 0; count--) argument[random.integer(0, argument.length - 1)] = odd();
  }
}

/** Moves two arrays onto the same memory. */
function alias(input: unknown[], k: number, random: Random): void {
  const pair = [k, random.pick([...input.keys()].filter((other) => isTyped(input[other])))];
  const buffer = new ArrayBuffer(8 + Math.max(...pair.map((position) => (input[position] as Typed).byteLength)));
  for (const position of pair) {
    const array = input[position] as Typed;
    const view = viewLike(array, buffer, array.length, random.pick([0, 8]));
    view.set(array);
    input[position] = view;
  }
}

test("no sequence of corrupted calls, stops and releases, over two contexts, does worse than throw", () => {
  const ends = { returned: 0, refused: 0, stopped: 0 };
  for (let seed = 0; seed < WALKS; seed++) {
    const random = new Random(seed);
    const rows = random.pick([1, 2, 9, 17, 40]);
    const scenes = [new Scene(random, rows), new Scene(random, rows).prepare()];
    const handles = scenes.flatMap((scene) => scene.handles);
    for (let turn = 0; turn < 200; turn++) {
      const scene = random.pick(scenes);
      const name = random.pick(Object.keys(scene.calls));
      const input = scene.calls[name]();
      while (random.chance(0.5)) corrupt(input, handles, random);
      scene.cancelFlag[0] = Number(random.chance(0.1));
      const error = scene.attempt(name, input);
      ends[!error ? "returned" : "code" in error ? "stopped" : "refused"]++;
    }
    for (const scene of scenes) scene.close();
  }
  for (const count of Object.values(ends)) expect(count).toBeGreaterThan(WALKS);
});
