// What a course page pays for six embeds, of which one is in view.
import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { chromiumOptions } from "../scripts/browsers.js";
import { serve } from "../tests/browser/server.js";
import { beside, BUILDS, EARLIER_SITE, median, megabytes, table } from "./bench.js";

const EMBEDS = [
  "embed=graph,plane&controls=p",
  "embed=landscape&controls=p&example=knapsack",
  "embed=graph,plane,landscape&controls=p&n=12",
  "embed=terms&controls=p",
  "embed=lesson&step=norms",
  "embed=plane&controls=p&example=heirs",
];
/** After the last frame is complete. The browser collects the garbage of their start between these. */
const SECONDS = [5, 25];

/**
 * The proportional set size of all of a browser's processes, as Linux reports it.
 * @param {import("@playwright/test").Browser} browser
 * @returns {Promise<number>}
 */
async function memory(browser) {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const sizes = processInfo.map(
    ({ id }) => /^Pss: +(\d+)/m.exec(readFileSync(`/proc/${id}/smaps_rollup`, "utf8"))?.[1],
  );
  return sizes.reduce((sum, size) => sum + 1024 * Number(size), 0);
}

/**
 * In a browser of its own, so that nothing is left from another page.
 * @param {string} folder
 * @returns {Promise<{ workers: number, bytes: number[] }>}
 */
async function visit(folder) {
  const server = await serve({ "/hosts/": "tests/browser/hosts", "/": folder });
  const browser = await chromium.launch(chromiumOptions());
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(`${server.origin}/hosts/blank.html`);
  await page.waitForTimeout(1000);
  const before = await memory(browser);
  const frames = EMBEDS.map(
    (link) => `<iframe src="/#${link}" width="900" height="650"></iframe><p style="height: 900px"></p>`,
  );
  await page.evaluate((html) => void (document.body.innerHTML = html), frames.join(""));
  for (const frame of await page.locator("iframe").all())
    await frame.contentFrame().locator("main[aria-busy=false]").waitFor({ state: "attached" });
  const bytes = [];
  for (const [index, seconds] of SECONDS.entries()) {
    await page.waitForTimeout(1000 * (seconds - (SECONDS[index - 1] ?? 0)));
    bytes.push((await memory(browser)) - before);
  }
  const measured = { workers: page.workers().length, bytes };
  await browser.close();
  server.close();
  return measured;
}

export async function embeds() {
  const folders = ["dist", EARLIER_SITE ?? []].flat();
  /** @type {Awaited<ReturnType<typeof visit>>[][]} */
  const visits = folders.map(() => []);
  for (let round = 0; round < 3; round++) {
    for (const [index, folder] of folders.entries()) visits[index].push(await visit(folder));
  }
  /** @type {(measure: (one: (typeof visits)[0][0]) => number) => number[]} */
  const medians = (measure) => visits.map((own) => median(own.map(measure)));
  const row = table("Six embeds, one of them in view", ["Measure", ...BUILDS]);
  const workers = medians((one) => one.workers);
  row("Workers", ...beside(workers, String));
  for (const [index, seconds] of SECONDS.entries()) {
    const bytes = medians((one) => one.bytes[index]);
    row(`Memory beyond the empty host's, after ${seconds} s`, ...beside(bytes, megabytes));
  }
}
