// The very snippets that the dialog copies, worked through in a host page that has no script.
import { Moqa, STEPS, expect, frame, host, test } from "./fixtures.js";

const HOSTS = ["HTML or LMS", "Quarto", "reveal.js", "Jupyter"];
const WIDTHS = [328, 640];

async function snippet(moqa, link, kind = HOSTS[0], panels = []) {
  await moqa.open(link);
  await moqa.press("Embed");
  for (const panel of panels) await moqa.field(panel).check();
  await moqa.field("Snippet for").selectOption(kind);
  await new Moqa(moqa.page, "", moqa.page.frameLocator("dialog iframe")).idle();
  await expect(moqa.field("Snippet")).not.toHaveValue("");
  return moqa.field("Snippet").inputValue();
}

/** The frame that each host makes of its snippet. */
function rendered(text) {
  const call = /IFrame\(\s*"(.*)",\s*width="(.*)",\s*height=(\d+),\s*extras=\['(.*)', '(.*)'\]/.exec(text);
  if (call) return `<iframe src="${call[1]}" width="${call[2]}" height="${call[3]}" ${call[4]} ${call[5]}></iframe>`;
  return /<iframe.*<\/iframe>/s.exec(text)[0].replace("data-src", "src");
}

async function embedded(page, server, text, width) {
  const [embed] = await host(page, server, `<div style="width: ${width}px">${rendered(text)}</div>`);
  await embed.idle();
  return embed;
}

/** In a frame that is too low for everything, the parts take turns. */
async function turnTo(embed, name) {
  const tab = embed.frame.locator(".turns").getByRole("button", { name });
  if (await tab.isVisible()) await tab.click();
}

const overflows = (embed) =>
  embed.frame
    .locator("html, .prose, .step-figure")
    .evaluateAll((all) => all.some((box) => box.scrollWidth > box.clientWidth + 1));

const handedIn = async (embed) => (await embed.press("Hand in answers"), embed.field("Text to copy").inputValue());

for (const kind of HOSTS) {
  test(`the exercises are checked and handed in: ${kind}`, async ({ moqa, page, server }) => {
    const text = await snippet(moqa, "view=learn&step=exercises", kind);
    expect(text).toContain(`sandbox="${await page.locator("dialog iframe").getAttribute("sandbox")}"`);
    for (const width of WIDTHS) {
      const embed = await embedded(page, server, text, width);
      await turnTo(embed, "Check");
      const exercises = embed.frame.locator(".exercise");
      for (const [index, typed] of ["8", "81", "4", "56", "5", "8"].entries()) {
        await exercises.nth(index).getByRole("textbox").fill(typed);
        await exercises.nth(index).getByRole("button").click();
        await expect(exercises.nth(index).locator("output")).toHaveText(index === 1 ? /^Not yet/ : "Right.");
      }
      await expect(embed.panel("lesson")).toContainText("This frame forgets your answers");
      await page.goto(await handedIn(embed));
      await expect(moqa.panel("lesson")).toContainText(/Answered: 6 of \d+\. Right: 5\./);
      await expect(page.locator(".sheet")).toContainText("✗ 81");
      await expect(page.locator(".sheet")).toBeInViewport({ ratio: 1 });
    }
  });
}

test("an exercise is checked by Enter under allow-scripts alone", async ({ moqa, page, server }) => {
  const [embed] = await host(
    page,
    server,
    frame(`${moqa.site}#embed=lesson&step=exercises`, 'sandbox="allow-scripts"'),
  );
  await embed.idle();
  await turnTo(embed, "Check");
  const first = embed.frame.locator(".exercise").first();
  await first.getByRole("textbox").fill("8");
  await first.getByRole("textbox").press("Enter");
  await expect(first.locator("output")).toHaveText("Right.");
  expect(await handedIn(embed)).toContain("answers=exercise-1:8");
});

for (const step of STEPS.filter((step) => !["recap", "exercises", "answers"].includes(step))) {
  test(`a step is predicted, tried, checked and handed in: ${step}`, async ({ moqa, page, server }) => {
    const text = await snippet(moqa, `view=learn&step=${step}`);
    for (const width of WIDTHS) {
      const embed = await embedded(page, server, text, width);
      await embed.frame.locator("[data-right]").check();
      expect(await overflows(embed)).toBe(false);
      await turnTo(embed, "Try it");
      await expect(embed.frame.locator(".step-figure canvas")).toBeVisible();
      for (const slider of await embed.frame.getByRole("slider").all()) await slider.press("ArrowRight");
      await embed.idle();
      expect(await overflows(embed)).toBe(false);
      await turnTo(embed, "Check");
      const summary = embed.frame.getByText("Check your prediction");
      await summary.scrollIntoViewIfNeeded();
      const [place, layout] = [await summary.boundingBox(), await embed.frame.locator(".embed").getAttribute("class")];
      await summary.click();
      await expect(embed.frame.locator("details output")).toContainText("that is right");
      expect(await handedIn(embed)).toMatch(/step=answers.*answers=\w+:\w$/);
      await embed.press("Close");
      await expect(embed.frame.locator(".embed")).toHaveAttribute("class", layout);
      if (width === 640) expect([layout, place.width]).toEqual(["embed", (await summary.boundingBox()).width]);
    }
  });
}

for (const [link, panels] of [
  ["example=vans", ["Plane", "Terms", "Samples"]],
  ["view=cost", ["Comparison", "Sandwich (Figure 2)"]],
  ["view=studies&study-samples=5&study-n=4", []],
  ["view=quantum&example=triangle", []],
]) {
  test(`every turn of a tall snippet keeps its figures in proportion: ${link}`, async ({ moqa, page, server }) => {
    const text = await snippet(moqa, link, HOSTS[0], panels);
    for (const width of WIDTHS) {
      const embed = await embedded(page, server, text, width);
      for (const slider of (await embed.frame.locator(".toolbar").getByRole("slider").all()).slice(0, 1)) {
        const before = await slider.inputValue();
        await slider.press("ArrowRight");
        await expect(slider).not.toHaveValue(before);
      }
      const tabs = await embed.frame.locator(".turns").getByRole("button").all();
      for (const tab of tabs.length ? tabs : [null]) {
        await tab?.click();
        await embed.idle();
        const shapes = await embed.frame
          .locator("canvas:visible")
          .evaluateAll((all) => all.map((canvas) => canvas.clientHeight / canvas.clientWidth));
        expect(Math.max(0, ...shapes)).toBeLessThan(1.5);
        expect(await overflows(embed)).toBe(false);
      }
      await expect(embed.frame.getByRole("link", { name: "Open in MOQA" })).toBeVisible();
    }
  });
}
