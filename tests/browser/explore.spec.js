import { execFileSync } from "node:child_process";
import { expect, packed, test } from "./fixtures.js";

const native = (call, input) =>
  execFileSync(process.env.MOQA_COMMAND, call.split(" "), { input, encoding: "utf8", stdio: "pipe" });
const P = "Approximation level p";

test("it opens on a wrong cut, and raising p makes the minima meet", async ({ moqa }) => {
  await moqa.open();
  await expect(moqa.verdict).toContainText(
    /At p = 2 MOQA’s cut is .*% heavier than the best.*The cheapest right Hamiltonian has p = \d, with another shift/,
  );
  await expect(moqa.verdict).toBeInViewport({ ratio: 1 });
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "wrong");
  await expect(moqa.field("Order")).toHaveValue("lowest");
  await moqa.field(P).fill("6");
  await expect(moqa.verdict).toContainText("At p = 6 MOQA’s cut is the best");
  await expect(moqa.panel("terms")).toContainText("128 terms");
  await moqa.page.goBack();
  await expect(moqa.verdict).toContainText("At p = 2");
});

test("the slider plays, as one step of the history", async ({ moqa, page }) => {
  await moqa.open("p=15");
  const entries = await page.evaluate(() => history.length);
  await moqa.button("Play: raise p step by step").click();
  await expect(moqa.button("Pause")).toBeVisible();
  await expect(moqa.verdict).toContainText("At p = 20");
  await expect(moqa.button("Pause")).toBeHidden();
  expect(await page.evaluate(() => history.length)).toBe(entries + 1);
  await page.keyboard.press("Control+z");
  await expect(moqa.verdict).toContainText("At p = 15");
});

test("the plane has each cut at its two loads, and is linked to the graph", async ({ moqa, page }) => {
  await moqa.open("example=triangle&shift=0");
  const rows = await moqa.table("Every cut, by its two loads");
  expect(rows.map((row) => row.slice(0, 3).join(" ")).sort()).toEqual([
    "000 16 0",
    "001 8 4",
    "010 6 2",
    "011 2 10",
    "100 10 2",
    "101 2 6",
    "110 4 8",
    "111 0 16",
  ]);
  await moqa.panel("plane").getByRole("application").focus();
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
  await expect(moqa.panel("plane")).toContainText("Bits 110: 4 and 8");
  await expect.poll(moqa.sides).toBe("BBA");
});

test("a large graph has visible edges, no vertex on another, and a zoom", async ({ moqa }) => {
  for (const n of [24, 200]) {
    await moqa.open(`kind=partition&n=${n}&p=1`);
    const boxes = () =>
      moqa.frame
        .locator("[data-vertex] rect")
        .evaluateAll((all) => all.map((shape) => shape.getBoundingClientRect().toJSON()));
    const all = await boxes();
    const apart = (a, b) => Math.hypot(a.x + a.width / 2 - b.x - b.width / 2, a.y + a.height / 2 - b.y - b.height / 2);
    expect(all.filter((a, k) => all.slice(0, k).some((b) => apart(a, b) < Math.min(a.width, b.width) - 2.5))).toEqual(
      [],
    );
    const opacities = await moqa.frame
      .locator(".edges path")
      .evaluateAll((paths) => paths.map((path) => Number(path.getAttribute("opacity"))));
    expect(Math.max(...opacities)).toBeGreaterThan(0.25);
    await moqa.press("Zoom in on the graph");
    const zoomed = await boxes();
    expect(apart(zoomed[0], zoomed[9]) + apart(zoomed[1], zoomed[7])).toBeGreaterThan(
      1.3 * (apart(all[0], all[9]) + apart(all[1], all[7])),
    );
  }
});

test("many constraints are listed broken first, and leave the landscape in sight", async ({ moqa }) => {
  await moqa.open("kind=constrained&n=10&constraints=39");
  const states = (await moqa.table("The model at one state")).slice(1, -10).map((row) => row[4]);
  expect(states.join(" ")).toMatch(/^(broken )+(met ?)+$/);
  expect(states).toHaveLength(39);
  const covered = await moqa
    .panel("landscape")
    .locator("canvas")
    .evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return (4 * data.filter((alpha, at) => at % 4 === 3 && alpha > 0).length) / data.length;
    });
  expect(covered).toBeLessThan(0.25);
});

test("downloads are the command line's files", async ({ moqa }) => {
  for (const n of [6, 14]) {
    await moqa.open(`kind=constrained&n=${n}&seed=4&p=3&shift=tight`);
    const problem = await moqa.download("Download problem");
    expect(problem.text).toBe(native(`generate --kind constrained --n ${n} --seed 4`));
    await moqa.press("Show the file");
    for (const format of [
      "json",
      "csv",
      "qiskit",
      "pennylane",
      "openfermion",
      "cirq",
      "dimod",
      "qasm",
      "qasm3",
      "latex",
    ]) {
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
  const screen = () =>
    page
      .locator(".linked :is(svg, canvas)")
      .evaluateAll((all) =>
        all.map(
          (picture) =>
            picture.toDataURL?.() ??
            picture.textContent + picture.querySelector(".edges").innerHTML.match(/ d="[^"]*"/g),
        ),
      );
  await moqa.press("Share");
  await expect.poll(clipboard).toContain("problem=1.");
  const before = await screen();
  await moqa.open((await clipboard()).split("#")[1]);
  await expect.poll(screen).toEqual(before);
});

test("a click changes a vertex's side, and a drag changes the problem", async ({ moqa, page }) => {
  await moqa.open("kind=partition&n=8&seed=254&bits=00000000");
  await page.mouse.click(...(await moqa.vertex(3)));
  await expect.poll(moqa.sides).toBe("AAABAAAA");
  expect(moqa.parameter("bits")).toBe("00010000");
  await moqa.press("Show the file");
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
  // The graph now shows neither MOQA's cut nor the best.
  await expect(moqa.panel("graph").getByRole("button", { pressed: true })).toHaveCount(0);
  await page.mouse.move(0, 0);
  await expect(moqa.panel("graph").getByRole("button", { pressed: true })).toHaveText("MOQA’s");
  await moqa.open("kind=partition&n=10");
  await moqa.drag(await moqa.point(canvas, 0.3, 0.15), [48, 0]);
  const [from, to] = moqa.parameter("zoom").split(",").map(Number);
  expect(from > 180 && to - from > 100 && to - from < 200).toBe(true);
  await moqa.press("Show all states");
  expect(moqa.parameter("zoom")).toBeNull();
  await moqa.choose("Problem", "figure-4");
  await expect(moqa.panel("landscape").locator(".legend")).toContainText(/p = 1.*p = 6/);
});

test("past 24 variables a zoom keeps the order that is on show", async ({ moqa }) => {
  await moqa.open("kind=partition&n=25&p=1");
  await expect(moqa.field("Order")).toHaveValue("lowest");
  await moqa.panel("landscape").getByRole("application").press("+");
  await expect.poll(() => [moqa.parameter("order"), moqa.parameter("zoom")]).toEqual(["lowest", "0,10"]);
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

test("a threshold shows what it keeps and whether the terms are still right", async ({ moqa }) => {
  await moqa.open("example=triangle&shift=0&threshold=0.5");
  await expect(moqa.panel("terms")).toContainText("3 of 4 terms are kept; no energy moves by more than 28.");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "right");
  await moqa.type("Threshold, typed", 0.9);
  await expect(moqa.verdict).toContainText("the threshold drops too much");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "wrong");
});

test("a risky p is flagged on the page and in the file", async ({ moqa }) => {
  await moqa.open("kind=partition&n=10&p=80&format=json");
  await expect(moqa.panel("terms")).toContainText(
    /doubles may not hold the ground state.*is the largest at which rounding/,
  );
  await moqa.open("kind=partition&n=20&p=2&format=json");
  await expect(moqa.panel("terms")).toContainText("too little to move the ground state");
  expect(JSON.parse((await moqa.download("Download terms")).text).ground_state).toBe("safe");
});

test("each kind has its own view and verdict", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await expect(moqa.verdict).toContainText(/breaks “lift”.*penalty γ = 3 was chosen/);
  await expect(moqa.panel("landscape")).toContainText("infeasible");
  await moqa.press("camera = 1");
  await expect(moqa.panel("graph").getByRole("img")).toHaveAccessibleName(/lift is met \(8 ≤ 11\)/);
  await moqa.press("Options");
  await moqa.field("Penalty γ").fill("-1");
  await expect(moqa.verdict).toContainText("penalty 0.1 is so small");
  await moqa.choose("Problem", "scenarios");
  expect(await moqa.table("The model at one state")).toHaveLength(3 + 6);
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

test("no number of the last problem is left after a cancel", async ({ moqa }) => {
  await moqa.open("kind=random&n=8&objectives=16");
  await expect(moqa.verdict).toContainText(/p = \d/);
  const release = await moqa.hold("solve");
  await moqa.field("Variables, typed").fill("30");
  await moqa.field("Variables, typed").blur();
  await moqa.verdict.getByRole("button", { name: "Cancel" }).click();
  await release();
  await expect(moqa.verdict).toContainText("This was cancelled");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "open");
  await expect(moqa.verdict).not.toContainText(/\d/);
});

test("an element may go while it has the focus", async ({ moqa, page }) => {
  await moqa.open("example=knapsack");
  await moqa.choose("Problem", "partition");
  await moqa.panel("graph").getByRole("application").press("Control+z");
  await expect(moqa.verdict).toContainText("lift");
  await page.keyboard.press("Control+Shift+z");
  await moqa.field("Vertices, typed").pressSequentially("1");
  await page.evaluate(() => (location.hash = "view=cost"));
  await expect(moqa.panel("runtime")).toContainText("n = 8");
});

test("a value that is refused does not stay in its field", async ({ moqa }) => {
  await moqa.open();
  await moqa.type("Vertices, typed", 5000);
  await expect(moqa.notices).toContainText("5,000 variables of a random problem are too many");
  await expect(moqa.field("Vertices, typed")).toHaveValue("8");
  await moqa.open("view=studies&study=partition&study-p-min=15&study-samples=5");
  await moqa.choose("Study", "gap");
  await expect(moqa.notices).toContainText("p-min = 15 is above");
  await expect(moqa.field("Study")).toHaveValue("partition");
});

test("a dead worker shows a message and recovers", async ({ moqa, page }) => {
  await moqa.open();
  // Workers come and go, so the one that is to solve gets a message that it dies of.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    window.mend = () => (Worker.prototype.postMessage = postMessage);
    Worker.prototype.postMessage = function (message) {
      postMessage.call(this, message.job === "solve" ? "out of order" : message);
    };
  });
  await moqa.field(P).fill("3");
  await expect(moqa.verdict).toContainText("stopped unexpectedly");
  await page.evaluate(() => window.mend());
  await moqa.verdict.getByRole("button", { name: "Try again" }).click();
  await expect(moqa.verdict).toContainText("At p = 3");
  moqa.faults.length = 0;
});

test("without WebAssembly, or without its files, the page says what is needed", async ({ moqa, page }) => {
  await page.route("**/*.wasm.gz", (route) => route.fulfill({ status: 404 }));
  await moqa.open();
  await expect(page.getByRole("alert")).toContainText("reload the page");
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await moqa.open();
  await expect(page.getByRole("alert")).toContainText("needs WebAssembly with SIMD");
});
