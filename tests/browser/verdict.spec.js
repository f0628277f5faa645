// The verdict is about the terms on show.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.js";

const P = "Approximation level p, typed";
const downloaded = async (moqa) => JSON.parse((await moqa.download("Download terms")).text);
const expectVerdict = (moqa, verdict) => expect(moqa.verdict).toHaveAttribute("data-verdict", verdict);

test("a threshold is judged, in Quantum and in an embed too", async ({ moqa }) => {
  await moqa.open("view=quantum&example=knapsack&p=auto");
  await expectVerdict(moqa, "right");
  await moqa.press("Options");
  await moqa.type("Threshold, typed", 0.3);
  await expectVerdict(moqa, "wrong");
  await expect(moqa.verdict).toContainText(/With this threshold.*the threshold drops too much/);
  await expect(moqa.verdict).not.toContainText("cheapest right");
  await moqa.press("Make it right");
  await expectVerdict(moqa, "right");
  expect(moqa.parameter("threshold")).toBe("0");
  await moqa.open("embed=graph,quantum&controls=p&example=knapsack&p=auto&threshold=0.3");
  await expectVerdict(moqa, "wrong");
  await expect(moqa.button("Make it right")).toBeHidden();
});

test("terms that rounding has spoilt are wrong, and can be made right", async ({ moqa }) => {
  for (const link of ["p=60&format=json", "example=three-vans&p=40&shift=tight&format=json"]) {
    await moqa.open(link);
    await expectVerdict(moqa, "wrong");
    await expect(moqa.verdict).toContainText("doubles cannot hold its terms");
    expect((await downloaded(moqa)).matches_optimum).toBe(false);
    await moqa.press("Make it right");
    await expectVerdict(moqa, "right");
  }
  await moqa.open("view=quantum&example=three-vans&p=40&shift=tight");
  await expectVerdict(moqa, "wrong");
  await moqa.open("embed=terms&p=60");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "wrong");
  await expect(moqa.verdict).toContainText("ground state");
  await expect(moqa.panel("terms")).not.toContainText(/Make it right|Threshold/);
});

test("a row of the comparison leads to its own terms, verdict and controls", async ({ moqa }) => {
  await moqa.open("view=cost&example=knapsack&threshold=0.3&format=json");
  const row = moqa.frame.locator('[data-formulation="slack"]');
  const terms = Number(await row.getByRole("cell").nth(1).textContent());
  await row.getByRole("link").click();
  await moqa.idle();
  await expectVerdict(moqa, "right");
  await expect(moqa.verdict).toContainText("The slack QUBO’s ground state is the best, with the value 20.");
  for (const absent of [moqa.button("Make it right"), moqa.field(P), moqa.panel("plane")])
    await expect(absent).toBeHidden();
  expect(await downloaded(moqa)).toMatchObject({ terms: { length: terms }, dropped: 0, used_answer: true });
});

test("a threshold does not outlive its problem", async ({ moqa }) => {
  await moqa.open("threshold=0.3&format=json");
  await moqa.pick(["pack.lp", readFileSync("tests/inputs/pack.lp")]);
  await expectVerdict(moqa, "right");
  expect((await downloaded(moqa)).dropped).toBe(0);
});

test("the best state found never gets worse, and refutes what is worse than it", async ({ moqa }) => {
  await moqa.open("kind=partition&n=200&seed=254");
  const seen = [];
  for (const p of [2, 20, 1000, 2]) {
    await moqa.type(P, p);
    const numbers = /(?:weighs|: ([\d,.]+) against) ([\d,.]+\d)/.exec(await moqa.verdict.textContent());
    await expectVerdict(moqa, numbers[1] ? "wrong" : "unproven");
    seen.push(Math.round(numbers[2].replaceAll(",", "")));
  }
  expect(seen).toEqual([...seen].sort((a, b) => b - a));
});

test("a search that runs out of budget is unproven, until it may search longer", async ({ moqa }) => {
  await moqa.open("kind=numbers&n=26&budget=0.01&format=json");
  await expectVerdict(moqa, "unproven");
  await expect(moqa.verdict).toContainText(/Unproven.*ran out of budget/);
  expect((await downloaded(moqa)).verdict).toEqual({ status: "unproven", reason: "out_of_budget" });
  await moqa.press("Search longer");
  await expectVerdict(moqa, "right");
});

test("a file and a link keep the choice, and that it used the answer", async ({ moqa, page }) => {
  const chosen = JSON.parse(
    execFileSync(process.env.MOQA_COMMAND, ["expand", "www/examples/vans.json"], { stdio: "pipe" }),
  );
  await moqa.open("example=vans&format=json");
  expect(await downloaded(moqa)).toMatchObject({ used_answer: false, shift_rule: "spectral" });
  await moqa.press("Make it right");
  expect(await downloaded(moqa)).toEqual(chosen);
  await moqa.open(page.url().split("#")[1]);
  expect(await downloaded(moqa)).toEqual(chosen);
  await moqa.type(P, 4);
  expect([moqa.parameter("used-answer"), (await downloaded(moqa)).used_answer]).toEqual(["shift,prepare", true]);
  await moqa.choose("Problem", "triangle");
  expect([moqa.parameter("used-answer"), (await downloaded(moqa)).used_answer]).toEqual([null, false]);
});
