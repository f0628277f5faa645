// Samples of large problems, and the counts that a user brings back.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, frame, host, test } from "./fixtures.js";

const TITLE = "What comes back";
const SPAN = "tests/inputs/large/span60.lp";
const COUNTS = JSON.stringify({ 100101: 30, "000011": 10, 111111: 10 });
const sources = (rows) => [...new Set(rows.map(([source]) => source))];

test("a large file opens on its samples and a feasible schedule, as the command has them", async ({ moqa }) => {
  await moqa.open();
  await moqa.pick(["span60.lp", readFileSync(SPAN)]);
  await expect(moqa.panel("samples")).toContainText(/is (an optimum|at most [\d.]+% above the optimum)/);
  await expect(moqa.panel("samples")).toContainText("which is classical");
  await expect(moqa.panel("graph").getByRole("img")).toHaveAccessibleName(/worst: 99.*It breaks 0 of 20/);
  const rows = await moqa.table(TITLE);
  expect(sources(rows)).toEqual(expect.arrayContaining(["Anchored", "Relaxation, rounded", "Guessing"]));
  const ours = execFileSync(process.env.MOQA_COMMAND, ["sample", SPAN], { encoding: "utf8", stdio: "pipe" });
  expect(ours).toContain(`\n${rows[0][4]},`);
});

test("a dot shows its state in the problem", async ({ moqa, page }) => {
  await moqa.open("kind=partition&n=40&blind=1");
  await expect(moqa.panel("samples")).toContainText("MOQA, p = 2: best");
  await moqa
    .panel("samples")
    .getByLabel(/^Samples\. Up and down/)
    .focus();
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await moqa.idle();
  const rows = await moqa.table(TITLE);
  const second = rows.find(([source]) => source === sources(rows)[1]);
  expect(moqa.parameter("bits")).toBe(second[4]);
  expect((await moqa.sides()).replaceAll("A", "0").replaceAll("B", "1")).toBe(second[4]);
});

test("counts become a strip and dots in the plane, and the problem stays", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await moqa.pick(["<b>counts.json", COUNTS]);
  await expect(moqa.frame.locator(".report")).toContainText("Scored <b>counts.json: 50 shots, qubit 0 last");
  await expect(moqa.frame.locator(".report")).toContainText("They break “lift” (20%)");
  await expect(moqa.panel("samples")).toContainText(/Your best sample is 5(\.0)?% below the optimum/);
  expect(moqa.parameter("example")).toBe("knapsack");
  expect((await moqa.table(TITLE))[0]).toEqual(["<b>counts.json", "50", "0.8", "19", "101001"]);
  expect(await moqa.ink(moqa.panel("plane").locator("canvas"), "pink")).toBeGreaterThan(0);
  await moqa.choose("Qubit 0 stands", { label: "first" });
  await expect(moqa.frame.locator(".report")).toContainText("qubit 0 first");
  await moqa.press("Remove these samples");
  expect(await moqa.ink(moqa.panel("plane").locator("canvas"), "pink")).toBe(0);
});

test("pasted samples of the wrong width are refused, and the problem stays", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await moqa.paste("10100\n01100\n");
  await expect(moqa.frame.locator(".report")).toContainText('line 1: "10100" has 5 bits, and the problem has 6 qubits');
  expect(moqa.parameter("example")).toBe("knapsack");
});

test("past the simulator, Quantum and the comparison show samples", async ({ moqa }) => {
  await moqa.open("view=quantum&kind=constrained&n=40&blind=1");
  expect(await moqa.ink(moqa.panel("samples").locator("canvas"), "teal")).toBeGreaterThan(0);
  await moqa.open("view=cost&kind=constrained&n=40&blind=1");
  await expect(moqa.panel("compare")).toContainText("Best sample");
  await expect(moqa.panel("compare")).not.toContainText("Chance");
});

test("the panel fits a narrow frame, and is saved", async ({ page, server }) => {
  const link = `${server.origin}/course/moqa/#embed=samples&example=knapsack&reads=20&sweeps=50`;
  const [embedded] = await host(page, server, frame(link, 'style="width: 360px"'));
  await embedded.idle();
  await expect(embedded.panel("samples")).toContainText("20 reads of 50 sweeps");
  expect(await embedded.frame.locator("html").evaluate((root) => root.scrollWidth)).toBeLessThanOrEqual(360);
  await embedded.press(`Save or read as a table: ${TITLE}`);
  expect((await embedded.download("Download SVG")).text).toContain("the optimum is 20");
});
