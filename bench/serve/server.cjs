// The server of `ritzlp serve` on a free port of loopback, with its own solving thread or with another file's.
const { join } = require("node:path");

const built = (/** @type {string} */ name) => require(join(__dirname, "../../dist/server", name));

async function main() {
  const [cores, thread] = process.argv.slice(2);
  const settings = built("options.js").serverSettings({ cores: Number(cores), timeLimit: 600 });
  const { Solvers } = built("solvers.js");
  const { app } = await built("server.js").createServer(
    { ...settings, uploadTimeout: 120 },
    built("log.js").logger("info", 1),
    new Solvers(settings, thread),
  );
  process.on("disconnect", () => process.exit());
  process.send?.(await app.listen({ host: "127.0.0.1", port: 0 }));
}

void main();
