// Trunk's last step. It bundles, compresses and hashes what the page loads, and adds moqa.js and the offline file.
import { mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { gzipAsync } from "@gfx/zopfli";
import { buildSync } from "esbuild";
import { hashed, read, site, write } from "./site/files.js";
import { mathFont, textFont } from "./site/fonts.js";
import { offline } from "./site/offline.js";
import { policy } from "./site/policy.js";

/**
 * Takes what wasm-bindgen wrote for a module out of the site. Its declarations stay, for the type checker.
 * @param {string} name
 * @returns {{ wasm: Buffer, bindings: string }}
 */
function take(name) {
  mkdirSync("target/bindings", { recursive: true });
  for (const file of readdirSync(site).filter((file) => file.startsWith(name))) {
    renameSync(join(site, file), join("target/bindings", file.replace(/-[0-9a-f]+/, "")));
  }
  return { wasm: readFileSync(`target/bindings/${name}_bg.wasm`), bindings: resolve(`target/bindings/${name}.js`) };
}

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} options
 * @returns {string}
 */
function bundle(entry, options) {
  const target = ["chrome109", "firefox121", "safari16.4"];
  return buildSync({ entryPoints: [entry], bundle: true, target, ...options, write: false }).outputFiles[0].text;
}

/**
 * A classic script. It is handed a compiled module, so it never asks for its own address.
 * @type {(entry: string, alias: Record<string, string>) => string}
 */
const script = (entry, alias) => bundle(entry, { minify: true, alias, define: { "import.meta.url": '""' } });
// Zopfli's files are 5% smaller than zlib's, but it is too slow for a draft.
/** @type {(content: string | Buffer) => Uint8Array | Promise<Uint8Array>} */
const gzip = process.env.TRUNK_PROFILE === "release" ? (content) => gzipAsync(content, { numiterations: 1 }) : gzipSync;
/** @type {(name: string, content: string | Buffer) => Promise<string>} */
const compressed = async (name, content) => hashed(`${name}.gz`, await gzip(content));

const [app, engine] = ["app", "engine"].map(take);
for (const alphabet of ["latin", "greek"]) write(`assets/inter/inter-${alphabet}.woff2`, await textFont(alphabet));
const font = posix.relative("assets", hashed("stix/math.woff2", await mathFont()));
const styles = bundle("www/styles/index.css", { minify: true, external: ["*.woff2"] });
/** @type {Record<string, string>} */
const addresses = {
  app: await compressed("app.wasm", app.wasm),
  "app-worker": await compressed("app-worker.js", script("www/js/worker.js", { "wasm:engine": app.bindings })),
  engine: await compressed("engine.wasm", engine.wasm),
  "engine-worker": await compressed("engine-worker.js", script("www/js/worker.js", { "wasm:engine": engine.bindings })),
  boot: hashed("boot.js", script("www/js/boot.js", { "wasm:app": app.bindings })),
  styles: hashed("styles.css", styles.replace("stix/math.woff2", font)),
};

const page = `${read("index.html")}`.replace(/\{\{([\w-]+)\}\}/g, (whole, name) => addresses[name] ?? whole);
if (page.includes("__TRUNK_ADDRESS__")) {
  // `trunk serve` adds an inline script that reloads the page, which no policy of ours would admit.
  write("index.html", page.replace(/<meta http-equiv[^>]*>/, ""));
} else {
  // boot.js narrows these sources to the site's own host.
  const hosts = "'self' https: http:";
  write("index.html", page.replace("{{policy}}", policy({ scripts: hosts, styles: hosts, files: hosts })));
  write("moqa-offline.html", offline(page));
}

const plainEngine = hashed("engine.wasm", engine.wasm);
const forModule = {
  alias: { "wasm:engine": engine.bindings },
  define: { ENGINE_PATH: JSON.stringify(`./${plainEngine}`) },
};
write(
  "moqa.js",
  bundle("www/module/index.js", { format: "esm", minifySyntax: true, minifyWhitespace: true, ...forModule }),
);

// Makes Node read moqa.js as a module, and `npm pack` take only that.
const manifest = {
  name: "moqa",
  version: /^version = "(.*)"/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1],
  description: "Compute and export MOQA Hamiltonians, in the browser and in Node",
  license: "MIT OR Apache-2.0",
  type: "module",
  exports: { types: "./moqa.d.ts", default: "./moqa.js" },
  types: "./moqa.d.ts",
  files: ["moqa.js", "moqa.d.ts", plainEngine, "LICENSE-*"],
};
write("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
