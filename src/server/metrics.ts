import { Counter, exponentialBuckets, Gauge, Histogram, Registry } from "prom-client";
import type { Solvers } from "./solvers.js";

/** From a millisecond to two minutes. */
const SECONDS = exponentialBuckets(0.001, 2, 18);

/** On a registry of its own, so that it cannot clash with that of an application around the plugin. */
export class Metrics {
  readonly registry = new Registry();

  constructor({ pool }: Solvers) {
    this.gauge("ritzlp_cores", "The cores that solves may use.", () => pool.cores);
    this.gauge("ritzlp_cores_busy", "The cores that solves are using.", () => pool.busyCores);
    this.gauge("process_resident_memory_bytes", "Resident memory size in bytes.", () => process.memoryUsage.rss());
  }

  gauge(name: string, help: string, read: () => number | Promise<number>): void {
    const gauge: Gauge = new Gauge({
      name,
      help,
      registers: [this.registry],
      collect: async () => gauge.set(await read()),
    });
  }

  counter(name: string, help: string, label: string): (value: string) => void {
    const counter = new Counter({ name, help, labelNames: [label], registers: [this.registry] });
    return (value) => counter.inc({ [label]: value });
  }

  seconds(name: string, help: string, labelNames: string[] = [], buckets = SECONDS): Histogram {
    return new Histogram({ name, help, labelNames, buckets, registers: [this.registry] });
  }
}
