// The release build on a sub-path, and a page object for it. Any error in the page fails its test,
// and so does any request that leaves this server.
import { readFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { test as base, expect } from "@playwright/test";
import { serve } from "./server.js";

export { expect };

/** The steps of the lesson, in their order. */
export const STEPS = [...readFileSync("src/state/lesson.rs", "utf8").matchAll(/lesson\/(\w+)\.html/g)].map(
  ([, step]) => step,
);

export const packed = (problem) => `problem=1.${deflateRawSync(JSON.stringify(problem)).toString("base64url")}`;

export class Moqa {
  /** `frame` is the page itself, or a frame inside it. */
  constructor(page, site, frame = page) {
    Object.assign(this, { page, site, frame });
    this.verdict = frame.locator("[data-verdict]");
    this.notices = frame.locator(".notices");
  }

  async open(link = "") {
    await this.page.goto("about:blank");
    await this.page.goto(`${this.site}#${link}`);
    await this.idle();
  }

  idle = () => expect(this.frame.locator("main")).toHaveAttribute("aria-busy", "false", { timeout: 60_000 });
  panel = (name) => this.frame.locator(`[data-panel="${name}"]`);
  button = (name) => this.frame.getByRole("button", { name, exact: true });
  field = (label) => this.frame.getByLabel(label, { exact: true });
  parameter = (name) => new URLSearchParams(this.page.url().split("#")[1]).get(name);

  async press(name) {
    await this.button(name).click();
    await this.idle();
  }

  /**
   * Keeps the replies to the named jobs from the page, so that a test can act while they run on a machine of any speed.
   * Returns a function that lets the replies through.
   */
  async hold(...jobs) {
    const release = await this.page.evaluateHandle((jobs) => {
      const [post, held] = [Worker.prototype.postMessage, Promise.withResolvers()];
      Worker.prototype.postMessage = function (message) {
        if (jobs.includes(message.job)) {
          const receive = this.onmessage;
          // A worker that the page has terminated has no handler left.
          this.onmessage = (event) => held.promise.then(() => this.onmessage && receive(event));
        }
        post.call(this, message);
      };
      return () => {
        Worker.prototype.postMessage = post;
        held.resolve();
      };
    }, jobs);
    return () => release.evaluate((release) => release());
  }

  async type(label, text) {
    await this.field(label).fill(String(text));
    await this.field(label).blur();
    await this.idle();
  }

  async choose(label, value) {
    await this.field(label).selectOption(value);
    await this.idle();
  }

  async pick(...files) {
    await this.field("Open file").setInputFiles(
      files.map(([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) })),
    );
    await expect(this.frame.locator(".report")).toContainText(files[0][0]);
    await this.idle();
  }

  async download(name, press = () => this.button(name).click()) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), press()]);
    const bytes = readFileSync(await download.path());
    return { name: download.suggestedFilename(), path: await download.path(), bytes, text: bytes.toString() };
  }

  /** The rows of a figure's table, through its dialog. */
  async table(title) {
    await this.press(`Save or read as a table: ${title}`);
    const rows = await this.field("The figure’s data")
      .locator("tbody tr")
      .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
    await this.press("Close");
    return rows;
  }

  /** The share of a canvas that has one of the palette's colours. */
  ink = (canvas, colour) =>
    canvas.evaluate((canvas, colour) => {
      const hex = getComputedStyle(document.documentElement).getPropertyValue(`--${colour}`).trim();
      const wanted = [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        count += data[at + 3] === 255 && wanted.every((value, channel) => value === data[at + channel]);
      return (4 * count) / data.length;
    }, colour);

  problem = async () => JSON.parse((await this.download("Download problem")).text);
  sides = async () =>
    (await this.frame.locator("[data-vertex]").evaluateAll((all) => all.map((vertex) => vertex.dataset.side))).join("");

  /** The page's pixel at shares of an element's width and height. */
  async point(locator, across = 0.5, down = 0.5) {
    await expect(locator).toBeAttached();
    const box = await locator.evaluate(
      (element) => (
        element.scrollIntoView({ block: "nearest", behavior: "instant" }),
        element.getBoundingClientRect().toJSON()
      ),
    );
    return [box.x + across * box.width, box.y + down * box.height];
  }

  /** A real finger, which goes down at a point and slides by so much. */
  async touch([x, y], [across, down] = [0, 0]) {
    const session = await this.page.context().newCDPSession(this.page);
    const send = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await send("touchStart", { x, y });
    for (let step = 1; step <= 8; step++)
      await send("touchMove", { x: x + (across * step) / 8, y: y + (down * step) / 8 });
    await send("touchEnd");
    await this.idle();
  }

  paste = (text) =>
    this.frame.locator("body").evaluate((body, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, text);

  vertex = (index) => this.point(this.frame.locator(`[data-vertex="${index}"]`));

  async drag([x, y], [across, down]) {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + across, y + down, { steps: 6 });
    // On a busy machine the last move could otherwise land long after the release, as a step of its own.
    await this.idle();
    await this.page.mouse.up();
    await this.idle();
  }
}

export const FOLDERS = {
  "/course/moqa/": "dist",
  "/reveal/": "node_modules/reveal.js/dist",
  "/hosts/": "tests/browser/hosts",
};

/** Opens a host page with some HTML in it, and returns a page object for each of its frames. */
export async function host(page, server, html) {
  await page.goto(`${server.origin}/hosts/blank.html`);
  await page.evaluate((html) => {
    window.heights = [];
    addEventListener("message", ({ data }) => data.type === "moqa:height" && window.heights.push(data.height));
    document.body.innerHTML = html;
  }, html);
  return (await page.locator("iframe").all()).map((frame) => new Moqa(page, "", frame.contentFrame()));
}

export const frame = (address, attributes = "") =>
  `<iframe src="${address}" width="700" height="650" ${attributes}></iframe>`;

export const test = base.extend({
  server: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const server = await serve(FOLDERS);
      await use(server);
      server.close();
    },
    { scope: "worker" },
  ],
  moqa: async ({ page, server }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
    page.on("request", (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()));
    const moqa = Object.assign(new Moqa(page, `${server.origin}/course/moqa/`), { faults });
    await use(moqa);
    expect(faults).toEqual([]);
  },
});
