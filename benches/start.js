// How soon a first visit shows the whole page, on a modest connection.
import { serve } from "../scripts/server.js";
import { duration, EARLIER_SITE, median, short, table } from "./bench.js";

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
 * @param {string} origin
 * @returns {Promise<{ seconds: number, bytes: number }>}
 */
async function visit(bench, origin) {
  const page = await bench.browser.newPage({ viewport: { width: 1280, height: 720 } });
  const session = await page.context().newCDPSession(page);
  let bytes = 0;
  session.on("Network.loadingFinished", ({ encodedDataLength }) => (bytes += encodedDataLength));
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", NETWORK);
  await page.addInitScript(watch);
  await page.goto(origin, { waitUntil: "commit" });
  const seconds = /** @type {number} */ (await page.evaluate("painted"));
  await page.close();
  return { seconds, bytes };
}

/** @param {import("./bench.js").Bench} bench */
export async function start(bench) {
  const folders = ["dist", EARLIER_SITE ?? []].flat();
  const row = table("First visit", ["Host", "This build", ...(folders.length > 1 ? ["Earlier build", "Ratio"] : [])]);
  for (const compresses of [true, false]) {
    const servers = await Promise.all(folders.map((folder) => serve({ "/": folder }, { compresses })));
    /** @type {{ seconds: number, bytes: number }[][]} */
    const visits = servers.map(() => []);
    for (let round = 0; round < VISITS; round++) {
      for (const [index, { origin }] of servers.entries()) visits[index].push(await visit(bench, origin));
    }
    const seconds = visits.map((own) => median(own.map((visit) => visit.seconds)));
    const cells = visits.map((own, index) => `${duration(seconds[index])}, ${short(own[0].bytes / 1000)} KB`);
    const ratio = seconds.slice(1).map((earlier) => short(seconds[0] / earlier));
    row(compresses ? "With gzip" : "Without", ...cells, ...ratio);
    servers.forEach((server) => server.close());
  }
}
