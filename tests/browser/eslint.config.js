import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["**/target", "**/dist", "js/src/schema.ts"] },
  js.configs.recommended,
  ...typescript.configs.recommended.map((config) => ({ ...config, files: ["**/*.ts", "**/*.tsx"] })),
  { languageOptions: { globals: globals.browser } },
  { files: ["tests/**", "benches/**", "js/*.js", "js/*.cjs"], languageOptions: { globals: globals.node } },
];
