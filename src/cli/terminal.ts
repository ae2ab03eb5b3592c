import { logTo } from "../result/log.js";
import type { Progress } from "../run/progress.js";
import { openStreams, writeOutput } from "./standard-streams.js";
import { ERASE_LINE } from "./watch-state.js";
import { Watcher } from "./watcher.js";

/** How often a count of iterations or nodes is brought up to date, on the status line and in a plain log. */
const LIVE_COUNT_MILLISECONDS = 100;
const PLAIN_COUNT_MILLISECONDS = 2000;

const COLORS = { red: 31, green: 32, yellow: 33 };
type Color = keyof typeof COLORS;

function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && process.env.TERM !== "dumb";
}

export function paint(stream: NodeJS.WriteStream, color: Color, text: string): string {
  return isTerminal(stream) && !process.env.NO_COLOR ? `\x1b[${COLORS[color]}m${text}\x1b[39m` : text;
}

/** The log on standard error. On a terminal, a line below it shows what is going on and for how long. */
export class Terminal {
  readonly watcher: Watcher;
  private readonly live: boolean;

  constructor(quiet: boolean) {
    this.live = !quiet && isTerminal(openStreams().stderr);
    this.watcher = new Watcher(this.live ? process.stderr.columns || 80 : 0);
  }

  log(line: string, color?: Color): void {
    const { stderr } = openStreams();
    this.write(() => stderr.write(`${color ? paint(stderr, color, line) : line}\n`));
  }

  output(text: string): void {
    this.write(() => writeOutput(`${text}\n`));
  }

  setStatus(text: string): void {
    const { state } = this.watcher;
    if (this.live) state.locked(() => (state.status = text));
  }

  /** Logs the progress of one solve. */
  listener(): (progress: Progress) => void {
    let stage = "";
    let counted = performance.now();
    const log = logTo((text, kind) => {
      if (this.live && isCount(kind)) return this.setStatus(stage + text);
      if (kind === "stage") this.setStatus((stage = text));
      this.log(text, kind === "warning" ? "yellow" : undefined);
    });
    return (progress) => {
      if (isCount(progress.kind)) {
        if (performance.now() - counted < (this.live ? LIVE_COUNT_MILLISECONDS : PLAIN_COUNT_MILLISECONDS)) return;
        counted = performance.now();
      }
      log(progress);
    };
  }

  close(): void {
    this.setStatus("");
    if (this.live) process.stderr.write(ERASE_LINE);
  }

  private write(action: () => void): void {
    this.watcher.state.locked(() => {
      if (this.live) process.stderr.write(ERASE_LINE);
      action();
    });
  }
}

function isCount(kind: Progress["kind"]): boolean {
  return kind === "simplex" || kind === "nodes";
}
