import { Command, CommanderError, Option } from "commander";
import { OUTPUT_OPTIONS, READ_OPTIONS, SOLVER_OPTIONS } from "../run/options.js";
import { build, versionText } from "./addon-commands.js";
import { BAD_INPUT } from "./exit-status.js";
import type { ConvertFlags, InfoFlags } from "./file-commands.js";
import { addFlags } from "./flags.js";
import { addServeCommands } from "./serve-commands.js";
import { solveCommand } from "./solve-command.js";
import { exitOnceWritten, openStreams } from "./standard-streams.js";

const FILES = "MPS, QPS, LP or JSON models, plain or compressed by gzip or bzip2; - is standard input";

const SOLVE_NOTES = `
The exit status is 0 when every file got a proven status (optimal, infeasible,
unbounded), 1 when one stopped, and 2 for bad input or usage. Limits apply to
each file. Ctrl-C stops and prints the best point.

Examples:
  ritzlp solve model.mps
  ritzlp solve --json --solution --time-limit 60 a.lp b.mps.gz`;

async function main(): Promise<void> {
  try {
    await program().parseAsync();
  } catch (error) {
    openStreams();
    // By name, since a command that loads late has its own copy of the class once this file is bundled.
    if (error instanceof Error && error.name === "InputError") console.error(`error: ${error.message}`);
    else if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_INPUT;
  }
}

/** Commands other than `solve` load their code when they run. */
function program(): Command {
  const root = new Command("ritzlp")
    .description("Solves linear, convex quadratic and integer programs, and checks every answer.")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => openStreams().stdout.write(text),
      writeErr: (text) => openStreams().stderr.write(text),
    })
    .hook("preAction", (_, command) => void (command === solve || openStreams()))
    .option("-V, --version", "print the version, the engine and its instruction set")
    .on("option:version", () => {
      openStreams();
      console.log(versionText());
      throw new CommanderError(0, "ritzlp.version", "");
    });

  const solve: Command = root.command("solve").description("solve models").argument("<file...>", FILES);
  addFlags(solve, "Solving:", SOLVER_OPTIONS);
  const start = new Option("--start-point <file>", "start an integer model from a JSON solution, or values by name");
  solve.addOption(start.helpGroup("Solving:"));
  addFlags(solve, "Output:", OUTPUT_OPTIONS);
  addFlags(solve, "Input:", READ_OPTIONS);
  solve.hook("postAction", exitOnceWritten);
  solve.addHelpText("after", SOLVE_NOTES).action(solveCommand);

  const info = root.command("info").description("describe models: sizes, ranges of numbers, warnings");
  info.argument("<file...>", FILES).option("--json", "print one line of JSON for each file");
  addFlags(info, "Input:", READ_OPTIONS);
  info.action(async (files: string[], flags: InfoFlags) => (await import("./file-commands.js")).info(files, flags));

  const convert = root.command("convert").description("write a model in another format");
  convert.argument("<input>", "a model's file; - is standard input");
  convert.argument("<output>", "a path ending in .mps, .qps, .lp or .json, and .gz to compress; - is standard output");
  convert.addOption(
    new Option("--to <name>", "the output's format, whatever its ending").choices(["mps", "lp", "json"]),
  );
  addFlags(convert, "Input:", READ_OPTIONS);
  convert.action(async (input: string, output: string, flags: ConvertFlags) =>
    (await import("./file-commands.js")).convert(input, output, flags),
  );

  root.command("build").description("compile the native addon, if installing did not").action(build);
  addServeCommands(root);
  return root;
}

void main();
