import { expect, test } from "./fixtures.js";

const row = (moqa, name) => moqa.frame.locator(`[data-formulation="${name}"]`);

test("the comparison leads from a graph to a knapsack, and to its slack QUBO's terms", async ({ moqa }) => {
  await moqa.open("view=cost&format=json");
  await expect(row(moqa, "slack")).toContainText("The loads are not linear");
  await moqa.press("Try a knapsack");
  await expect(moqa.panel("compare").getByRole("status")).toHaveText(/^Use /);
  const [qubits, terms] = (await row(moqa, "slack").getByRole("cell").allTextContents()).map(Number);
  await row(moqa, "slack").getByRole("link").click();
  await moqa.idle();
  const list = JSON.parse((await moqa.download("Download terms")).text);
  expect(list).toMatchObject({ formulation: "slack", qubits, terms: { length: terms }, matches_optimum: true });
  await moqa.choose("Formulation", "moqa");
  await expect(moqa.panel("terms")).toContainText("The Hamiltonian");
});

test("an embedded comparison fits a phone", async ({ moqa, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await moqa.open("embed=compare&example=knapsack");
  await expect(row(moqa, "unbalanced")).toContainText("%");
  expect(await moqa.field("Formulations").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
});
