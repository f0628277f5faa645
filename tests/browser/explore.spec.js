import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { expect, packed, test } from "./fixtures.js";

const native = (call, input) =>
  execFileSync(process.env.MOQA_COMMAND, call.split(" "), { input, encoding: "utf8", stdio: "pipe" });
const P = "Approximation level p";

test("it opens on a wrong cut, and raising p makes the minima meet", async ({ moqa }) => {
  await moqa.open();
  await expect(moqa.verdict).toContainText(
    /At p = 2 MOQA’s cut is .*% heavier than the best.*agree from p = 6; guaranteed from \d+/,
  );
  await expect(moqa.verdict).toBeInViewport({ ratio: 1 });
  await moqa.field(P).fill("6");
  await expect(moqa.verdict).toContainText("At p = 6 MOQA’s cut is the best");
  await expect(moqa.panel("terms")).toContainText("128 terms");
  await moqa.page.goBack();
  await expect(moqa.verdict).toContainText("At p = 2");
});

test("the first view loads at most 500 KB gzipped", async ({ moqa, page }) => {
  const addresses = new Set();
  page.on("request", (request) => addresses.add(request.url().split("#")[0]));
  await moqa.open();
  await page.waitForLoadState("networkidle");
  const sizes = await Promise.all(
    [...addresses].map(async (address) => gzipSync(await (await fetch(address)).arrayBuffer()).length),
  );
  const total = sizes.reduce((sum, size) => sum + size);
  console.log(`The first view loads ${sizes.length} files, ${total} bytes gzipped.`);
  expect([...addresses].filter((address) => address.endsWith(".wasm"))).toHaveLength(1);
  expect(total).toBeLessThanOrEqual(500_000);
});

test("downloads are the command line's files, from either engine", async ({ moqa }) => {
  for (const n of [6, 14]) {
    await moqa.open(`kind=constrained&n=${n}&seed=4&p=3&shift=tight`);
    const problem = await moqa.download("Download problem");
    expect(problem.text).toBe(native(`generate --kind constrained --n ${n} --seed 4`));
    for (const format of ["json", "csv", "qiskit", "pennylane", "openfermion", "cirq", "dimod", "qasm", "latex"]) {
      await moqa.choose("Format", format);
      const file = await moqa.download("Download terms");
      expect(file.text).toBe(native(`expand - -p 3 --shift tight --format ${format}`, problem.text));
      expect(file.name).toMatch(new RegExp(`^moqa_n${n}_p3[._]`));
      await expect(moqa.field("Preview")).toContainText(file.text.slice(0, 30));
    }
  }
});

test("Copy and Share fill the clipboard, and the link restores the screen", async ({ moqa, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await moqa.open("example=triangle&shift=0&format=csv");
  await moqa.press("Copy");
  await expect.poll(clipboard).toContain("48.0,Z0 Z1");
  await moqa.drag(await moqa.vertex(1), [30, 40]);
  await page.mouse.click(...(await moqa.vertex(0)));
  await moqa.choose("Order", "sorted");
  await page.mouse.move(0, 0);
  const screen = () => page.locator(".pair").innerHTML();
  await moqa.press("Share");
  await expect.poll(clipboard).toContain("problem=1.");
  const before = await screen();
  await moqa.open((await clipboard()).split("#")[1]);
  expect((await screen()).match(/<svg aria-hidden.*?<\/div>/g)).toEqual(before.match(/<svg aria-hidden.*?<\/div>/g));
});

test("a click changes a vertex's side, and a drag changes the problem", async ({ moqa, page }) => {
  await moqa.open("kind=partition&n=8&seed=254&bits=00000000");
  await page.mouse.click(...(await moqa.vertex(3)));
  await expect.poll(moqa.sides).toBe("AAABAAAA");
  expect(moqa.parameter("bits")).toBe("00010000");
  const [before, terms] = [await moqa.problem(), await moqa.field("Preview").textContent()];
  await moqa.drag(await moqa.vertex(3), [-25, 25]);
  const after = await moqa.problem();
  const length = (i, j) =>
    Math.hypot(after.vertices[i].x - after.vertices[j].x, after.vertices[i].y - after.vertices[j].y);
  for (const [index, [i, j, weight]] of after.edges.entries()) {
    expect(weight).toBeCloseTo(length(i, j), 12);
    expect(weight !== before.edges[index][2]).toBe(i === 3 || j === 3);
  }
  await expect(moqa.field("Preview")).not.toHaveText(terms);
  await page.goBack();
  await expect(moqa.field("Preview")).toHaveText(terms);
});

test("the landscape is linked to the graph, zooms, and shows six powers", async ({ moqa, page }) => {
  await moqa.open("kind=partition&n=4");
  const canvas = moqa.panel("landscape").getByRole("application");
  await page.mouse.move(...(await moqa.point(canvas, 0.965)));
  await expect(moqa.panel("landscape")).toContainText("State 15, bits 1111");
  await expect.poll(moqa.sides).toBe("BBBB");
  await moqa.open("kind=partition&n=10");
  await moqa.drag(await moqa.point(canvas, 0.3), [100, 0]);
  const [from, to] = moqa.parameter("zoom").split(",").map(Number);
  expect(from > 200 && to - from > 100 && to - from < 200).toBe(true);
  await moqa.press("Show all states");
  expect(moqa.parameter("zoom")).toBeNull();
  await moqa.choose("Problem", "figure-4");
  await expect(canvas).toContainText(/p = 1.*p = 6/);
});

test("the table scrolls and sorts millions of rows", async ({ moqa }) => {
  await moqa.open("kind=random&n=36&p=3");
  await expect(moqa.panel("terms")).toContainText("2,391,496 terms");
  const [table, rows] = [moqa.frame.getByLabel("Table of terms"), moqa.frame.locator(".term-table tbody tr")];
  await table.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(rows.last()).toContainText("Z30Z31Z32Z33Z34Z35");
  await expect(rows).toHaveCount(10);
  await table.press("Home");
  await moqa.press("Coefficient");
  const sizes = (await rows.locator("td:last-child").allTextContents())
    .slice(1)
    .map((text) => Number(text.replace(/[−,]/g, "")));
  expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
  await rows.nth(1).hover();
  await expect(moqa.panel("terms")).toContainText(/Acts on s\d+/);
});

test("a threshold shows what it keeps and whether the minimum survives", async ({ moqa }) => {
  await moqa.open("example=triangle&shift=0&threshold=0.5");
  await expect(moqa.panel("terms")).toContainText(
    "3 of 4 terms are kept; no energy moves by more than 28. The minimum survives.",
  );
  await moqa.type("Threshold, typed", 0.9);
  await expect(moqa.panel("terms")).toContainText(/The threshold has moved the minimum.*The minimum does not survive/);
});

test("the shifts stand side by side, and a risky p is flagged on the page and in the file", async ({ moqa }) => {
  await moqa.open("kind=partition&n=8&seed=254");
  await expect(moqa.field("Shifts").locator("tbody tr")).toHaveText([/spectral.*p = 6/, /tight.*p = \d/, /exact/]);
  await moqa.press("tight");
  expect(moqa.parameter("shift")).toBe("tight");
  await moqa.open("kind=partition&n=10&p=80&format=json");
  await expect(moqa.panel("terms")).toContainText(/doubles may not hold the ground state.*is the largest that is safe/);
  await moqa.open("kind=partition&n=20&p=2&format=json");
  await expect(moqa.panel("terms")).toContainText("the ground state is safe");
  expect(JSON.parse((await moqa.download("Download terms")).text).ground_state).toBe("safe");
});

test("each kind has its own view and verdict", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await expect(moqa.verdict).toContainText(/breaks “lift”.*penalty γ = 3 was chosen/);
  await expect(moqa.panel("landscape")).toContainText("infeasible");
  await moqa.press("camera = 1");
  await expect(moqa.field("Values at this state")).toContainText("lift8✓ meets ≤ 11");
  await moqa.field("Penalty γ").fill("-1");
  await expect(moqa.verdict).toContainText("penalty 0.1 is so small");
  await moqa.choose("Problem", "scenarios");
  await expect(moqa.field("Values at this state").locator("tbody tr")).toHaveCount(3);
  await moqa.choose("Problem", "backpacks");
  await expect(moqa.verdict).toContainText("heavier side weighs 51");
  const constraints = [{ function: { linear: [1] }, relation: ">=", bound: 2 }];
  await moqa.open(packed({ kind: "constrained", domain: "binary", variables: 1, objective: {}, constraints }));
  await expect(moqa.verdict).toContainText("This problem has no feasible point");
  await moqa.open("kind=partition&n=200");
  await expect(moqa.verdict).toContainText(/best found.*neither is proven/);
  await expect(moqa.panel("terms")).toContainText("p = 1 gives 19,901 terms");
});

test("bad parameters are named and fall back", async ({ moqa }) => {
  await moqa.open("n=5000&p=3&colour=red&problem=1.AAAA");
  await expect(moqa.notices.getByRole("alert")).toHaveText([/“n”.*5,000 variables/, /“colour”/, /“problem”.*damaged/]);
  await expect(moqa.verdict).toContainText("At p = 3");
});

test("long work can be cancelled, and a newer request wins", async ({ moqa }) => {
  await moqa.open("kind=random&n=14&method=algorithm1&p=1");
  await moqa.field(P).fill("5");
  await moqa.panel("terms").getByRole("button", { name: "Cancel" }).click();
  await expect(moqa.panel("terms")).toContainText("This was cancelled");
  await moqa.button("Try again").click();
  await expect(moqa.field("Expanding")).toBeVisible();
  await moqa.field(P).fill("2");
  await expect(moqa.panel("terms")).toContainText("1,471 terms");
  await moqa.idle();
});

test("a dead worker shows a message and recovers", async ({ moqa, page }) => {
  await moqa.open();
  const crash = () => {
    onmessage = () => {
      throw new Error("out of order");
    };
  };
  await Promise.all(page.workers().map((worker) => worker.evaluate(crash)));
  await moqa.field(P).fill("3");
  await expect(moqa.verdict).toContainText("stopped unexpectedly");
  await moqa.verdict.getByRole("button", { name: "Try again" }).click();
  await expect(moqa.verdict).toContainText("At p = 3");
  moqa.faults.length = 0;
});

test("without WebAssembly, or without its files, the page says what is needed", async ({ moqa, page }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await moqa.open();
  await expect(page.getByRole("alert")).toContainText("reload the page");
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await moqa.open();
  await expect(page.getByRole("alert")).toContainText("needs WebAssembly with SIMD");
});
