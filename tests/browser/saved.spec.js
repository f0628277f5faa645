// Whatever is saved stands alone.
import { expect, test } from "./fixtures.js";

test("a figure carries its settings, in its picture, its name and its table, and its font", async ({ moqa }) => {
  for (const [link, title, caption, name, columns] of [
    [
      "example=vans&p=3",
      "Energy landscape",
      /Two delivery vans.* · n = 8 · M = 2 · p = 3 · shift = spectral/,
      "n8_m2_p3",
      /,problem,n,M,.*shift$/m,
    ],
    ["view=cost", "Cost by formula", /M = 10 · p = 4/, "m10_p4", /,M,p$/m],
    ["view=cost&cost-p=3", "Measured terms", /M = 10 · p = 3/, "m10_p3", /,p,.*,M$/m],
    ["example=knapsack", "The model at one state", /barometer/, "n6_m2", /^barometer,/m],
    [
      "view=learn&step=maximum&level=70",
      "A maximum is a corner",
      /Two vans · deadline = 70/,
      "corner",
      /,problem,deadline$/m,
    ],
  ]) {
    await moqa.open(link);
    await moqa.press(`Save or read as a table: ${title}`);
    const svg = await moqa.download("Download SVG");
    expect(svg.text.replace(/<(desc|style)>.*?<\/\1>/gs, "")).toMatch(caption);
    expect(svg.text).toMatch(/@font-face\{font-family:Inter;[^}]*base64,d09GMg/);
    expect(svg.name).toMatch(new RegExp(`_${name}\\.svg$`));
    expect((await moqa.download("Download CSV")).text).toMatch(columns);
  }
});

test("the studies' table has its settings and Figure 6", async ({ moqa }) => {
  await moqa.open("view=studies&study-samples=5&study-n=4&study-seed=7");
  await moqa.type("Samples", "1,000");
  const [header, ...rows] = (await moqa.download("Download results")).text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const named = rows.map((row) => Object.fromEntries(header.map((name, column) => [name, row[column]])));
  expect(named.find((row) => row.study === "constrained_k4_g40")).toMatchObject({
    samples: "1000",
    seed: "7",
    kind: "constrained",
    objectives: "5",
    penalty: "40",
    as_published: "0",
  });
  expect(named.filter((row) => row.study === "gap" && row.gap_from !== "")).toHaveLength(100);
});

test("thirty switches use the room that their card has", async ({ moqa }) => {
  await moqa.open("kind=constrained&n=30&p=1&budget=0.1");
  expect(await moqa.frame.locator(".switches").evaluate((box) => box.scrollHeight - box.clientHeight)).toBe(0);
});

test("in print the vans' labels are apart", async ({ moqa, page }) => {
  await page.setViewportSize({ width: 720, height: 1000 });
  await page.emulateMedia({ media: "print" });
  await moqa.open("example=vans");
  const names = moqa.frame.locator(".tags text", { hasText: "·" });
  await expect(names).toHaveCount(8);
  const boxes = await names.evaluateAll((all) => all.map((text) => text.getBoundingClientRect().toJSON()));
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(boxes.filter((a, k) => boxes.slice(0, k).some((b) => meet(a, b)))).toEqual([]);
});
