// The folders of a test or a benchmark, on a free port. Like GitHub Pages, it sends CORS headers by default.
import compression from "compression";
import express from "express";
import { once } from "node:events";

/**
 * @param {Record<string, string>} folders For each path, the folder that it serves.
 * @param {{ headers?: Record<string, string>, compresses?: boolean }} options
 * @returns {Promise<{ origin: string, close: () => void }>}
 */
export async function serve(folders, { headers = { "access-control-allow-origin": "*" }, compresses = false } = {}) {
  const app = express();
  if (compresses) app.use(compression());
  for (const [path, folder] of Object.entries(folders)) {
    const uncached = { cacheControl: false, etag: false, lastModified: false };
    app.use(path, express.static(folder, { ...uncached, setHeaders: (response) => response.set(headers) }));
  }
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { origin: `http://127.0.0.1:${port}`, close: () => void server.close().closeAllConnections() };
}
