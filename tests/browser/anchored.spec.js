// The anchored formulation, and the other blind ones.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.js";

const [P, STIFFNESS] = ["Approximation level p, typed", "Stiffness, typed"];
const downloaded = async (moqa) => JSON.parse((await moqa.download("Download terms")).text);
const byCommand = (...words) => JSON.parse(execFileSync(process.env.MOQA_COMMAND, words, { stdio: "pipe" }));

test("a small partition's verdict leads to its QUBO, whose slider is the stiffness", async ({ moqa, page }) => {
  await moqa.open("format=json");
  await moqa.verdict.getByRole("link", { name: "A QUBO of 29 terms would do too" }).click();
  await moqa.idle();
  await expect(moqa.verdict).toContainText("At stiffness 1 the ground state is the best");
  await expect(moqa.field(P)).toBeHidden();
  expect(await moqa.ink(moqa.panel("plane").locator("canvas"), "teal")).toBeGreaterThan(0.001);
  expect(await downloaded(moqa)).toMatchObject({ formulation: "anchored", used_answer: false, terms: { length: 29 } });
  await moqa.type(STIFFNESS, 0.01);
  await moqa.open(page.url().split("#")[1]);
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "wrong");
  expect((await downloaded(moqa)).parameters.stiffness).toBe(0.01);
  await moqa.press("Make it right");
  await expect(moqa.verdict).toContainText(/At p = 2 MOQA’s cut is the best/);
});

test("a large file opens on the list that the command gives, and MOQA leads back to it", async ({ moqa }) => {
  const file = "tests/inputs/large/mkp60.lp";
  await moqa.open("format=json");
  await moqa.pick(["mkp60.lp", readFileSync(file)]);
  expect(moqa.parameter("formulation")).toBe("anchored");
  expect((await downloaded(moqa)).terms).toEqual(byCommand("expand", file).terms);
  await expect(moqa.button("Make it right")).toBeHidden();
  await moqa.choose("Formulation", "moqa");
  await moqa.press("Use the anchored formulation");
  await expect(moqa.field(STIFFNESS)).toHaveValue("1");
});

test("blind is a link parameter, alone and beside p", async ({ moqa, page }) => {
  for (const [link, flags] of [
    ["", []],
    ["&p=2", ["-p", "2"]],
    ["&formulation=slack", ["--formulation", "slack"]],
  ]) {
    const expected = byCommand("expand", "www/examples/knapsack.json", "--blind", ...flags);
    await moqa.open(`example=knapsack&format=json&blind=1${link}`);
    expect(await downloaded(moqa)).toEqual(expected);
    await moqa.open(page.url().split("#")[1]);
    expect(await downloaded(moqa)).toEqual(expected);
  }
});

test("an embed that offers p offers the stiffness of the anchored formulation", async ({ moqa }) => {
  await moqa.open("embed=graph,plane&controls=p&example=vans&formulation=anchored");
  await moqa.type(STIFFNESS, 100);
  await expect(moqa.verdict).toContainText("60 against 56");
});
