import AxeBuilder from "@axe-core/playwright";
import { expect, test } from "./fixtures.js";

const editor = (moqa) => moqa.press("Edit");
const SCREENS = {
  "a graph and its editor": ["n=4&colour=red", async (moqa) => (await editor(moqa), moqa.press("Options"))],
  "a model and its editor": [
    "example=knapsack&shift=0",
    async (moqa) => (await editor(moqa), moqa.page.getByText("What the symbols mean").click()),
  ],
  "a file's report": ["", (moqa) => moqa.pick(["roads.csv", "from,to,km,minutes\na,b,9,1\nb,c,9,3"])],
  "a large graph": ["n=24&order=lowest"],
  "many constraints": ["kind=constrained&n=10&constraints=39"],
  cost: ["view=cost", (moqa) => moqa.press("Every shift")],
  samples: ["kind=constrained&n=36&blind=1&reads=20&sweeps=20"],
  studies: ["view=studies&study-samples=20"],
  qaoa: ["view=quantum&n=5"],
  annealing: ["view=quantum&n=5&anneal=4"],
  "a step": ["view=learn&step=terms"],
  exercises: ["view=learn&step=exercises"],
  "an embed": ["embed=graph,plane,landscape,terms&controls=p,seed,kind,shift"],
  "the embed dialog": ["", (moqa) => moqa.press("Embed")],
  "a figure's dialog": ["n=4", (moqa) => moqa.press("Save or read as a table: Energy landscape")],
  "the paste dialog": ["", async (moqa) => (await moqa.press("Options"), moqa.press("Paste data"))],
  "text to copy": [
    "",
    async (moqa) => (
      await moqa.page.evaluate(() => ((navigator.clipboard.writeText = () => Promise.reject()), 0)),
      moqa.press("Share")
    ),
  ],
};

for (const [name, [link, act]] of Object.entries(SCREENS)) {
  test(`${name}: axe finds nothing in either theme, and nothing scrolls sideways at 360 px`, async ({ moqa, page }) => {
    await moqa.open(link);
    await act?.(moqa);
    for (const [colorScheme, width] of [
      ["light", 1280],
      ["dark", 360],
    ]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 720 });
      const { violations } = await new AxeBuilder({ page })
        .exclude("iframe")
        .options({ preload: false, rules: { "target-size": { enabled: true } } })
        .analyze();
      expect(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 120)}`))).toEqual(
        [],
      );
      const overflows = (element) => element.scrollWidth > element.clientWidth;
      expect([
        await page.locator("html").evaluate(overflows),
        await page.locator("dialog").evaluate(overflows),
      ]).toEqual([false, false]);
    }
  });
}

test("the keyboard alone leads from opening the page to a download", async ({ moqa, page }) => {
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
    await moqa.idle();
  };
  const tabTo = async (locator) => {
    for (
      let presses = 0;
      presses < 60 && !(await locator.evaluate((element) => element === document.activeElement));
      presses++
    )
      await keys("Tab");
    await expect(locator).toBeFocused();
  };
  await moqa.open("p=2");
  await tabTo(moqa.field("Approximation level p"));
  await keys("ArrowRight");
  await tabTo(moqa.panel("graph").getByRole("application"));
  const before = await moqa.sides();
  await keys("ArrowRight", "ArrowRight", "Space");
  expect([...(await moqa.sides())].flatMap((side, index) => (side === before[index] ? [] : index))).toEqual([1]);
  await keys("Shift+ArrowUp", "Shift+ArrowLeft");
  await expect.poll(() => moqa.parameter("problem")).toMatch(/^1\./);
  await tabTo(moqa.panel("plane").getByRole("application"));
  await keys("ArrowRight", "Enter");
  await expect.poll(() => moqa.parameter("bits")).toBe((await moqa.sides()).replaceAll("A", "0").replaceAll("B", "1"));
  await tabTo(moqa.panel("landscape").getByRole("application"));
  await keys("ArrowRight", "ArrowRight", "ArrowRight", "Enter", "+");
  await expect(moqa.panel("landscape")).toContainText("State 2, bits 01000000");
  await expect.poll(() => [moqa.parameter("bits"), moqa.parameter("zoom")]).toEqual(["01000000", "0,64"]);
  await tabTo(moqa.button("Download terms"));
  expect((await moqa.download("", () => page.keyboard.press("Enter"))).text).toContain("p = 3");
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, viewport: { width: 360, height: 740 } });

  test("a finger flips a vertex, drags it while editing, and picks a state", async ({ moqa, page }) => {
    await moqa.open("example=triangle&bits=000");
    await page.touchscreen.tap(...(await moqa.vertex(2)));
    await expect.poll(moqa.sides).toBe("AAB");
    await moqa.press("Edit");
    await moqa.touch(await moqa.vertex(0), [0, -80]);
    expect((await moqa.problem()).vertices[0].y).toBeGreaterThan(1);
    await page.touchscreen.tap(...(await moqa.point(moqa.panel("landscape").getByRole("application"), 0.93, 0.7)));
    await expect.poll(moqa.sides).toBe("BBB");
    // A finger is drawn to the optimum, which is the lowest red spot.
    await moqa.open("example=vans&p=1");
    const canvas = moqa.panel("landscape").locator("canvas");
    const shares = await canvas.evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const at =
        data.findLastIndex((red, at) => at % 4 === 0 && red > 190 && data[at + 1] < 60 && data[at + 3] === 255) / 4;
      return [(at % canvas.width) / canvas.width, Math.floor(at / canvas.width) / canvas.height];
    });
    const [across, down] = await moqa.point(canvas, ...shares);
    await page.touchscreen.tap(across + 6, down);
    await expect.poll(() => moqa.parameter("bits")).toBe("01010100");
  });

  test("the first screen holds the slider, the graph and the verdict, and the slider stays", async ({ moqa }) => {
    await moqa.open();
    const slider = moqa.field("Approximation level p");
    for (const part of [slider, moqa.panel("graph"), moqa.verdict.getByRole("status")])
      await expect(part).toBeInViewport({ ratio: 1 });
    const [verdict, bar] = await Promise.all(
      [moqa.verdict.getByRole("status"), moqa.frame.locator(".power")].map((part) => part.boundingBox()),
    );
    expect(verdict.y + verdict.height).toBeLessThan(bar.y);
    await moqa.panel("landscape").scrollIntoViewIfNeeded();
    await expect(slider).toBeInViewport({ ratio: 1 });
  });
});

test("print keeps the labels of rows and columns, and the light palette", async ({ moqa, page }) => {
  await moqa.open("example=knapsack&theme=dark");
  const canvas = moqa.panel("landscape").locator("canvas");
  const dark = await canvas.evaluate((canvas) => canvas.toDataURL());
  await page.emulateMedia({ media: "print" });
  for (const name of ["camera = 1", "Term", "Coefficient", "Terms 1 to 10 of 22."])
    await expect(
      moqa
        .button(name)
        .or(page.getByText(name, { exact: true }))
        .first(),
    ).toBeVisible();
  await expect(moqa.button("Download terms")).toBeHidden();
  await expect.poll(() => canvas.evaluate((canvas) => canvas.toDataURL())).not.toBe(dark);
  await expect.poll(() => moqa.ink(canvas, "red")).toBeGreaterThan(0.001);
});

test("a window too narrow for a chart's axes breaks no policy, and the charts return", async ({ moqa, page }) => {
  await moqa.open("view=quantum");
  const canvas = page.locator(".flow canvas");
  const drawnWidth = () => canvas.evaluate((element) => element.width);
  const before = await drawnWidth();
  for (const width of [110, 90, 70]) {
    await page.setViewportSize({ width, height: 720 });
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 50))));
  }
  expect(await drawnWidth()).toBeLessThan(before);
  await page.setViewportSize({ width: 1280, height: 720 });
  await expect.poll(drawnWidth).toBe(before);
});

test("canvases follow the theme and the width, at twice the pixels", async ({ moqa, page }) => {
  await moqa.open();
  const canvas = moqa.panel("plane").locator("canvas");
  for (const [theme, width] of [
    ["dark", 1280],
    ["light", 700],
  ]) {
    await moqa.choose("Theme", theme);
    await page.setViewportSize({ width, height: 720 });
    await expect.poll(() => moqa.ink(canvas, "blue")).toBeGreaterThan(0.002);
    await expect.poll(() => canvas.evaluate((canvas) => canvas.width / canvas.clientWidth)).toBe(2);
  }
});
