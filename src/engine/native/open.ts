import type { Limits } from "../../run/limits.js";
import type { Engine } from "../engine.js";
import { type AddonError, loadAddon } from "./addon.js";
import { NativeEngine } from "./engine.js";

/** The native engine, why it is missing, or null where there can be none. A browser bundle takes open.browser.ts. */
export function openNative(threads: number, limits: Limits): Engine | AddonError | null {
  const addon = loadAddon();
  return addon instanceof Error ? addon : new NativeEngine(addon, threads, limits);
}
