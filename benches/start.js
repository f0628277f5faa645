// How soon a first visit shows the whole page, on a modest connection.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { serve } from "../tests/browser/server.js";
import { beside, BUILDS, duration, EARLIER_SITE, median, short, table } from "./bench.js";

const NETWORK = { offline: false, latency: 60, downloadThroughput: 9e6 / 8, uploadThroughput: 9e6 / 8 };
const VISITS = 7;

/** Runs before the page's own scripts, and notes when all of it is painted. */
function watch() {
  const painted = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector("main[aria-busy=false] [data-panel]")) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() / 1000)));
    });
    observer.observe(document, { subtree: true, attributeFilter: ["aria-busy"] });
  });
  Object.assign(window, { painted });
}

/**
 * @param {import("./bench.js").Bench} bench
 * @param {string} address
 * @returns {Promise<{ seconds: number, bytes: number }>}
 */
async function visit(bench, address) {
  const page = await bench.browser.newPage({ viewport: { width: 1280, height: 720 } });
  const session = await page.context().newCDPSession(page);
  /** @type {Map<string, number>} Also of the files that are still on their way. */
  const received = new Map();
  session.on("Network.dataReceived", ({ requestId, encodedDataLength }) =>
    received.set(requestId, (received.get(requestId) ?? 0) + encodedDataLength),
  );
  session.on("Network.loadingFinished", ({ requestId, encodedDataLength }) =>
    received.set(requestId, encodedDataLength),
  );
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", NETWORK);
  await page.addInitScript(watch);
  await page.goto(address, { waitUntil: "commit" });
  const seconds = /** @type {number} */ (await page.evaluate("painted"));
  const bytes = [...received.values()].reduce((sum, own) => sum + own);
  await page.close();
  return { seconds, bytes };
}

/** @param {import("./bench.js").Bench} bench */
export async function start(bench) {
  const folders = ["dist", EARLIER_SITE ?? []].flat();
  const row = table("First visit", ["Measure", ...BUILDS]);
  const kilobytes = (/** @type {number} */ bytes) => `${short(bytes / 1000)} KB`;
  /** @type {[string, string, boolean][]} */
  const cases = [
    ["Explore, with gzip", "", true],
    ["Explore, without", "", false],
    ["Quantum, with gzip", "view=quantum", true],
  ];
  for (const [name, link, compresses] of cases) {
    const servers = await Promise.all(folders.map((folder) => serve({ "/": folder }, { compresses })));
    /** @type {{ seconds: number, bytes: number }[][]} */
    const visits = servers.map(() => []);
    for (let round = 0; round < VISITS; round++) {
      for (const [index, { origin }] of servers.entries()) visits[index].push(await visit(bench, `${origin}/#${link}`));
    }
    const medians = (/** @type {"seconds" | "bytes"} */ key) => visits.map((own) => median(own.map((one) => one[key])));
    row(`${name}: time`, ...beside(medians("seconds"), duration));
    row(`${name}: bytes`, ...beside(medians("bytes"), kilobytes));
    servers.forEach((server) => server.close());
  }
  /** @type {(pattern: RegExp) => number[]} */
  const sizes = (pattern) =>
    folders.map((folder) => {
      const name = readdirSync(folder, { recursive: true, encoding: "utf8" }).find((name) => pattern.test(name));
      return statSync(join(folder, `${name}`)).size;
    });
  row("The lesson's math font", ...beside(sizes(/math.*\.woff2$/), kilobytes));
  row("The offline file", ...beside(sizes(/^moqa-offline\.html$/), kilobytes));
}
