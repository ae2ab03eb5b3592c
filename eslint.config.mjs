import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import tseslint from "typescript-eslint";

// From the bottom up: a folder may import only from the layers below its own.
const layers = [
  ["model"],
  ["run"],
  ["engine"],
  ["io"],
  ["context", "check"],
  ["result", "quadratic"],
  ["presolve"],
  ["transform", "newton", "simplex"],
  ["ipm", "integer", "analysis"],
  ["solve"],
  ["compat", "pool"],
  ["server"],
  ["cli"],
];
const zones = layers.flatMap((layer, level) =>
  layer.map((folder) => ({
    target: `./src/${folder}`,
    from: layers
      .slice(level)
      .flat()
      .filter((other) => other !== folder)
      .map((other) => `./src/${other}`),
  })),
);
const core = [
  "model",
  "run",
  "context",
  "check",
  "presolve",
  "transform",
  "newton",
  "simplex",
  "ipm",
  "integer",
  "analysis",
  "quadratic",
  "solve",
];

export default tseslint.config(
  { ignores: ["dist", "build", "build-*"] },
  js.configs.recommended,
  { files: ["**/*.{js,mjs,cjs}"], rules: { "no-undef": "off" } },
  { files: ["test/**/*.{ts,mts}", "*.mts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts", "bench/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: "./tsconfig.check.json" } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": "error",
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": ["error", { zones: zones.filter((zone) => zone.from.length > 0) }],
    },
  },
  {
    files: [...core, "engine/typescript"].map((folder) => `src/${folder}/**/*.ts`),
    rules: { "import-x/no-nodejs-modules": "error", "no-restricted-globals": ["error", "process", "Buffer"] },
  },
);
