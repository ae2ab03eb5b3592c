// What the bundled command has in place of a global that takes milliseconds to load. See scripts/bundle-command.js.

/** The command uses only differences of `now`. */
export const performance = { now: (): number => 1000 * process.uptime() };
