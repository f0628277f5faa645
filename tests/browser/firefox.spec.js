// Playwright drives only its own build of Firefox, so the installed one is driven over WebDriver BiDi.
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { firefoxPath } from "../../scripts/browsers.js";
import { expect, test } from "./fixtures.js";

test("the main flow works in Firefox", async ({ server }, { outputDir }) => {
  mkdirSync(outputDir, { recursive: true });
  const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": outputDir };
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: firefoxPath(), extraPrefsFirefox });
  try {
    const page = await browser.newPage();
    const text = (selector) =>
      page.evaluate((selector) => document.querySelector(selector)?.textContent ?? "", selector);
    await page.setViewport({ width: 1280, height: 1300 });
    await page.goto(`${server.origin}/course/moqa/`);
    await expect.poll(() => text(".verdict")).toContain("heavier than the best");
    await page.focus('[aria-label="Approximation level p"]');
    for (let step = 0; step < 4; step++) await page.keyboard.press("ArrowRight");
    await expect.poll(() => text(".verdict")).toContain("At p = 6 MOQA’s cut is the best");
    await page.click(".export button.primary");
    const file = join(outputDir, "moqa_n8_p6_qiskit.py");
    await expect
      .poll(() => (existsSync(file) ? readFileSync(file, "utf8") : ""))
      .toContain("SparsePauliOp.from_sparse_list");
    await page.evaluate(() => (location.hash = "kind=random&n=20&p=4"));
    await expect.poll(() => text('[data-panel="terms"]')).toContain("263,950 terms");
  } finally {
    await browser.close();
  }
});
