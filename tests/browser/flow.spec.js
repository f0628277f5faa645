// Where the chance goes, and the circuit that is downloaded beside it.
import { execFileSync } from "node:child_process";
import { expect, test } from "./fixtures.js";

const TITLE = "Where the chance goes";
const caption = (moqa) => moqa.frame.locator(".caption");
const native = (flags) => execFileSync(process.env.MOQA_COMMAND, flags.split(" "), { encoding: "utf8", stdio: "pipe" });
const gates = (text) => text.replace(/^\/\/.*\n/gm, "");

test("the scrubber goes from the start through the layers, warm or cold", async ({ moqa }) => {
  await moqa.open("view=quantum&example=knapsack&blind=1");
  await expect(caption(moqa)).toContainText(/^With 1 layer, .* the warm start alone gives .* guessing gives 1.6%/);
  const alone = /alone gives (\S+),/.exec(await caption(moqa).textContent())[1];
  for (const [moment, words] of [
    ["0", "At the start"],
    ["0.2", "After the phases of layer 1"],
  ]) {
    await moqa.field("Layers so far").fill(moment);
    await expect(caption(moqa)).toContainText(`${words}, a true optimum is measured ${alone}`);
  }
  await moqa.field("Warm start").uncheck();
  await expect(caption(moqa)).toContainText("is measured 1.6% of the time; guessing gives 1.6%");
  await moqa.press("Annealing");
  await moqa.field("Time so far").fill("8");
  await expect(caption(moqa)).toContainText("At the time 8 of 16");
});

test("it is embedded, and saved at the moment that is drawn", async ({ moqa }) => {
  await moqa.open("embed=flow&example=vans&qaoa=2&start=warm&moment=1");
  await expect(moqa.panel("flow")).toContainText("With 1 layer");
  await moqa.press(`Save or read as a table: ${TITLE}`);
  expect((await moqa.download("Download SVG")).text).toMatch(/start = warm.*layers = 2.*layers so far = 1/s);
});

for (const [link, flags] of [
  ["example=triangle&p=2", "expand www/examples/triangle.json -p 2"],
  ["kind=constrained&n=40&blind=1", null],
]) {
  test(`Explore, Quantum and the command give one circuit: ${link}`, async ({ moqa }) => {
    await moqa.open(`${link}&format=qasm`);
    const { text } = await moqa.download("Download terms");
    expect(text).toMatch(/Warm start.*They minimise the mean/s);
    if (flags) expect(gates(text)).toBe(gates(native(`${flags} --format qasm`)));
    await moqa.open(`view=quantum&${link}`);
    expect(gates((await moqa.download("Download circuit")).text)).toBe(gates(text));
    await expect(moqa.frame.locator(".wires canvas")).toBeVisible({ visible: Boolean(flags) });
    await expect(moqa.frame.locator(".angles")).toContainText(flags ? "success, up to" : "mean energy, down to");
  });
}
