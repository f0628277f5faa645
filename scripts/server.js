// A static server for dist/: `node scripts/server.js [PORT]`. Like GitHub Pages, it sends CORS headers.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
  ".wasm": "application/wasm",
};

/**
 * @param {Record<string, string>} folders
 * @param {string} url
 * @param {import("node:path").PlatformPath} paths The rules of the system's paths.
 * @returns {string} The file that an address names.
 */
export function fileOf(folders, url, paths = path) {
  // An address has forward slashes on every system.
  const wanted = path.posix.normalize(decodeURIComponent(new URL(url, "http://localhost").pathname));
  const prefix = Object.keys(folders).find((start) => wanted.startsWith(start));
  if (prefix === undefined || wanted.includes("\\")) throw new Error("outside every folder");
  return paths.join(folders[prefix], wanted.slice(prefix.length), wanted.endsWith("/") ? "index.html" : "");
}

/**
 * @param {Record<string, string>} folders For each path that ends in a slash, the folder that it serves.
 * @param {{ port?: number, headers?: Record<string, string>, compresses?: boolean }} options Without a port, a free
 *   one is taken. A server that compresses keeps each file as it first found it.
 * @returns {Promise<{ origin: string, close: () => void }>}
 */
export function serve(
  folders,
  { port = 0, headers = { "access-control-allow-origin": "*" }, compresses = false } = {},
) {
  /** @type {Map<string, Buffer>} */
  const compressed = new Map();
  const server = createServer(async (request, response) => {
    try {
      const file = fileOf(folders, request.url ?? "");
      const content = await readFile(file);
      const described = { ...headers, "content-type": TYPES[path.extname(file)] ?? "text/plain" };
      if (!compresses) return void response.writeHead(200, described).end(content);
      if (!compressed.has(file)) compressed.set(file, gzipSync(content));
      response.writeHead(200, { ...described, "content-encoding": "gzip" }).end(compressed.get(file));
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  return new Promise((resolve, reject) => {
    server.on("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ origin: `http://127.0.0.1:${address.port}`, close: () => void server.close().closeAllConnections() });
    });
  });
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const port = Number(process.argv[2] ?? process.env.PORT ?? 8080);
  const { origin } = await serve({ "/": "dist" }, { port }).catch((error) => {
    console.error(`serve: port ${port} cannot be used (${error.code}); give another, as in: scripts/serve 8081`);
    process.exit(1);
  });
  console.log(`serve: MOQA is at ${origin}/ (Ctrl+C ends it)`);
}
