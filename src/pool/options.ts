import { defaultsOf, type Option, SOLVER_OPTIONS } from "../run/options.js";

export interface PoolOptions {
  /** The threads of all running solves add up to at most this; 0 is every core. @defaultValue `0` */
  readonly cores?: number;
  /** The most solves that wait for their turn. @defaultValue `10000` */
  readonly maxQueue?: number;
}

export const POOL_OPTIONS: Record<keyof PoolOptions, Option> = {
  cores: { ...SOLVER_OPTIONS.threads, help: "the cores that all solves may use together; 0 is every core" },
  maxQueue: { ...SOLVER_OPTIONS.nodeLimit, default: 10_000, help: "the most solves that wait for their turn" },
};

export const POOL_DEFAULTS = defaultsOf<Required<PoolOptions>>(POOL_OPTIONS);
