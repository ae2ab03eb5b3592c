// Reads and presolves one model, and prints what that took.
const { readModel, solve } = require("ritzlp");

const peakBytes = () => 1024 * process.resourceUsage().maxRSS;

async function main() {
  const base = peakBytes();
  const began = performance.now();
  const model = await readModel(process.argv[2]);
  const readSeconds = (performance.now() - began) / 1000;
  const readBytes = peakBytes() - base;
  const done = new AbortController();
  let presolveBytes = 0;
  const { seconds } = solve(model, {
    method: "direct",
    signal: done.signal,
    onProgress(progress) {
      if (progress.kind !== "stage" || progress.stage !== "ordering") return;
      presolveBytes = peakBytes() - base;
      done.abort();
    },
  });
  const nonzeros = model.toArrays().matrix.index.length;
  console.log(JSON.stringify({ nonzeros, readSeconds, presolveSeconds: seconds.presolve, readBytes, presolveBytes }));
}

void main();
