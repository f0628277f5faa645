// A finger that scrolls over a slider changes nothing, and one that slides along it does.
import { STEPS, expect, test } from "./fixtures.js";

test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

const LINKS = [
  "kind=constrained",
  "kind=random",
  "formulation=anchored",
  "example=projects&weights=0.5,0.5",
  "view=cost",
  "view=quantum&n=4",
  "view=quantum&n=4&anneal=2",
  ...STEPS.map((step) => `view=learn&step=${step}`),
];

for (const link of LINKS) {
  test(`sliders under a finger: ${link}`, async ({ moqa, page }) => {
    await moqa.open(link);
    if (await moqa.button("Options").count()) await moqa.press("Options");
    const readings = () => page.locator(".slider input").evaluateAll((all) => all.map((input) => input.value));
    for (const slider of await page.getByRole("slider").all()) {
      await slider.evaluate((input) => input.scrollIntoView({ block: "center", behavior: "instant" }));
      const [before, address] = [await readings(), page.url()];
      for (const across of [0.15, 0.85]) {
        await moqa.touch(await moqa.point(slider, across), [4, -120]);
        expect([await readings(), page.url()]).toEqual([before, address]);
      }
    }
    for (const slider of (await page.getByRole("slider").all()).slice(0, 1)) {
      const before = await readings();
      await expect(async () => {
        await moqa.touch(await moqa.point(slider, 0.6), [-30, 0]);
        expect(await readings()).not.toEqual(before);
      }).toPass();
    }
  });
}

test("a tap on the track moves the knob", async ({ moqa }) => {
  await moqa.open("p=2");
  await moqa.touch(await moqa.point(moqa.field("Approximation level p"), 0.99));
  await expect(moqa.verdict).toContainText("At p = 20");
});
