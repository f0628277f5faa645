// An embed fits the frame that it is given, in a host without a script.
import { Moqa, expect, frame, host, test } from "./fixtures.js";

const P = "Approximation level p";
const overflow = (embed) =>
  embed.frame.locator("html").evaluate((root) => [root.scrollWidth - innerWidth, root.scrollHeight - innerHeight]);
const sized = (moqa, link, width, height) =>
  frame(`${moqa.site}#embed=${link}`, `style="border: 0; width: ${width}px; height: ${height}px"`);

const EMBEDS = [
  "graph,landscape&controls=p",
  "graph,plane,landscape,terms&controls=p,seed&example=knapsack",
  "graph,plane,samples&controls=stiffness&blind=1",
  "graph,quantum&controls=p&n=5",
  "compare&example=knapsack",
  "runtime,bound&controls=cost-p",
  "study,gap&controls=study-samples&study-samples=20",
  "lesson&step=split",
  "lesson&step=norms",
  "lesson&step=exercises",
];

for (const link of EMBEDS) {
  test(`${link} fits at 320, 360 and 640 px, with its slider and its verdict in view`, async ({
    moqa,
    page,
    server,
  }) => {
    const [embed] = await host(page, server, sized(moqa, link, 640, 536));
    for (const width of [640, 360, 320]) {
      await page.locator("iframe").evaluate((element, width) => (element.style.width = `${width}px`), width);
      await embed.idle();
      await expect.poll(() => overflow(embed)).toEqual([0, 0]);
      const tabs = await embed.frame.locator(".turns button:visible").all();
      for (const tab of tabs.length ? tabs : [null]) {
        await tab?.click();
        await expect.poll(() => overflow(embed)).toEqual([0, 0]);
        const kept = embed.frame.locator(":is(.toolbar, .step-figure) input[type=range], .verdict strong");
        for (const part of await kept.all()) await expect(part).toBeInViewport({ ratio: 0.99 });
      }
    }
  });
}

test("what is too long is paged, and a prediction unfolds inside the frame", async ({ moqa, page, server }) => {
  const [table] = await host(page, server, sized(moqa, "compare&example=knapsack", 360, 536));
  await table.idle();
  await expect(async () => {
    await table.button("More ↓").click({ timeout: 500 });
    await expect(table.button("More ↓")).toBeDisabled({ timeout: 200 });
  }).toPass();
  await expect(table.panel("compare").getByRole("status")).toBeInViewport();
  const [step] = await host(page, server, sized(moqa, "lesson&step=norms", 640, 3000));
  await step.idle();
  const height = await page.evaluate(() => window.heights.at(-1));
  await page.setViewportSize({ width: 700, height: height + 100 });
  await page.locator("iframe").evaluate((element, height) => (element.style.height = `${height + 24}px`), height);
  await step.frame.getByText("Check your prediction").click();
  await expect.poll(() => overflow(step)).toEqual([0, 0]);
  await expect(step.frame.getByText("It never becomes the corner")).toBeInViewport();
});

test("in a tall frame, a dialog and a notice open where the reader is", async ({ moqa, page, server }) => {
  const [embed] = await host(page, server, sized(moqa, "graph,terms&controls=p", 640, 3000));
  await embed.type(`${P}, typed`, "many");
  await expect(embed.notices.getByRole("alert")).toBeInViewport();
  await embed.press("Save or read as a table: Graph and cut");
  await expect(embed.button("Download SVG")).toBeInViewport();
});

test("an embed speaks only of what it shows", async ({ moqa }) => {
  await moqa.open("embed=plane,terms,runtime,compare,quantum,study&n=5&study=partition&study-samples=5&format=qasm");
  await expect(moqa.frame.locator("main")).not.toContainText(
    /Make it right|Raise p|your problem|Threshold|Quantum view|“As published”/,
  );
});

test("the dialog takes what is set in its preview, and each kind of snippet fits", async ({
  moqa,
  page,
  server,
  context,
}) => {
  await context.grantPermissions(["clipboard-write"]);
  await moqa.open();
  await moqa.button("Embed").click();
  const [dialog, preview] = [page.locator("dialog"), new Moqa(page, "", page.frameLocator("dialog iframe"))];
  await expect(moqa.field("Snippet")).toHaveValue(/p=2.*height="5\d\d"/s);
  await dialog.getByRole("button", { name: "Copy" }).click();
  await expect(dialog.getByRole("status")).toHaveText("Copied.");
  await preview.field(P).fill("7");
  await expect(moqa.field("Snippet")).toHaveValue(/p=7/);
  await expect(dialog.getByRole("status")).toHaveText("");
  const frames = [];
  for (const kind of ["HTML or LMS", "Quarto", "reveal.js", "Jupyter"]) {
    await moqa.field("Snippet for").selectOption(kind);
    const text = await moqa.field("Snippet").inputValue();
    const ofJupyter = () =>
      `<iframe src="${/"(http.*)"/.exec(text)[1]}" width="100%" height="${/height=(\d+)/.exec(text)[1]}"></iframe>`;
    frames.push(/<iframe.*<\/iframe>/s.exec(text)?.[0].replace("data-src", "src") ?? ofJupyter());
  }
  for (const html of frames) {
    const [embed] = await host(page, server, html);
    for (const width of [360, 640]) {
      await page.setViewportSize({ width, height: 720 });
      await expect(embed.verdict).toContainText("At p = 7");
      await expect.poll(() => overflow(embed)).toEqual([0, 0]);
      await expect(embed.verdict).toBeInViewport({ ratio: 0.99 });
    }
  }
});
