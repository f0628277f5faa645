// What the page asks before it reads a file, and what it does for a tight model.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.js";

test("a number that may have a separator of thousands is previewed both ways", async ({ moqa }) => {
  await moqa.open();
  await moqa.pick(["roads.tsv", "from\tto\tweight\na\tb\t1,200\nb\tc\t950\n"]);
  const offers = moqa.frame.locator(".offer.previewed");
  await expect(offers).toHaveCount(2);
  await offers.getByRole("button").first().click();
  await moqa.idle();
  expect((await moqa.problem()).edges[0]).toEqual([0, 1, 1200]);
});

test("bare bit strings are scored once their order is chosen, beside guessing", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await moqa.paste("101001\n".repeat(40));
  await moqa.frame.getByRole("button", { name: /^Read as qubit 0 first/ }).click();
  await expect(moqa.frame.locator(".report")).toContainText("40 shots, qubit 0 first");
  await expect(moqa.frame.locator("main")).toContainText("beat 40 random guesses");
});

test("a tight model is calibrated, as on the command line", async ({ moqa }) => {
  const file = "tests/inputs/tight/partition100.lp";
  await moqa.open("format=json");
  await moqa.pick(["partition100.lp", readFileSync(file)]);
  await expect.poll(() => moqa.parameter("calibrate")).toBe("true");
  const ours = JSON.parse(execFileSync(process.env.MOQA_COMMAND, ["expand", file], { stdio: "pipe" }));
  expect(JSON.parse((await moqa.download("Download terms")).text).terms).toEqual(ours.terms);
});
