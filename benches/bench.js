// What all suites share: a browser on the release build, the peers, and tables.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { chromiumOptions } from "../scripts/browsers.js";
import { serve } from "../tests/browser/server.js";

/**
 * `race` runs its runners in turn for about some seconds, after a warm-up, and gives each one's median.
 * @typedef {typeof import("../www/module/moqa.js")} Moqa
 * @typedef {object} Tools
 * @property {Moqa} moqa
 * @property {(runners: (() => void)[], seconds?: number) => Promise<number[]>} race
 * @property {(run: () => void) => Promise<number>} time
 */

export const COMMAND = `${process.env.CARGO_TARGET_DIR}/release/moqa`;

/** The folder of another build, which then takes turns with this one. */
export const EARLIER_SITE = process.env.MOQA_EARLIER_SITE;

/** The paths of this build and of the earlier one, and the headings of their columns. */
export const SITES = EARLIER_SITE ? ["", "earlier/"] : [""];
export const BUILDS = ["This build", "Earlier build", "Ratio"].slice(0, EARLIER_SITE ? 3 : 1);

/**
 * The cells under `BUILDS`.
 * @type {(values: number[], format: (value: number) => string) => string[]}
 */
export const beside = (values, format) => [
  ...values.map(format),
  ...values.slice(1).map((earlier) => short(values[0] / earlier)),
];

export class Bench {
  folder = mkdtempSync(join(tmpdir(), "moqa-bench-"));

  /**
   * @param {import("@playwright/test").Browser} browser
   * @param {{ origin: string, close: () => void }} server
   */
  constructor(browser, server) {
    this.browser = browser;
    this.server = server;
  }

  /** @returns {Promise<Bench>} */
  static async start() {
    // Isolation gives the page a clock that is fine enough for the quickest cases.
    const headers = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
    const folders = { ...(EARLIER_SITE && { "/earlier/": EARLIER_SITE }), "/": "dist" };
    return new Bench(await chromium.launch(chromiumOptions()), await serve(folders, { headers }));
  }

  async end() {
    await this.browser.close();
    this.server.close();
    rmSync(this.folder, { recursive: true });
  }

  /** @param {string} path */
  async open(path) {
    const page = await this.browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.goto(`${this.server.origin}/${path}`);
    return page;
  }

  /**
   * Runs `work` on a fresh engine in Chromium. A `file` that it returns is saved, and its path returned.
   * @template Input
   * @template {{ file?: unknown }} Result
   * @param {(tools: Tools, input: Input) => Promise<Result>} work
   * @param {Input} input
   * @returns {Promise<Result & { path: string }>}
   */
  async inBrowser(work, input) {
    const page = await this.open("example.html");
    const download = page.waitForEvent("download", { timeout: 0 });
    download.catch(() => {});
    const result = await page.evaluate(`(${harness})(${work}, ${JSON.stringify(input)})`);
    const path = join(this.folder, "from-browser");
    if (result.file) await (await download).saveAs(path);
    await page.close();
    return { ...result, path };
  }

  /**
   * @param {string} name
   * @param {unknown} content
   * @returns {string} Its path.
   */
  write(name, content) {
    writeFileSync(join(this.folder, name), JSON.stringify(content));
    return join(this.folder, name);
  }
}

/**
 * @param {(tools: Tools, input: unknown) => Promise<{ file?: unknown }>} work
 * @param {unknown} input
 */
async function harness(work, input) {
  /** @type {Moqa} */
  const moqa = await import(`${location.origin}/moqa.js`);
  await moqa.default();
  /** @type {Tools["race"]} */
  const race = async (runners, seconds = 1) => {
    /** @type {number[][]} */
    let times = [];
    for (const budget of [seconds / 2, seconds]) {
      await new Promise((resolve) => setTimeout(resolve, 100 * seconds));
      times = runners.map(() => []);
      for (const end = performance.now() + 1000 * budget; performance.now() < end || times[0].length < 3;) {
        // Whoever runs first pays for more of the garbage, so the order changes.
        const turns = [...runners.entries()];
        for (const [index, run] of times[0].length % 2 === 0 ? turns : turns.reverse()) {
          const start = performance.now();
          run();
          times[index].push((performance.now() - start) / 1000);
        }
      }
    }
    return times.map((own) => own.sort((a, b) => a - b)[own.length >> 1]);
  };
  /** @type {Tools["time"]} */
  const time = async (run) => (await race([run]))[0];
  const result = await work({ moqa, race, time }, input);
  if (result.file instanceof Blob)
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(result.file), download: "file" }).click();
  return { ...result, file: result.file !== undefined };
}

/**
 * @param {string} script
 * @param {(string | number)[]} parameters
 * @returns {string} What it prints.
 */
export function python(script, ...parameters) {
  const call = [`benches/${script}`, ...parameters.map(String)];
  return execFileSync(process.env.MOQA_PYTHON ?? "python3", call, { encoding: "utf8", maxBuffer: 1e9 });
}

/**
 * A peer also checks our result, and fails if that differs from its own.
 * @param {(string | number)[]} parameters
 * @returns {{ seconds: number, bytes: number }}
 */
export const peer = (...parameters) => JSON.parse(python("peers.py", ...parameters));

/** @param {number[]} values */
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
/** @param {number} value */
export const short = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });
/** @param {number} seconds */
export const duration = (seconds) => (seconds < 1 ? `${short(1000 * seconds)} ms` : `${short(seconds)} s`);
/** @param {number} bytes */
export const megabytes = (bytes) => `${short(Math.round(bytes / 1e6))} MB`;

/**
 * Starts a Markdown table.
 * @param {string} title
 * @param {string[]} headings
 * @returns {(...cells: (string | number)[]) => void} Prints a row.
 */
export function table(title, headings) {
  /** @param {(string | number)[]} cells */
  const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n${title}\n`);
  row(...headings);
  row(...headings.map(() => "---"));
  return row;
}
