import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { serve } from "./server.js";
import { FOLDERS, Moqa, expect, frame, host, test } from "./fixtures.js";

const P = "Approximation level p";

test("the dialog's snippet works in a real reveal.js deck", async ({ moqa, page, server }) => {
  await moqa.open("example=vans&p=2");
  await moqa.press("Embed");
  await moqa.field("Graph").uncheck();
  await moqa.field("Theme of the embed").selectOption("dark");
  await moqa.field("Snippet for").selectOption("reveal.js");
  const preview = new Moqa(page, "", page.frameLocator("dialog iframe"));
  await expect(preview.frame.locator("html")).toHaveAttribute("data-theme", "dark");
  await expect(preview.frame.locator("[data-panel]")).toHaveCount(1);
  await expect(moqa.button("Copy").last()).toBeEnabled();
  const snippet = await moqa.field("Snippet").inputValue();

  await page.goto(`${server.origin}/hosts/deck.html`);
  await page.evaluate((html) => {
    document.querySelector(".slides").insertAdjacentHTML("beforeend", html);
    return window.Reveal.initialize();
  }, snippet);
  const slide = new Moqa(page, "", page.frameLocator("iframe"));
  await slide.idle();
  await page.keyboard.press("ArrowRight");
  await expect(slide.panel("landscape").locator("canvas")).toBeVisible();
  await slide.field(P).fill("5");
  await expect(slide.verdict).toContainText("At p = 5 MOQA’s cut is the best");
  // The deck is scaled, and the pointer must still find the last state.
  await expect(async () => {
    const box = await slide.panel("landscape").getByRole("application").boundingBox();
    await page.mouse.move(box.x + box.width - 3, box.y + box.height / 2);
    await expect(slide.panel("landscape")).toContainText("State 255", { timeout: 500 });
  }).toPass();
});

test("a strict sandbox gets copyable text for downloads and links", async ({ moqa, page, server }) => {
  const [embed] = await host(
    page,
    server,
    frame(`${moqa.site}#embed=terms&controls=p,n&kind=numbers&n=4&format=csv`, 'sandbox="allow-scripts"'),
  );
  await embed.idle();
  await embed.field("Numbers").fill("14");
  await expect(embed.panel("terms")).toContainText("92 terms");
  await embed.button("Download terms").click();
  await expect(embed.field("Text to copy")).toHaveValue(/^coefficient,qubits\n.*Z12 Z13\n$/s);
  await embed.button("Close").click();
  await embed.frame.getByRole("link", { name: "Open in MOQA" }).click();
  await expect(embed.field("Text to copy")).toHaveValue(/#view=explore&kind=numbers&n=14/);
});

test("five embeds start hidden, report their heights, and leave the host's history and scrolling alone", async ({
  moqa,
  page,
  server,
}) => {
  const links = ["graph,landscape&controls=p,seed", "runtime,bound&controls=cost-p", "study", "gap", "quantum&n=5"];
  const frames = links.map((link) =>
    frame(`${moqa.site}#embed=${link}`, 'sandbox="allow-scripts"').replace("700", "320"),
  );
  const embeds = await host(page, server, `<div hidden>${frames.join("<br>")}</div>`);
  await embeds[0].idle();
  await page.locator("div").evaluate((element) => (element.hidden = false));
  const history = await page.evaluate(() => history.length);
  await embeds[0].field(P).fill("6");
  await expect(embeds[0].verdict).toContainText("At p = 6");
  await page.mouse.move(160, 300);
  await page.mouse.wheel(0, 3000);
  await page.mouse.wheel(0, 3000);
  await expect(async () => {
    await page.mouse.wheel(0, 500);
    expect(await page.evaluate(() => scrollY)).toBeGreaterThan(0);
  }).toPass();
  for (const [index, embed] of embeds.entries()) {
    await page.locator("iframe").nth(index).scrollIntoViewIfNeeded();
    await expect(embed.frame.locator("canvas").first()).toBeVisible();
    await embed.idle();
    expect(await embed.frame.locator("html").evaluate((root) => root.scrollWidth <= root.clientWidth)).toBe(true);
    const natural = (content) => (content.classList.remove("fitted"), content.clientHeight);
    const height = await embed.frame.locator("main > div").evaluate(natural);
    await expect.poll(() => page.evaluate(() => window.heights)).toContain(height);
  }
  expect(await page.evaluate(() => history.length)).toBe(history);
});

test("the offline file works from disk", async ({ moqa, page }) => {
  await moqa.open();
  await expect(page.getByRole("link", { name: "Download for offline use" })).toHaveAttribute(
    "href",
    "moqa-offline.html",
  );
  moqa.site = pathToFileURL(resolve("dist/moqa-offline.html")).href;
  const requests = [];
  page.on("request", (request) => /^(data|blob):|moqa-offline/.test(request.url()) || requests.push(request.url()));
  await moqa.open("example=triangle&shift=0");
  expect((await moqa.download("Download terms")).text).toContain("[[1, 2], 60.0]");
  await moqa.open("view=studies&study=gap&study-n=6");
  await expect(page.locator(".run")).toContainText("300 instances");
  expect(requests).toEqual([]);
});

test("on a host without CORS, a strict sandbox runs the offline file and explains the site", async ({ moqa, page }) => {
  const plain = await serve(FOLDERS, { headers: {} });
  const frames = ["moqa-offline.html", ""].map((file) =>
    frame(`${plain.origin}/course/moqa/${file}#embed=landscape`, 'sandbox="allow-scripts"'),
  );
  const [single, site] = await host(moqa.page, plain, frames.join(""));
  await expect(single.verdict).toContainText("At p = 2");
  await expect(site.frame.getByRole("alert")).toContainText("CORS");
  await page.goto("about:blank");
  plain.close();
});

test("the offline file computes on a web host too, framed or not", async ({ moqa, page, server }) => {
  moqa.site += "moqa-offline.html";
  await moqa.open();
  await expect(moqa.verdict).toContainText("At p = 2");
  const [framed] = await host(page, server, frame(`${moqa.site}#embed=plane&p=6`));
  await expect(framed.verdict).toHaveAttribute("data-verdict", "right");
});

test("the default snippet is high enough in a column of 640 px and in a wider one", async ({ moqa, page, server }) => {
  await moqa.open();
  await moqa.press("Embed");
  await new Moqa(page, "", page.frameLocator("dialog iframe")).idle();
  const heightOf = (frame) => frame.locator("main").evaluate((main) => main.scrollHeight);
  const needed = await heightOf(page.frameLocator("dialog iframe"));
  await expect(moqa.field("Snippet")).toHaveValue(new RegExp(`height="${needed + 24}"`));
  const snippet = await moqa.field("Snippet").inputValue();
  const embeds = await host(page, server, `<table width="646"><td>${snippet}</table>${snippet}`);
  for (const embed of embeds) {
    for (const p of ["2", "6"]) {
      await embed.field(P).fill(p);
      await embed.idle();
      expect(await heightOf(embed.frame)).toBeLessThanOrEqual(needed + 24);
    }
  }
  expect(needed).toBeLessThan(600);
});

test("beside the cost figure alone, the control p moves that figure", async ({ moqa }) => {
  await moqa.open("embed=runtime&controls=p");
  await moqa.field(P).fill("2");
  await expect(moqa.panel("runtime")).toContainText("overtakes brute force at n = 13");
});

test("the site runs under the policy that the manual gives", async ({ moqa }) => {
  const policy = /```text\n(script-src[^`]*)\n```/
    .exec(readFileSync("docs/teaching.md", "utf8"))[1]
    .replaceAll("\n", " ");
  const strict = await serve(FOLDERS, { headers: { "content-security-policy": `default-src 'none'; ${policy}` } });
  moqa.site = `${strict.origin}/course/moqa/`;
  await moqa.open("view=learn&step=agreement");
  await expect(moqa.panel("lesson")).toContainText("The curve reaches 12");
  await moqa.press("Embed");
  await expect(moqa.page.frameLocator("dialog iframe").locator("article")).toContainText("The curve reaches 12");
  await moqa.page.goto("about:blank");
  strict.close();
});

test("the page's own policy admits no inline code and no other host", async ({ moqa, page }) => {
  const other = await serve(FOLDERS);
  await moqa.open();
  const outcomes = await page.evaluate(async (address) => {
    const added = (tag, fields) => document.head.appendChild(Object.assign(document.createElement(tag), fields));
    const loads = (tag, fields) =>
      new Promise((resolve) => added(tag, { ...fields, onload: () => resolve(true), onerror: () => resolve(false) }));
    added("script", { textContent: "window.hasRun = true" });
    return [
      window.hasRun ?? false,
      await fetch(`${address}/moqa.js`).then(
        () => true,
        () => false,
      ),
      await loads("script", { src: `${address}/example.js` }),
      await loads("link", { rel: "stylesheet", href: `${new URL(address).origin}/reveal/reveal.css` }),
    ];
  }, `${other.origin}/course/moqa`);
  expect(outcomes).toEqual([false, false, false, false]);
  other.close();
  await page.goto("about:blank");
  moqa.faults.length = 0;
});
