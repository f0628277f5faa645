// How quickly the page follows its controls, and how long its main thread is ever held.
import { beside, BUILDS, duration, median, SITES, table } from "./bench.js";

/** A reader looks at the page before reaching for a control. */
const LOOKING_MILLISECONDS = 3000;

/**
 * Sets a control to each value in turn. It times the page until its main pictures, and then all of it, are painted,
 * and counts the frames until the first.
 * @param {{ label: string, values: string[] }} change
 */
async function follow({ label, values }) {
  const input = /** @type {HTMLInputElement} */ (document.querySelector(`input[aria-label="${label}"]`));
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  // A weight makes another problem, so only the corner and the curve of the trade-off can follow it at once.
  const pictures = document.querySelectorAll(
    label === "Weight"
      ? ".trade-off canvas"
      : '[data-panel="plane"] canvas, [data-panel="landscape"] canvas, .outcomes canvas, .flow canvas',
  );
  /** @type {Set<Element>} */
  const drawn = new Set();
  const { stroke } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.stroke = function () {
    drawn.add(this.canvas);
    Reflect.apply(stroke, this, []);
  };
  /** @type {(start: number, isDone: () => boolean) => Promise<{ seconds: number, frames: number }>} */
  const painted = async (start, isDone) => {
    let frames = 0;
    do await new Promise(requestAnimationFrame).then(() => frames++);
    while (!isDone());
    // A message is the first task after the frame.
    const { port1, port2 } = new MessageChannel();
    await new Promise((resolve) => ((port1.onmessage = resolve), port2.postMessage(0)));
    return { seconds: (performance.now() - start) / 1000, frames };
  };
  const changes = [];
  for (const value of values) {
    drawn.clear();
    const start = performance.now();
    input.value = value;
    input.dispatchEvent(new Event(input.type === "range" ? "input" : "change", { bubbles: true }));
    const areDrawn = () => [...pictures].every((picture) => drawn.has(picture));
    const [picture, whole] = await Promise.all([
      painted(start, areDrawn),
      painted(start, () => areDrawn() && main.ariaBusy === "false"),
    ]);
    changes.push({ frames: picture.frames, picture: picture.seconds, whole: whole.seconds });
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  return changes;
}

/** @param {import("./bench.js").Bench} bench */
export async function page(bench) {
  /** @type {(away: number, back: number) => { label: string, values: string[] }} */
  const slide = (away, back) => ({
    label: "Approximation level p",
    values: Array(11)
      .fill([`${away}`, `${back}`])
      .flat(),
  });
  /** @type {(label: string, step: number) => { label: string, values: string[] }} */
  const count = (label, step) => ({ label, values: Array.from({ length: 10 }, (_, k) => `${(k + 2) * step}`) });
  /** @type {[string, string, { label: string, values: string[] }][]} */
  const cases = [
    ["Slider to p = 3 at n = 12", "kind=partition&n=12&p=3", slide(2, 3)],
    [
      "The scrubber at n = 12, 390 px wide",
      "view=quantum&kind=constrained&n=12&qaoa=3&start=warm",
      { label: "Layers so far", values: Array(11).fill(["0.6", "3"]).flat() },
    ],
    [
      "The weight of a trade-off at n = 12",
      "kind=random&n=12&p=4&weights=0.5,0.5",
      { label: "Weight", values: Array(11).fill(["0.3", "0.6"]).flat() },
    ],
    ["Slider to p = 4 at n = 20", "kind=partition&n=20&p=4", slide(3, 4)],
    ["The same, two random objectives", "kind=random&n=20&p=4", slide(3, 4)],
    ["Slider to p = 3 at n = 40: 4.6 million terms", "kind=random&n=40&p=3", slide(2, 3)],
    ["A new 200-vertex graph, with its cuts", "kind=partition&n=200&p=2", count("Seed", 1)],
    [
      "New QAOA angles at n = 12, p = 3",
      "view=quantum&kind=partition&n=12&p=3&gammas=0.01&betas=-0.2",
      count("Cost angles γ", 0.01),
    ],
  ];
  const row = table("Page", ["Change", "Until", ...BUILDS]);
  for (const [name, link, change] of cases) {
    /** @type {Awaited<ReturnType<typeof follow>>[]} */
    const builds = [];
    const isScrubbed = change.label === "Layers so far";
    for (const site of isScrubbed || change.label === "Weight" ? SITES.slice(0, 1) : SITES) {
      const tab = await bench.open(`${site}#${link}`);
      if (isScrubbed) await tab.setViewportSize({ width: 390, height: 844 });
      await tab.waitForSelector("main[aria-busy=false]");
      await tab.getByRole("button", { name: "Options" }).click();
      await tab.waitForTimeout(LOOKING_MILLISECONDS);
      builds.push((await tab.evaluate(follow, change)).filter((_, index) => index % 2 === 1));
      await tab.close();
    }
    const medians = (/** @type {"frames" | "picture" | "whole"} */ key) =>
      builds.map((own) => median(own.map((one) => one[key])));
    row(name, "Pictures, in frames", ...beside(medians("frames"), String));
    row("", "Pictures", ...beside(medians("picture"), duration));
    row("", "Whole page", ...beside(medians("whole"), duration));
  }
}
