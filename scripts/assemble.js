// Puts dist/ together from the bound WebAssembly, the scripts and www/. Every file that the page loads
// has its content's hash in its name, so a new release never meets a cached file of an old one.
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const bound = process.env.MOQA_BOUND_DIR;
const version = /^version = "(.*)"/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1];

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} options
 * @returns {string}
 */
function bundle(entry, options = {}) {
  const alias = {
    "wasm:app": `${bound}/app.js`,
    "wasm:engine": `${bound}/engine.js`,
    "moqa:browser": "./src/browser/js/index.js",
  };
  // wasm-bindgen names a module once for each function that it imports.
  const logOverride = /** @type {const} */ ({ "duplicate-object-key": "silent" });
  const defaults = { logOverride, bundle: true, minify: true, target: ["chrome96", "firefox100", "safari16.4"] };
  return buildSync({ entryPoints: [entry], alias, ...defaults, ...options, write: false }).outputFiles[0].text;
}

/**
 * @param {string} name
 * @param {string | Buffer} content
 * @returns {string} Its address.
 */
function hashed(name, content) {
  const hash = createHash("sha256").update(content).digest("hex").slice(0, 12);
  const address = `assets/${name.replace(".", `-${hash}.`)}`;
  writeFileSync(`dist/${address}`, content);
  return address;
}

/** @type {typeof hashed} */
function inlined(name, content) {
  const type = { wasm: "application/wasm", js: "text/javascript", svg: "image/svg+xml" }[name.split(".")[1]];
  return `data:${type};base64,${Buffer.from(content).toString("base64")}`;
}

/** @param {string} name */
const wasm = (name) => readFileSync(`${bound}/${name}_bg.wasm`);

/** @param {string} text */
const allowed = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/**
 * @param {typeof hashed} place
 * @param {{ scripts: string, styles: string, connections: string, style: string, script: string, root: string }} parts
 */
function page(place, parts) {
  /** @type {(name: string, code: string) => { script: string, wasm: string }} */
  const files = (name, code) => ({ script: place(`${name}.js`, code), wasm: place(`${name}.wasm`, wasm(name)) });
  /** @type {Record<string, string>} */
  const fields = {
    ...parts,
    icon: place("icon.svg", readFileSync("www/icon.svg")),
    assets: JSON.stringify({ app: files("app", script), engine: files("engine", bundle("src/browser/js/engine.js")) }),
  };
  return readFileSync("www/index.html", "utf8").replace(/\{\{(\w+)\}\}/g, (_, name) => fields[name]);
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist/assets", { recursive: true });
const [script, style] = [bundle("src/browser/js/boot.js"), bundle("www/styles/index.css")];

const online = {
  root: "",
  scripts: "'self'",
  styles: "'self'",
  connections: "'self'",
  style: `<link rel="stylesheet" href="${hashed("style.css", style)}">`,
  script: `<script src="${hashed("app.js", script)}"></script>`,
};
writeFileSync("dist/index.html", page(hashed, online));

const offline = {
  root: " data-offline",
  scripts: allowed(script),
  styles: allowed(style),
  connections: "data:",
  style: `<style>${style}</style>`,
  script: `<script>${script}</script>`,
};
writeFileSync("dist/moqa-offline.html", page(inlined, offline));

const enginePath = hashed("engine.wasm", wasm("engine"));
const define = { ENGINE_PATH: JSON.stringify(`./${enginePath}`) };
writeFileSync(
  "dist/moqa.js",
  bundle("src/module/index.js", { format: "esm", minify: false, minifySyntax: true, minifyWhitespace: true, define }),
);
copyFileSync("src/module/moqa.d.ts", "dist/moqa.d.ts");
for (const file of ["www/example.html", "www/example.js", "LICENSE-MIT", "LICENSE-APACHE"]) {
  copyFileSync(file, `dist/${file.replace("www/", "")}`);
}

// Makes Node read moqa.js as a module, and `npm pack` take only that.
const manifest = {
  name: "moqa",
  version,
  description: "Compute and export MOQA Hamiltonians, in the browser and in Node",
  license: "MIT OR Apache-2.0",
  type: "module",
  exports: { types: "./moqa.d.ts", default: "./moqa.js" },
  types: "./moqa.d.ts",
  files: ["moqa.js", "moqa.d.ts", enginePath, "LICENSE-*"],
};
writeFileSync("dist/package.json", `${JSON.stringify(manifest, null, 2)}\n`);
console.log("build: the site is in dist/");
