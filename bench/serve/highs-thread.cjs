// Stands in for the server's solving thread, with the `highs` package at its defaults.
const loadHighs = /** @type {typeof import("highs").default} */ (/** @type {unknown} */ (require("highs")));

const { listen } = require(require("node:path").join(__dirname, "../../dist/pool/listen.js"));

void loadHighs().then((highs) => listen((/** @type {{ input: Uint8Array }} */ task) => answerTo(highs, task)));

/**
 * @param {Awaited<ReturnType<typeof loadHighs>>} highs
 * @param {{ input: Uint8Array }} task
 */
function answerTo(highs, task) {
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false });
    model.readModel({ format: "mps", data: task.input });
    const status = model.run().modelStatus === highs.constants.modelStatus.optimal ? "optimal" : "inaccurate";
    const arrays = Object.entries(model.getSolution()).map(([name, values]) => [name, Array.from(values)]);
    const result = { status, message: null, objective: model.getObjectiveValue(), ...Object.fromEntries(arrays) };
    return { status, message: null, bytes: new TextEncoder().encode(JSON.stringify(result)) };
  } finally {
    model.dispose();
  }
}
