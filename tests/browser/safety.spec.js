// Looking never changes the work, and nothing typed is lost.
import { expect, frame, host, packed, test } from "./fixtures.js";

const P = "Approximation level p, typed";

test.describe("with a finger", () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 640 } });

  test("a slipped tap moves a stop across, and a scroll that starts on it scrolls", async ({ moqa, page }) => {
    for (const link of ["view=learn&step=split", "example=vans&bits=00001111"]) {
      await moqa.open(link);
      await moqa.touch(await moqa.vertex(0), [6, 3]);
      await expect.poll(moqa.sides).toBe("BAAABBBB");
      const [start, before] = [await moqa.vertex(1), await page.evaluate(() => scrollY)];
      await moqa.touch(start, [0, -120]);
      await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(before);
      expect([moqa.parameter("problem"), moqa.parameter("bits")]).toEqual([null, "10001111"]);
    }
  });

  test("in an embed nothing moves a stop, and the host gets the swipe", async ({ moqa, page, server }) => {
    const embedded = frame(
      `${moqa.site}#embed=graph,landscape&controls=p&example=vans`,
      'style="width: 100%; height: 536px"',
    );
    const [embed] = await host(page, server, `${embedded}<p style="height: 2000px"></p>`);
    await embed.idle();
    const stop = async () => {
      const { x, y, width, height } = await embed.frame.locator('[data-vertex="1"]').boundingBox();
      return [x + width / 2, y + height / 2];
    };
    await embed.drag(await stop(), [40, 20]);
    await embed.panel("graph").getByRole("application").press("Shift+ArrowUp");
    await embed.touch(await stop(), [0, -90]);
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(0);
    await expect(embed.frame.getByRole("link", { name: "Open in MOQA" })).toHaveAttribute("href", /example=vans/);
  });

  test("a scroll that starts on the map of angles leaves the optimised run", async ({ moqa, page }) => {
    await moqa.open("view=quantum&n=5&qaoa=2");
    const [start, before] = [await moqa.point(page.getByLabel("Map of one layer")), await page.evaluate(() => scrollY)];
    await moqa.touch(start, [0, -120]);
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(before);
    expect([moqa.parameter("qaoa"), moqa.parameter("gammas")]).toEqual(["2", null]);
  });
});

test("names, the title and the layout keep the chosen Hamiltonian", async ({ moqa }) => {
  const numbers = () => ["p", "shift", "prepare"].map(moqa.parameter);
  await moqa.open("example=heirs&p=auto");
  const chosen = numbers();
  await moqa.press("Edit");
  await moqa.type("Name of variable 0", "clock");
  await moqa.type("Title", "Grandmother’s things");
  await expect(moqa.verdict).toHaveAttribute("data-verdict", "right");
  expect(numbers()).toEqual(chosen);
  await moqa.open("example=three-vans&p=2&shift=-7&used-answer=true");
  await moqa.drag(await moqa.vertex(2), [12, 12]);
  expect([moqa.parameter("problem"), moqa.parameter("shift")]).toEqual([expect.stringMatching(/^1\./), "-7"]);
});

test("a double click removes one row, and refused text outlasts other rows and their undo", async ({ moqa }) => {
  await moqa.open("example=scenarios");
  await moqa.press("Edit");
  await moqa.type("Objective 2", "2 wheet");
  await moqa.button("Remove objective 0").dblclick();
  await moqa.idle();
  await expect(moqa.field("Objective 1")).toHaveValue("2 wheet");
  await moqa.press("Undo");
  await expect(moqa.field("Objective 2")).toHaveValue("2 wheet");
});

test("a stray paste asks first, and text with a typo is still there to mend", async ({ moqa }) => {
  await moqa.open("example=vans");
  for (const text of ["hello world", "42"]) {
    await moqa.paste(text);
    await expect(moqa.field("Data")).toHaveValue(text);
    await moqa.press("Close");
  }
  await moqa.paste('{"kind": "partitio"}');
  await moqa.press("Read");
  await expect(moqa.frame.locator(".report")).toContainText("Your problem stays");
  await moqa.press("Options");
  await moqa.press("Paste data");
  await expect(moqa.field("Data")).toHaveValue('{"kind": "partitio"}');
  await moqa.press("Close");
  expect(moqa.parameter("example")).toBe("vans");
  await moqa.choose("Problem", "triangle");
  await expect(moqa.frame.locator(".report")).toBeHidden();
});

test("my own state keeps its values when a range is widened", async ({ moqa }) => {
  await moqa.open("example=knapsack&bits=101001");
  await moqa.press("Edit");
  await moqa.type("Highest value of variable 0", 9);
  await expect(moqa.panel("graph")).toContainText(/camera = 1.*radio = 0.*barometer = 1.*heater = 1/);
});

test("Undo and Back agree", async ({ moqa, page }) => {
  await moqa.open("p=1");
  for (const p of [2, 3, 4, 5]) await moqa.type(P, p);
  const [undo, redo] = ["Control+z", "Control+Shift+z"].map((keys) => () => page.keyboard.press(keys));
  const [back, forward] = [() => page.goBack(), () => page.goForward()];
  for (const [act, p] of [
    [undo, 4],
    [back, 3],
    [back, 2],
    [undo, 1],
    [forward, 2],
    [redo, 3],
    [forward, 4],
  ]) {
    await act();
    await expect(moqa.field(P)).toHaveValue(`${p}`);
    await expect.poll(() => moqa.parameter("p")).toBe(`${p}`);
  }
});

test("the editor goes by the user's names, and asks about an exponent", async ({ moqa }) => {
  await moqa.open();
  await moqa.pick(["from_1.csv", "from,to,weight\n1,2,4\n2,3,1\n3,4,2\n4,5,7\n5,6,3\n"]);
  await moqa.press("Edit");
  await expect(moqa.field("Edges").getByRole("cell").first()).toHaveText("1 – 2");
  await moqa.type("To, new edge", 5);
  await moqa.press("Add edge");
  await expect(moqa.field("Weight of edge 1 – 5")).toHaveValue("1");
  expect((await moqa.problem()).edges).toContainEqual([0, 4, 1]);
  await moqa.open(
    packed({ kind: "minmax", domain: "binary", variables: ["a\rb", "e", "k"], objectives: [{ linear: [2, 0, 0] }] }),
  );
  await moqa.press("Edit");
  const written = await moqa.field("Objective 0").inputValue();
  await moqa.type("Objective 0", `${written}+6e+3k`);
  await expect(moqa.frame.getByRole("alert")).toContainText('"6e+3" could be one number, or hold the variable "e"');
  await moqa.type("Objective 0", `${written}+6 e+3k`);
  expect((await moqa.problem()).objectives[0].linear).toEqual([2, 6, 3]);
});

test("old numbers are dimmed while new ones are on their way, and nothing runs after a cancel", async ({ moqa }) => {
  const opacity = (locator) =>
    expect.poll(() => locator.evaluate((element) => Number(getComputedStyle(element).opacity)));
  await moqa.open("view=quantum&n=18&qaoa=1");
  await moqa.field("Layers to optimise").fill("10");
  const [outcomes, layers] = ["Where the chance goes", "The circuit"].map((hasText) =>
    moqa.frame.locator("section", { hasText }),
  );
  for (const old of [outcomes.locator(".caption"), layers.locator(".lead")]) await opacity(old).toBeLessThan(0.5);
  await outcomes.getByRole("button", { name: "Cancel" }).click();
  await expect(outcomes.locator(".caption")).toHaveText("No result.");
  await moqa.open("kind=random&n=14&method=algorithm1&p=1");
  await moqa.field("Approximation level p").fill("5");
  await opacity(moqa.panel("terms").locator(".lead")).toBeLessThan(0.5);
});

test("a visit to Quantum leaves Cost's effort", async ({ moqa, page }) => {
  await moqa.open("view=quantum&n=5&anneal=4");
  await page.getByRole("link", { name: "Cost" }).click();
  await expect(moqa.panel("compare")).toContainText("QAOA with 2 layers");
  await page.getByRole("link", { name: "Quantum" }).click();
  await expect(moqa.panel("quantum")).toContainText("With T = 4");
});

test("a cancelled study is not said to be sampling, and a hidden one stops", async ({ moqa, page }) => {
  await moqa.open("view=studies&study-samples=5");
  await moqa.button("Run the whole paper").click();
  await moqa.choose("Study", "gap");
  await expect(page.locator(".run")).toContainText(/^10,000 instances/);
  // The engine never arrives, so the study has no result on a machine of any speed.
  await page.route("**/engine-*.wasm.gz", () => {});
  await page.goto("about:blank");
  await page.goto(`${moqa.site}#view=studies&study=partition`);
  await expect(moqa.panel("study")).toContainText("Sampling…");
  await moqa.button("Cancel").click();
  await expect(moqa.panel("study").locator(".lead")).toHaveText("No result.");
});
