import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "release", "target", "fuzz", "test-results"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ENGINE_PATH: "readonly" } } },
  { files: ["scripts/**", "benches/**", "tests/**"], languageOptions: { globals: globals.node } },
];
