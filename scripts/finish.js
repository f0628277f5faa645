// Trunk's last step. It adds what Trunk does not make: a hashed engine, moqa.js, the content policy and the offline file.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { extname, join, posix, resolve } from "node:path";
import { buildSync } from "esbuild";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
/** @param {string} address */
const read = (address) => readFileSync(join(site, address));
/** @type {(address: string, content: string | Buffer) => void} */
const write = (address, content) => writeFileSync(join(site, address), content);

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} options
 * @returns {string}
 */
function bundle(entry, options) {
  const alias = { "wasm:engine": resolve(site, "engine.js") };
  const target = ["chrome97", "firefox102", "safari16.4"];
  return buildSync({ entryPoints: [entry], alias, bundle: true, target, ...options, write: false }).outputFiles[0].text;
}

/**
 * Trunk leaves a worker's files unhashed, so an old cached engine could meet a new page.
 * @param {string} name
 * @param {string | Buffer} content
 * @returns {string} Its address.
 */
function hashed(name, content) {
  const address = `assets/${name.replace(".", `-${createHash("sha256").update(content).digest("hex").slice(0, 12)}.`)}`;
  write(address, content);
  return address;
}

/** @param {{ scripts: string, styles: string, files: string }} sources */
function policy({ scripts, styles, files }) {
  return (
    `default-src 'none'; script-src ${scripts} 'wasm-unsafe-eval'; worker-src blob:; style-src ${styles}; ` +
    `connect-src ${files}; font-src ${files}; img-src ${files}; frame-src 'self' file:; base-uri 'none'; form-action 'none'`
  );
}

/** @param {string} address */
function dataUrl(address) {
  const type = { ".wasm": "application/wasm", ".svg": "image/svg+xml", ".woff2": "font/woff2" }[extname(address)];
  return `data:${type ?? "text/javascript"};base64,${read(address).toString("base64")}`;
}

/**
 * The whole site as one file, whose policy names its scripts and styles by their hashes.
 * @param {string} page
 * @returns {string}
 */
function offline(page) {
  /** @type {(pattern: RegExp) => string[]} */
  const take = (pattern) => {
    const addresses = [...page.matchAll(pattern)].map((match) => match[1]);
    page = page.replace(pattern, "");
    return addresses;
  };
  /** @param {string} sheet */
  const withFonts = (sheet) =>
    `${read(sheet)}`.replace(/url\("?([^")]+\.woff2)"?\)/g, (_, font) => `url(${dataUrl(posix.join("assets", font))})`);
  const style = take(/<link rel="stylesheet" href="([^"]+)"[^>]*>/g)
    .map(withFonts)
    .join("\n");
  const script = take(/<script [^>]*src="([^"]+)"[^>]*><\/script>/g)
    .map(read)
    .join(";\n");
  /** @param {string} text */
  const allowed = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  return page
    .replace("<html", "<html data-offline")
    .replace("{{policy}}", policy({ scripts: allowed(script), styles: allowed(style), files: "data:" }))
    .replaceAll(' rel="preload"', "")
    .replace(/href="((?:\.\/)?assets\/[^"]+)"/g, (_, address) => `href="${dataUrl(address)}"`)
    .replace("</head>", () => `<style>${style}</style></head>`)
    .replace("</body>", () => `<script>${script}</script></body>`);
}

const engine = hashed("engine.wasm", read("engine_bg.wasm"));
// The worker is handed a compiled engine, so it never asks for its own address.
const worker = hashed("worker.js", bundle("www/js/worker.js", { minify: true, define: { "import.meta.url": '""' } }));
const define = { ENGINE_PATH: JSON.stringify(`./${engine}`) };
write("moqa.js", bundle("www/module/index.js", { format: "esm", minifySyntax: true, minifyWhitespace: true, define }));
mkdirSync("target/bindings", { recursive: true });
renameSync(join(site, "engine.d.ts"), "target/bindings/engine.d.ts");
for (const name of ["engine.js", "engine_bg.wasm"]) rmSync(join(site, name));

const page = `${read("index.html")}`.replace("{{engine}}", engine).replace("{{worker}}", worker);
if (page.includes("__TRUNK_ADDRESS__")) {
  // `trunk serve` adds an inline script that reloads the page, which no policy of ours would admit.
  write("index.html", page.replace(/<meta http-equiv[^>]*>/, ""));
} else {
  // boot.js narrows these sources to the site's own host.
  const hosts = "'self' https: http:";
  write("index.html", page.replace("{{policy}}", policy({ scripts: hosts, styles: hosts, files: hosts })));
  write("moqa-offline.html", offline(page));
}

// Makes Node read moqa.js as a module, and `npm pack` take only that.
const manifest = {
  name: "moqa",
  version: /^version = "(.*)"/m.exec(readFileSync("Cargo.toml", "utf8"))?.[1],
  description: "Compute and export MOQA Hamiltonians, in the browser and in Node",
  license: "MIT OR Apache-2.0",
  type: "module",
  exports: { types: "./moqa.d.ts", default: "./moqa.js" },
  types: "./moqa.d.ts",
  files: ["moqa.js", "moqa.d.ts", engine, "LICENSE-*"],
};
write("package.json", `${JSON.stringify(manifest, null, 2)}\n`);
