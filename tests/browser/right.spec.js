import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.js";

const native = (call, input) =>
  JSON.parse(execFileSync(process.env.MOQA_COMMAND, call.split(" "), { input, encoding: "utf8", stdio: "pipe" }));
const downloaded = async (moqa) => JSON.parse((await moqa.download("Download terms")).text);
const row = (moqa, name) => moqa.frame.locator(`[data-formulation="${name}"]`);

test("Make it right takes the command line's choice, as one step and as numbers in the link", async ({
  moqa,
  page,
}) => {
  await moqa.open("example=knapsack&format=json");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "wrong");
  await expect(moqa.panel("terms")).not.toContainText("optimum");
  expect((await downloaded(moqa)).matches_optimum).toBe(false);
  const entries = await page.evaluate(() => history.length);
  await moqa.press("Make it right");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "right");
  await expect(moqa.verdict).toContainText(/cheapest right Hamiltonian.*Chosen: p = /);
  await expect(moqa.button("Make it right")).toBeHidden();
  await expect(moqa.verdict.getByRole("button", { name: /^Export/ })).toBeFocused();
  await expect(moqa.frame.locator(".warning")).toHaveCount(0);
  const [link, chosen] = [page.url().split("#")[1], native("expand www/examples/knapsack.json")];
  expect(link).toMatch(/&p=\d+&shift=[-\d.]+&prepare=[\d.]+&/);
  expect(await page.evaluate(() => history.length)).toBe(entries + 1);
  await page.keyboard.press("Control+z");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "wrong");
  await moqa.open(link);
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "right");
  expect(await downloaded(moqa)).toMatchObject({ terms: chosen.terms, matches_optimum: true, prepared: true });
});

test("an opened file starts right, and stays the user's own model", async ({ moqa }) => {
  for (const name of ["two_jobs.lp", "huge_m.lp"]) {
    const file = readFileSync(`tests/inputs/${name}`, "utf8");
    await moqa.open("format=json");
    await moqa.pick([name, file]);
    await expect(moqa.verdict).toHaveAttribute("data-verdict", "right");
    expect((await downloaded(moqa)).terms).toEqual(native("expand -", file).terms);
    expect(await moqa.problem()).toEqual(native("convert -", file));
  }
  await moqa.choose("Problem", "vans");
  expect([moqa.parameter("shift"), moqa.parameter("prepare")]).toEqual(["spectral", null]);
});

test("auto in a link becomes numbers, and what the link gives is kept", async ({ moqa }) => {
  await moqa.open("example=knapsack&p=auto&shift=tight");
  const { p } = native("solve www/examples/knapsack.json --shift tight --json");
  expect([moqa.parameter("p"), moqa.parameter("shift")]).toEqual([String(p), "tight"]);
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "right");
  await moqa.open("embed=terms&example=knapsack&p=auto");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "right");
  await moqa.open("n=10&p=3&shift=centered");
  await expect(moqa.verdict).toContainText("p = 3 takes the shift tight");
});

test("a long choice can be cancelled, and leaves the page as it was", async ({ moqa }) => {
  await moqa.open("kind=random&n=24&objectives=16&p=1");
  for (let time = 0; time < 2; time++) {
    const release = await moqa.hold("choose");
    await moqa.button("Make it right").click();
    await moqa.verdict.getByRole("button", { name: "Cancel" }).click();
    await release();
    await moqa.idle();
    expect(["p", "shift", "formulation"].map(moqa.parameter)).toEqual(["1", "spectral", null]);
    await expect(moqa.verdict).toHaveAttribute("data-verdict", "wrong");
  }
});

test("the verdict and the table give one answer to which p", async ({ moqa }) => {
  await moqa.open("kind=partition&n=8&seed=254");
  const problem = JSON.stringify(native("generate --kind partition --n 8 --seed 254"));
  const [chosen, run] = [native("expand -", problem), native("simulate - --qaoa 2 --json", problem)];
  const chance = `${Number((100 * run.success_probability).toPrecision(2))}%`;
  await expect(moqa.verdict).toContainText(`has p = ${chosen.p},`);
  await moqa.frame.getByRole("link", { name: "Compare the ways to write this problem" }).click();
  await moqa.press("Every shift");
  await expect(row(moqa, "moqa")).toContainText(`p = ${chosen.p}`);
  await expect(row(moqa, "moqa").locator("td")).toContainText([`${chosen.terms.length}`, chance]);
  await expect(row(moqa, "spectral")).toContainText(/p = 6.*guaranteed from p = \d+.*128/);
  await row(moqa, "centred").getByRole("link").click();
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "right");
  expect([moqa.parameter("shift"), moqa.parameter("p") % 2]).toEqual(["centred", 0]);
});

test("where an author offers only p, Make it right keeps the shift", async ({ moqa }) => {
  await moqa.open("embed=graph,landscape&controls=p");
  await expect(moqa.verdict).toContainText(/right from p = 6, and guaranteed from p = \d+/);
  await moqa.press("Make it right");
  await expect(moqa.verdict).toContainText("At p = 6 MOQA’s cut is the best");
});
