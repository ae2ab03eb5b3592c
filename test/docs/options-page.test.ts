import { join } from "node:path";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { flagOf, formatDefault } from "../../src/cli/flags.js";
import { type OptionTable, OUTPUT_OPTIONS, READ_OPTIONS, SOLVER_OPTIONS } from "../../src/run/options.js";
import { ROOT } from "../support/models.js";

const PAGE = join(ROOT, "docs", "options.md");

function table(options: OptionTable) {
  const rows = Object.entries(options).map(([name, option]) => {
    const initial =
      typeof option.default === "number" ? formatDefault(option.default) : String(option.default ?? "none");
    return `| \`${flagOf(name, option)}\` | \`${name}\` | ${option.range} | ${initial} | ${option.help} |`;
  });
  return ["| Flag | Option | Values | Default | Meaning |", "|-|-|-|-|-|", ...rows].join("\n");
}

const text = `<!-- Made from src/run/options.ts by \`npx vitest run test/docs/options-page --update\`. -->

# Options

Each flag of \`ritzlp solve\` is a library option of the same name in camel case. An unknown option, or a value out of
range, is an error.

\`\`\`sh
ritzlp solve examples/bakery.mps --method hybrid --no-presolve --time-limit 60
\`\`\`

\`\`\`js
import { readModel, solve } from "ritzlp";

solve(await readModel("examples/bakery.mps"), { method: "hybrid", presolve: false, timeLimit: 60 });
\`\`\`

## Solving

${table(SOLVER_OPTIONS)}

The command applies the limits to each file, reading included. Its memory limit is for the whole process, and the
library's for the model and what the solve allocates.

## Output

${table(OUTPUT_OPTIONS)}

In the library, \`quiet\` is true unless you set it, and \`solution\` decides what \`JSON.stringify(result)\` holds.

## Input

These are options of \`readModel\` and \`parseModel\`, and flags of \`solve\`, \`info\` and \`convert\`.

${table(READ_OPTIONS)}

## In the library only

| Option | Meaning |
|-|-|
| \`signal\` | an \`AbortSignal\` that stops the solve with the status \`cancelled\` |
| \`onProgress\` | a function that is told of [each stage, iteration and warning](results.md#progress) |
| \`warmStart\` | an earlier result to [go on from](modelling.md#changing-a-model-and-solving-again): its basis, or its integer point |
| \`startPoint\` | values to [start an integer model](integer.md#a-start) from; the command takes \`--start-point FILE\` |
`;

test("docs/options.md is current", async () => {
  await expect(await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE })).toMatchFileSnapshot(PAGE);
});
