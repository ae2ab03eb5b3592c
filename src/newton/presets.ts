import type { BasisFactor } from "../engine/basis-factor.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import type { Settings } from "../run/options.js";
import type { BasisKeeper } from "./basis-keeper.js";
import { FirstColumns } from "./first-columns.js";
import { MaximumVolume } from "./maximum-volume.js";

/** Where our hybrid method and that of the theses differ, apart from the switching rule. */
export interface Preset {
  /** The first η, if it is not the switching rule's, from the entries of `AΘAᵀ` and its rows. */
  readonly firstEta?: (entries: number, rows: number) => number;
  /** The tolerance of every Krylov solve, if it is not the one that the interior point loop asks for. */
  readonly tolerance?: number;
  /** The centrality correctors of an iteration with splitting. */
  readonly correctors: number;
  /** Whether a solve that stalls with the controlled factor is repeated with a better preconditioner. */
  readonly repeatsStalled: boolean;
  readonly Keeper: new (
    matrix: SparseMatrix,
    factor: BasisFactor,
    basic: Int32Array,
    weight: Float64Array,
  ) => BasisKeeper;
}

export const PRESETS: Record<Settings["preset"], Preset> = {
  // A second centrality corrector would cost as much as it saves.
  tuned: { correctors: 1, repeatsStalled: true, Keeper: MaximumVolume },
  theses: {
    firstEta: (entries, rows) => -Math.round(entries / Math.max(rows, 1)),
    tolerance: 1e-8,
    correctors: 0,
    repeatsStalled: false,
    Keeper: FirstColumns,
  },
};
