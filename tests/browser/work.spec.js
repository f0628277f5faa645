// Nothing that the reader has done is changed or lost behind their back.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, packed, test } from "./fixtures.js";

const COUNTS = JSON.stringify({ 100101: 30, "000011": 10 });

test("each link shows its own answers, also after Back", async ({ moqa, page }) => {
  await moqa.open("view=learn&step=split");
  await page.getByRole("radio", { name: "No" }).check();
  await expect.poll(() => moqa.parameter("answers")).toBe("split:b");
  await page.goto(`${moqa.site}#view=learn&step=split&answers=split:a`);
  await expect(page.getByRole("radio", { name: "Yes" })).toBeChecked();
  await page.goto(`${moqa.site}#view=learn&step=split`);
  await expect(page.getByRole("radio", { checked: true })).toHaveCount(0);
  await expect(page.locator("details output")).toHaveText("");
  expect(moqa.parameter("answers")).toBe(null);
  await page.goBack();
  await expect(page.getByRole("radio", { name: "Yes" })).toBeChecked();
  await page.goBack();
  await expect(page.getByRole("radio", { name: "No" })).toBeChecked();
  expect(moqa.parameter("answers")).toBe("split:b");
});

test("a file that is opened without the answer stays so", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await moqa.press("Options");
  await moqa.field("Without the answer").check();
  await moqa.pick(["pack.lp", readFileSync("tests/inputs/pack.lp")]);
  await expect(moqa.field("Without the answer")).toBeChecked();
  await moqa.choose("Format", "json");
  expect(JSON.parse((await moqa.download("Download terms")).text).used_answer).toBe(false);
});

test("a search that is cancelled stays cancelled when the samples find a better state", async ({ moqa, page }) => {
  await moqa.open("kind=partition&n=59&p=1&reads=20&sweeps=20");
  // The graph is new and its search is cancelled, so only the samples know any state of it.
  const release = await moqa.hold("solve", "sample shown");
  await moqa.field("Vertices, typed").fill("60");
  await moqa.field("Vertices, typed").blur();
  await moqa.verdict.getByRole("button", { name: "Cancel" }).click();
  await release();
  await expect(moqa.panel("samples")).toContainText(/MOQA, p = 1: best 13\d\d.*Anchored: best 12\d\d/);
  await moqa.idle();
  await expect(page.locator(".working")).toHaveCount(0, { timeout: 60_000 });
  await expect(moqa.verdict).toContainText("This was cancelled");
  await moqa.verdict.getByRole("button", { name: "Try again" }).click();
  await expect(moqa.verdict).toContainText("At p = 1");
});

test("a bit order belongs to its file", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await moqa.pick(["one.json", COUNTS]);
  await moqa.choose("Qubit 0 stands", { label: "first" });
  await moqa.press("Remove these samples");
  await moqa.pick(["two.json", COUNTS]);
  await expect(moqa.frame.locator(".report")).toContainText("qubit 0 last");
  expect(moqa.parameter("bit-order")).toBe(null);
});

test("after a reload and Back, Ctrl+Z goes further back", async ({ moqa, page }) => {
  await moqa.open("p=2");
  for (const p of [3, 4, 5]) await moqa.type("Approximation level p, typed", p);
  await page.reload();
  await moqa.idle();
  await page.goBack();
  await expect(moqa.verdict).toContainText("At p = 4");
  await page.keyboard.press("Control+z");
  await expect(moqa.verdict).toContainText("At p = 3");
  await page.keyboard.press("Control+Shift+z");
  await expect(moqa.verdict).toContainText("At p = 4");
});

test("a new constraint is met by every state", async ({ moqa }) => {
  await moqa.open();
  await moqa.pick([
    "crates.lp",
    "Maximize\n 2 x + y\nSubject To\nBounds\n 0 <= x <= 7\nGeneral\n x\nBinary\n y\nEnd\n",
  ]);
  await moqa.press("Edit");
  await moqa.press("Add constraint");
  await expect(moqa.field("Bound of constraint 0")).toHaveValue("8");
  await expect(moqa.verdict).toContainText("with the value 15");
});

test("where the engine is gone, a problem that is too long for the link is offered as a file", async ({
  moqa,
  page,
}) => {
  const vertices = Array.from({ length: 4 }, () => ({ weight: 1 }));
  const problem = { version: 1, name: randomBytes(60_000).toString("hex"), kind: "partition", vertices, edges: [] };
  await page.route("**/assets/engine*.gz", (route) => route.fulfill({ status: 404 }));
  await moqa.open(packed(problem));
  await expect(page.locator("#failure")).toContainText("save it before you reload");
  await expect(page.locator("body")).not.toContainText("The link holds your problem");
  expect(JSON.parse((await moqa.download("Save your problem")).text)).toEqual(problem);
});
