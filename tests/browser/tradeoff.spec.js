// The plane with its Pareto front, and the core of a problem that is too large.
import { readFileSync } from "node:fs";
import { expect, packed, test } from "./fixtures.js";

const TITLE = "The trade-off";
const picture = (moqa) => moqa.panel("plane").locator("canvas");
const words = (moqa) => moqa.panel("plane").getByRole("application");
const verdict = (moqa) => moqa.frame.locator(".verdict");

test("objectives in different units point to the weights, and the switch brings the front", async ({ moqa, page }) => {
  await moqa.open();
  await expect(moqa.button("Trade-off")).toHaveCount(0);
  await moqa.open("example=projects");
  await expect(verdict(moqa)).toContainText("is the worst objective at every state");
  await moqa.press("Trade-off");
  await expect(page).toHaveURL(/weights=0.5,0.5/);
  await expect(verdict(moqa)).not.toContainText("is the worst objective");
  await expect(moqa.panel("plane")).toContainText("some weights reach 7 of them at p = 2");
  await moqa.field("Weight").fill("0.9");
  await expect(moqa.panel("plane")).toContainText("ask for the point at 330,000 and 0.34");
  await moqa.press("Trade-off");
  await expect(page).not.toHaveURL(/weights/);
});

test("a point of the front sets the weights and the p that reach it", async ({ moqa, page }) => {
  await moqa.open("example=projects&weights=0.5,0.5&p=1");
  await words(moqa).press("ArrowRight");
  await words(moqa).press("ArrowRight");
  await expect(moqa.panel("plane").locator(".tooltip")).toContainText("280,000, 0.31: from p = 5");
  const ring = await moqa.panel("plane").locator(".ring").boundingBox();
  await page.mouse.click(ring.x + ring.width / 2, ring.y + ring.height / 2);
  await expect(page).toHaveURL(/weights=0.84.*p=5/);
  await page.mouse.move(0, 0);
  await moqa.idle();
  await expect(moqa.panel("graph").locator("[aria-pressed=true]").filter({ hasText: "= 1" })).toHaveCount(5);
  await expect(moqa.panel("graph")).toContainText("grid = 0");
});

test("three objectives get two axes, samples get their own front, and it is embedded and saved", async ({ moqa }) => {
  await moqa.open("example=scenarios&weights=1,1,1");
  await moqa.choose("Up", "2");
  await moqa.pick(["shots.csv", "bits,count\n110000,3\n001100,1\n000000,5\n"]);
  await moqa.field("Weight").fill("0.3");
  await expect(moqa.panel("plane")).toContainText("front of your samples");
  await moqa.open("embed=plane&controls=p&example=scenarios&weights=1,2,1&axes=2,1");
  await expect(picture(moqa)).toBeVisible();
  await moqa.press(`Save or read as a table: ${TITLE}`);
  expect((await moqa.download("Download SVG")).text).toMatch(/weights = 1,2,1.*objective 2 \(higher is better\)/s);
});

test("one button fits a large problem onto the simulator, and says what is fixed", async ({ moqa, page }) => {
  await moqa.open();
  await moqa.pick(["sched100.lp", readFileSync("tests/inputs/large/sched100.lp")]);
  await moqa.press("Fit it onto 16 qubits");
  await expect(moqa.panel("graph")).toContainText("84 of 100 qubits are fixed");
  await expect(moqa.panel("graph").locator(".derived")).toHaveCount(85);
  await expect(verdict(moqa)).toContainText("is the best of this core");
  await expect(moqa.panel("landscape").locator("canvas")).toBeVisible();
  await expect(moqa.field("Approximation level p")).toBeVisible();
  await page.getByRole("link", { name: "Quantum", exact: true }).click();
  await expect(moqa.frame.locator(".flow .caption")).toContainText("the warm start alone gives");
  await moqa.press("Show the whole problem");
  await expect(moqa.button("Fit it onto 16 qubits")).toBeVisible();
});

test("a core or weights that a problem cannot have are dropped, and the problem stays", async ({ moqa, page }) => {
  const choice = { name: "one", function: { linear: [1, 1, 1] }, relation: "=", bound: 1 };
  const problem = { kind: "constrained", domain: "binary", variables: 3, objective: {}, constraints: [choice] };
  for (const [wish, reason] of [
    ["qubits=1", "keep at least 2"],
    ["weights=1,1", "one objective"],
  ]) {
    await moqa.open(`${packed(problem)}&${wish}`);
    await expect(page.getByText(reason)).toBeVisible();
    await expect(page).not.toHaveURL(new RegExp(wish));
    expect((await moqa.problem()).constraints[0].name).toBe("one");
  }
});
