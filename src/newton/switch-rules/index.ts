// Each rule is exported under the name that selects it in the option `switchRule` (src/run/options.ts).
export { bocanegra } from "./bocanegra.js";
export { cost } from "./cost.js";
export { ritz } from "./ritz.js";
export { velazco, velazco5 } from "./velazco.js";
