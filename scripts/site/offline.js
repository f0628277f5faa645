// moqa-offline.html.
import { createHash } from "node:crypto";
import { extname, posix } from "node:path";
import { read } from "./files.js";
import { policy } from "./policy.js";

/** @param {string} address */
function dataUrl(address) {
  const type = { ".gz": "application/gzip", ".svg": "image/svg+xml", ".woff2": "font/woff2" }[extname(address)];
  return `data:${type};base64,${read(address).toString("base64")}`;
}

/**
 * The whole site as one file, whose policy names its scripts and styles by their hashes.
 * @param {string} page
 * @returns {string}
 */
export function offline(page) {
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
