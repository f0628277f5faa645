// The first two walks of docs/start.md, step by step. Python's tests take the third.
import { readFileSync } from "node:fs";
import { expect, host, test } from "./fixtures.js";

/** The words in bold of one walk, which name what to press. */
function names(heading) {
  const walk = readFileSync("docs/start.md", "utf8").split(`## ${heading}`)[1].split("\n## ")[0];
  return [...walk.matchAll(/\*\*(.*?)\*\*/g)].map(([, name]) => name);
}

test("a student's first look", async ({ moqa, page }) => {
  const [example, slider, lesson] = names("A student's first look");
  await moqa.open();
  await moqa.choose("Problem", { label: example });
  await expect(page.locator(".verdict")).toContainText(/At p = 2 MOQA’s cut is .*heavier than the best/);
  await moqa.field(slider).press("End");
  await expect(page.locator(".verdict")).toContainText("At p = 20 MOQA’s cut is the best");
  await page.getByRole("link", { name: lesson }).click();
  await expect(moqa.panel("lesson")).toHaveAttribute("data-step", "split");
});

test("a lecturer's first embed", async ({ moqa, page, server }) => {
  const [example, embed, copy] = names("A lecturer's first embed");
  await moqa.open();
  await moqa.choose("Problem", { label: example });
  await moqa.press(embed);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByRole("dialog").getByRole("button", { name: copy, exact: true }).click();
  const snippet = await page.evaluate(() => navigator.clipboard.readText());
  expect(snippet).toMatch(/^<iframe [^<]*><\/iframe>\s*$/);
  await host(page, server, snippet);
  await expect(page.frameLocator("iframe").locator(".verdict")).toContainText("MOQA’s answer");
});
