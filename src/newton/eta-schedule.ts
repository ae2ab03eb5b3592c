import type { Settings } from "../run/options.js";
import type { SwitchRule } from "./switch-rule.js";

/** What a raise adds to η, unless the cap is nearer. */
export const ETA_STEP = 10;

/** The values that η, the controlled factor's extra entries a column, takes under a switching rule. */
export class EtaSchedule {
  private eta: number;
  private readonly cap: number;
  /** The η that the options ask the factor to start with. */
  private readonly requested: number;

  constructor(rule: SwitchRule, rows: number, settings: Settings) {
    this.cap = rule.etaCap(settings);
    this.requested = Math.min(settings.eta, this.cap);
    this.eta = Math.min(rule.firstEta(rows, settings), this.cap);
  }

  get value(): number {
    return this.eta;
  }

  /** Whether the rule has put off the factor that the options ask for, which the next raise then brings. */
  get deferred(): boolean {
    return this.eta < this.requested;
  }

  /** η after a raise. */
  get next(): number {
    return this.deferred ? this.requested : Math.min(this.eta + ETA_STEP, this.cap);
  }

  raise(): void {
    this.eta = this.next;
  }
}
