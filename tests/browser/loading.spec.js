// What is fetched after the first picture, and what is computed ahead of the reader.
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, frame, host, test } from "./fixtures.js";

const ENGINE = "**/engine-*.wasm.gz";
const P = "Approximation level p";

const pictures = (moqa) =>
  moqa.frame.locator("canvas").evaluateAll((canvases) => canvases.slice(0, 2).map((canvas) => canvas.toDataURL()));

test("the first picture needs no engine, and a download that does can be tried again", async ({ moqa, page }) => {
  await page.route(ENGINE, (route) => route.abort());
  await moqa.open("example=vans&p=2");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "wrong");
  await moqa.type(P, 5);
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "right");
  const drawnWithout = await pictures(moqa);

  await moqa.press("Download terms");
  await expect(moqa.panel("terms").getByRole("alert")).toContainText("Check your connection");
  await page.unroute(ENGINE);
  expect((await moqa.download("Try again")).text).toContain("p = 5");
  await moqa.open("example=vans&p=5");
  expect(await pictures(moqa)).toEqual(drawnWithout);
});

test("a site that is replaced in place asks for a reload, or goes on once it has its engine", async ({
  moqa,
  page,
}) => {
  await page.route(ENGINE, (route) => route.fulfill({ status: 404 }));
  await moqa.open("example=vans");
  await moqa.press("Download terms");
  await expect(moqa.panel("terms").getByRole("alert")).toContainText("may have been updated, so reload");
  await page.unroute(ENGINE);

  await moqa.open("example=vans");
  await moqa.download("Download terms");
  await page.route("**/assets/*.gz", (route) => route.fulfill({ status: 404 }));
  await page.getByRole("link", { name: "Quantum" }).click();
  await expect(moqa.panel("quantum")).toContainText("With 1 layer");
});

test("modules load where the host unpacks them", async ({ moqa, page }) => {
  await page.route("**/*.gz", async (route) => route.fulfill({ body: gunzipSync(await (await route.fetch()).body()) }));
  await moqa.open("view=quantum&example=triangle");
  await expect(moqa.panel("quantum")).toContainText("With 1 layer");
});

for (const link of ["kind=partition&n=12", "kind=constrained&n=10&order=lowest", "kind=random&n=20"]) {
  test(`what the slider draws without its workers is what they would give: ${link}`, async ({ moqa, page }) => {
    await moqa.open(`${link}&p=4`);
    const [fromWorkers, verdict] = [await pictures(moqa), await moqa.verdict.getAttribute("data-verdict")];
    // No answer can come once the slider moves, so each try starts from a fresh page and waits longer.
    let patience = 500;
    await expect(async () => {
      await moqa.open(`${link}&p=3`);
      await page.waitForTimeout((patience *= 2));
      await page.evaluate(() => (Worker.prototype.postMessage = () => {}));
      await moqa.field(P).fill("4");
      await expect.poll(() => pictures(moqa), { timeout: 1000 }).toEqual(fromWorkers);
    }).toPass();
    expect(["open", verdict]).toContain(await moqa.verdict.getAttribute("data-verdict"));
  });
}

test("a frame out of view holds no worker, and works once it is in view", async ({ moqa, page, server }) => {
  const embed = frame(`${moqa.site}#embed=plane&controls=p&example=vans`);
  const [below] = await host(page, server, `<p style="height: 3000px"></p>${embed}`);
  await below.idle();
  await expect.poll(() => page.workers().length).toBe(0);
  await page.locator("iframe").scrollIntoViewIfNeeded();
  await expect.poll(() => below.ink(below.frame.locator("canvas"), "red")).toBeGreaterThan(0);
  await below.type(P, 5);
  await expect(below.verdict).toHaveAttribute("data-verdict", "right");
  await page.evaluate(() => scrollTo(0, 0));
  await expect.poll(() => page.workers().length).toBe(0);
});

test("the math font has each glyph of the lesson's formulas", async ({ moqa, page }) => {
  await moqa.open("view=learn&step=norms");
  const lesson = readdirSync("www/lesson").map((name) => readFileSync(`www/lesson/${name}`, "utf8"));
  const formulas = lesson.join("").match(/<math.*?<\/math>/gs);
  await page.evaluate((html) => {
    document.querySelector("math").parentElement.innerHTML = html;
    return document.body.offsetHeight && document.fonts.ready.then(() => {});
  }, formulas.join(" "));
  const session = await page.context().newCDPSession(page);
  await session.send("DOM.enable");
  await session.send("CSS.enable");
  const { root } = await session.send("DOM.getDocument");
  const { nodeIds } = await session.send("DOM.querySelectorAll", { nodeId: root.nodeId, selector: "mi, mn, mo" });
  const used = await Promise.all(nodeIds.map((nodeId) => session.send("CSS.getPlatformFontsForNode", { nodeId })));
  expect([...new Set(used.flatMap(({ fonts }) => fonts.map((font) => font.isCustomFont)))]).toEqual([true]);
});
