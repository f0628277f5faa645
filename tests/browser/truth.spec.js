// What the page says, shows and saves is about the result that it draws, and it leaves the reader a way on.
import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures.js";

const P = "Approximation level p";
const open = (moqa, path) => moqa.open().then(() => moqa.pick([path.split("/").at(-1), readFileSync(path)]));

async function saved(moqa, title) {
  await moqa.press(`Save or read as a table: ${title}`);
  const [svg, csv] = [await moqa.download("Download SVG"), await moqa.download("Download CSV")];
  return { caption: await moqa.frame.locator("dialog .note").first().textContent(), svg: svg.text, csv: csv.text };
}

test("old rows and an old preview never stand undimmed under a new heading", async ({ moqa, page }) => {
  await moqa.open("kind=partition&n=20&p=2&sort=-size");
  await moqa.press("Show the file");
  await page.evaluate(() => {
    const card = document.querySelector("[data-panel=terms]");
    window.shown = [];
    const look = () => {
      const parts = [".lead", "tbody", "pre"].map((part) => card.querySelector(part).textContent.slice(0, 2000));
      if (!card.classList.contains("stale")) window.shown.push(parts);
      requestAnimationFrame(look);
    };
    look();
  });
  await moqa.field(P).fill("8");
  await expect(moqa.panel("terms")).toContainText("up to 16 qubits");
  await moqa.idle();
  const [first, ...later] = await page.evaluate(() => window.shown);
  const renewed = later.filter(([heading]) => heading !== first[0]);
  expect(renewed.filter(([, rows, preview]) => rows === first[1] || preview === first[2])).toEqual([]);
});

test("the state on show is the one that the verdict speaks of, and a tie is named", async ({ moqa }) => {
  await moqa.open("example=knapsack&p=4");
  await expect(moqa.verdict).toContainText(/breaks “lift”.*ties with another ground state, which has the value 18/);
  await expect(moqa.panel("graph").getByRole("img")).toHaveAccessibleName(/lift is broken/);
  expect((await saved(moqa, "Every state, by objective and slack")).caption).toContain("penalty = 3");
});

test("a saved cut has the bits that are drawn, with their leading zeros", async ({ moqa }) => {
  await moqa.open("view=learn&step=split");
  for (const button of [null, "Show the best cut"]) {
    if (button) await moqa.press(button);
    const bits = (await moqa.sides()).replaceAll("A", "0").replaceAll("B", "1");
    const { caption, csv } = await saved(moqa, "Two vans");
    expect([caption.split("bits = ")[1], csv.trim().split(",").at(-1)]).toEqual([bits, bits]);
    await moqa.press("Close");
  }
});

test("a saved step has its own title, the reader's words, and a round circle", async ({ moqa }) => {
  await moqa.open("view=learn&step=cost");
  expect((await saved(moqa, "What it costs")).caption).toBe("p = 2");
  await moqa.open("view=learn&step=shift&shift=-40");
  const { caption, svg } = await saved(moqa, "The shift moves the centre");
  expect(caption).toBe("Two vans · p = 2 · shift = -40");
  const curves = [...svg.matchAll(/<polyline[^>]*stroke="#1D5FD0"[^>]*points="([^"]*)"/g)].map(([, points]) => points);
  const points = curves[0].match(/\d+,\d+/g).map((point) => point.split(",").map(Number));
  const [width, height] = [0, 1].map((axis) => {
    const along = points.map((point) => point[axis]);
    return Math.max(...along) - Math.min(...along);
  });
  expect(width / height).toBeCloseTo(1, 1);
});

test("a study that is under way or cancelled gives what it has done", async ({ moqa, page }) => {
  await page.goto(`${moqa.site}#view=studies&study=partition&study-n=12&study-samples=5000000`);
  const [header, row] = (await moqa.download("Download results")).text.split("\n").map((line) => line.split(","));
  expect(Number(row[header.indexOf("samples")])).toBeLessThan(5e6);
  await expect(moqa.notices).toContainText("results so far");
  await page.locator(".run").getByRole("button", { name: "Cancel" }).click();
  const instances = /([\d,]+) instances/.exec(await moqa.panel("study").textContent())[1].replaceAll(",", "");
  expect((await saved(moqa, "Graph partition (Figure 7)")).caption).toContain(`samples = ${instances} `);
});

test("dropped samples show their best, and those that are infeasible are crosses", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await moqa.pick(["counts.csv", "bits,count\n101001,1\n111111,30\n111110,20\n"]);
  await expect(moqa.frame.locator(".report")).toContainText("The best has the value 19");
  await expect(moqa.panel("graph").getByRole("img")).toHaveAccessibleName(/to maximise, 19\b/);
  await expect(moqa.button("Sample")).toHaveAttribute("aria-pressed", "true");
  const legend = moqa.panel("plane").locator(".legend span", { hasText: "your infeasible samples" });
  await expect(legend.locator("i")).toHaveAttribute("data-sign", "cross");
});

test("of two rows that cost the same, the proven one is recommended; a long job is labelled", async ({
  moqa,
  page,
}) => {
  await open(moqa, "tests/inputs/guards27.lp");
  await page.getByRole("link", { name: "Cost", exact: true }).click();
  // This comparison is long, so the test waits for its end before it looks.
  const recommended = moqa.panel("compare").locator(".recommended");
  await recommended.waitFor();
  await expect(recommended).toHaveAttribute("data-formulation", "anchored");
  await moqa.button("Every shift").click();
  await expect(moqa.panel("compare").locator(".working")).toContainText(/Comparing the shifts: about .* left/);
});

test("past the exact search the verdict leads with the samples", async ({ moqa }) => {
  await open(moqa, "tests/inputs/large/sched100.lp");
  await expect(moqa.verdict.locator("strong")).toContainText("This Hamiltonian’s best sample is");
  await expect(moqa.verdict).toHaveAttribute("data-samples", "feasible");
  await expect(moqa.panel("terms").getByRole("heading").first()).toContainText("Anchored formulation: a QUBO");
  await moqa.choose("Formulation", "slack");
  await expect(moqa.verdict.locator("strong")).toHaveText("None of this Hamiltonian’s samples is feasible.");
  await expect(moqa.verdict).toHaveAttribute("data-samples", "infeasible");
});

test("only chosen numbers are called so, and no constraint means no penalty", async ({ moqa }) => {
  await moqa.open("example=knapsack");
  await moqa.press("Make it right");
  await moqa.type(`${P}, typed`, 17);
  await expect(moqa.verdict).toContainText(/At p = 17.*Chosen: the shift/);
  await moqa.open("kind=constrained&constraints=0");
  await expect(moqa.verdict).toContainText("At p = 2");
  await expect(moqa.verdict).not.toContainText("penalty");
});

test("a large answer starts with what is not zero, and its table has all of it", async ({ moqa }) => {
  await open(moqa, "tests/inputs/large/span60.lp");
  const texts = await moqa.frame.locator(".switches > *").allTextContents();
  expect(texts[0]).toMatch(/^T = /);
  expect(texts.slice(1).map((text) => text.at(-1))).toEqual([..."1".repeat(20), ..."0".repeat(40)]);
  expect((await saved(moqa, "The model at one state")).csv).toMatch(/^T,\d/m);
});

test("terms that cannot be written come with a formulation that can", async ({ moqa }) => {
  await moqa.open("kind=partition&n=200&p=2");
  await expect(moqa.button("Download terms")).toBeDisabled();
  await moqa.press("Use the anchored formulation");
  await expect(moqa.button("Download terms")).toBeEnabled();
});

test("pasting works right after Open file", async ({ moqa }) => {
  await moqa.open();
  await moqa.field("Open file").evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "a,b,2\nb,c,5");
    input.focus();
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  });
  await expect(moqa.field("Data")).toHaveValue("a,b,2\nb,c,5");
});

test("the cost by formula shows its formulas", async ({ moqa }) => {
  await moqa.open("embed=runtime");
  await expect(moqa.panel("runtime")).toContainText("(M + 3) · n2 · C(n(n + 1)/2 + p, p)");
});
