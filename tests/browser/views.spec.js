import { execFileSync } from "node:child_process";
import { expect, test } from "./fixtures.js";

const RACE = "Save or read as a table: Measured time";
const native = (call) => execFileSync(process.env.MOQA_COMMAND, call.split(" "), { encoding: "utf8", stdio: "pipe" });

test("Cost marks the crossover and the current problem, and runs the race", async ({ moqa, page }) => {
  await moqa.open("view=cost&n=11&p=3");
  await expect(moqa.panel("runtime")).toContainText(
    /overtakes brute force at n = 32.*your problem: n = 11, M = 2, p = 3.*not solving the problem/s,
  );
  await expect(page.getByRole("img", { name: /this expansion: n = \d/ })).toBeVisible();
  await expect(moqa.panel("bound")).toContainText("M = 105");
  await moqa.field("Approximation level p").fill("2");
  await expect(moqa.panel("runtime")).toContainText("overtakes brute force at n = 13");
  await expect(page.getByRole("img", { name: /this expansion: n = [1-9]\d/ })).toBeVisible();
  await moqa.press("Stop the race");
  await moqa.press(RACE);
  expect((await moqa.download("Download CSV")).text).toMatch(
    /brute force,8,10,2,[\d.e-]+,,163,10\nAlgorithm 1,8,10,2,[\d.e-]+,163,163,10\nthis expansion,8,10,2,[\d.e-]+,163,163/,
  );
  await moqa.press("Close");
  await moqa.press("Use my problem’s M and p");
  await expect(moqa.panel("runtime")).toContainText("With M = 2 and p = 3");
});

test("the race waits for a slow engine, and says when there is none", async ({ moqa, page }) => {
  await page.route("**/engine-*.wasm.gz", (route) => route.fulfill({ status: 404 }));
  await moqa.open("view=cost");
  await expect(page.getByRole("alert").last()).toContainText("A file is missing");
  await expect(page.getByRole("alert")).toHaveCount(2);

  await page.route("**/engine-*.wasm.gz", (route) => setTimeout(() => route.continue(), 3000));
  await moqa.button("Run it again").click();
  await expect(page.getByRole("img", { name: /this expansion: n = ([4-9]|[1-9]\d)/ })).toBeVisible();
  await moqa.press("Stop the race");
  await moqa.press(RACE);
  expect((await moqa.download("Download CSV")).text).toMatch(/brute force,2,.*\nAlgorithm 1,2,.*\nthis expansion,2,/);
});

test("Studies leads with one figure, and gives the command line's numbers", async ({ moqa, page }) => {
  await moqa.open("view=studies");
  await expect(page.locator("figure canvas")).toHaveCount(8);
  await expect(page.locator(".run")).toContainText(/6,600 instances in .*; 0 wrong above/);
  await expect(page.locator("main .lead")).toHaveText([
    /At n = 12, the share of wrong answers falls from [\d.]+% at p = 1 to/,
  ]);
  await page.getByRole("link", { name: "4 constraints, penalty 10 (Figure 8)" }).click();
  await expect(moqa.panel("study")).toContainText(/penalised objective.*published.*No feasible point/);
  await moqa.choose("Study", "gap");
  await expect(moqa.panel("gap").locator(".lead")).toContainText(
    /Above Theorem 1’s gap ratio, 0 of \d+ instances are wrong/,
  );
  await expect(page.locator(".run")).toContainText(/^300 instances/);
  await moqa.choose("Study", "custom");
  await moqa.choose("Kind", "constrained");
  await moqa.type("Constraints", 3);
  await moqa.press("Options");
  await moqa.type("Sizes n", "5,14");
  expect(moqa.parameter("study-constraints")).toBe("3");
  expect((await moqa.download("Download results")).text).toBe(
    native("study custom --kind constrained --constraints 3 --n 5,14 --samples 300"),
  );
  await moqa.field("Compare spectral and tight").check();
  await expect(moqa.panel("study").getByRole("heading")).toHaveText([/M = 4$/, /shift tight/]);
});

test("the whole paper can be paused and cancelled, and goes on behind other views", async ({ moqa, page }) => {
  await moqa.open("view=studies&study-samples=20");
  await moqa.button("Run the whole paper").click();
  await expect(page.locator(".run")).toContainText(/done, about .* left/);
  const done = () => moqa.field("Progress of the studies").evaluate((bar) => bar.value);
  const before = await done();
  await page.getByRole("link", { name: "Cost" }).click();
  await page.waitForTimeout(2500);
  await page.getByRole("link", { name: "Studies" }).click();
  expect(await done()).toBeGreaterThan(before);
  await moqa.press("Pause");
  await expect(page.locator(".run")).toContainText("Paused at");
  await moqa.button("Resume").click();
  await moqa.press("Cancel");
  await expect(page.locator(".run")).toContainText("Cancelled at");
});

test("Quantum optimises, follows a drag, measures and exports its angles", async ({ moqa, page }) => {
  await moqa.open("view=quantum&example=vans&qaoa=2");
  const found = JSON.parse(native("simulate www/examples/vans.json -p 2 --qaoa 2 --json"));
  await expect(moqa.panel("quantum")).toContainText(
    `With 2 layers, a true optimum is measured ${Number((100 * found.success_probability).toPrecision(2))}%`,
  );
  await moqa.press("Plot every p");
  expect(await moqa.table("Success by p")).toHaveLength(20);
  const circuit = (await moqa.download("Download circuit")).text;
  expect(Number(/Layer 2: gamma = (\S+),/.exec(circuit)[1])).toBeCloseTo(found.gammas[1], 4);
  await moqa.press("Measure");
  await expect.poll(moqa.sides).toBe(moqa.parameter("bits").replaceAll("0", "A").replaceAll("1", "B"));
  await page.getByRole("link", { name: "Explore" }).click();
  await moqa.choose("Format", "qasm");
  expect((await moqa.download("Download terms")).text).toBe(circuit);
  await page.getByRole("link", { name: "Quantum" }).click();
  await moqa.idle();
  await moqa.drag(await moqa.point(page.getByLabel("Map of one layer"), 0.3, 0.55), [20, 5]);
  expect(Number(moqa.parameter("gammas")) > 0 && Number(moqa.parameter("betas")) < 0).toBe(true);
  await expect(moqa.panel("quantum")).toContainText("With 1 layer,");
});

test("a circuit's gates and depth stand beside its download", async ({ moqa }) => {
  await moqa.open("kind=partition&n=12&p=1");
  await expect(moqa.field("Connections")).toHaveCount(0);
  await moqa.choose("Format", "qasm3");
  await expect(moqa.panel("terms")).toContainText("Each layer has 77 CNOTs, at a two-qubit depth of 32.");
  await moqa.choose("Connections", "line");
  await expect(moqa.panel("terms")).toContainText("Each layer has 143 CNOTs, at a two-qubit depth of 44.");
  const { text } = await moqa.download("Download terms");
  expect([moqa.parameter("topology"), text.match(/^cx /gm).length]).toEqual(["line", 143]);
  expect(text).toContain("input float[64] gamma_1;");
  await moqa.open("view=quantum&kind=partition&n=12&p=1&qaoa=1");
  await expect(moqa.panel("quantum")).toContainText("Each layer has 77 CNOTs");
});

test("Quantum anneals, and says what is past its limits", async ({ moqa }) => {
  await moqa.open("view=quantum&example=triangle");
  await moqa.press("Annealing");
  await expect(moqa.panel("quantum")).toContainText(/With T = 16.*The smallest gap is Δ = [\d.]+, at s = .*ε\/Δ² is/);
  await moqa.open("view=quantum&n=14&anneal=1");
  await expect(moqa.panel("quantum")).toContainText("up to 12 qubits");
  await expect(moqa.button("Compute (this takes many runs)")).toBeVisible();
  await moqa.open("view=quantum&n=21");
  await expect(moqa.frame.locator("main")).toContainText("The simulator stops at 20 qubits");
  await expect(moqa.panel("quantum")).toContainText("MOQA, p = 2: best");
});

test("the example page computes with moqa.js", async ({ moqa, page }) => {
  await page.goto(`${moqa.site}example.html`);
  await expect(page.getByRole("status")).toHaveText("22 terms. MOQA's heavier side weighs 51; the best weighs 51.");
  await page.getByLabel("Weights").fill("1, 2, three");
  await expect(page.getByRole("status")).toContainText("Error:");
});
