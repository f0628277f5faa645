// How quickly the page follows its controls, and how long its main thread is ever held.
import { duration, median, table } from "./bench.js";

/**
 * Sets a control to each value in turn, and times the page until its main picture, and then all of it, is painted.
 * @param {{ label: string, values: string[] }} change
 */
async function follow({ label, values }) {
  const input = /** @type {HTMLInputElement} */ (document.querySelector(`input[aria-label="${label}"]`));
  const main = /** @type {HTMLElement} */ (document.querySelector("main"));
  let longest = 0;
  new PerformanceObserver((tasks) =>
    tasks.getEntries().forEach((task) => (longest = Math.max(longest, task.duration))),
  ).observe({ type: "longtask" });
  const picture = /** @type {HTMLElement} */ (
    document.querySelector('[data-panel="landscape"] canvas, .outcomes canvas')
  );
  /** @type {(element: HTMLElement, watched: MutationObserverInit, isDone: () => boolean) => Promise<number>} */
  const painted = (element, watched, isDone) =>
    new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!isDone()) return;
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      });
      observer.observe(element, watched);
    });
  const times = [];
  for (const value of values) {
    const ends = [
      painted(picture, { attributeFilter: ["width"] }, () => true),
      painted(main, { attributes: true }, () => main.ariaBusy === "false"),
    ];
    const start = performance.now();
    input.value = value;
    input.dispatchEvent(new Event(input.type === "range" ? "input" : "change", { bubbles: true }));
    times.push((await Promise.all(ends)).map((end) => (end - start) / 1000));
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
  return { times, longest };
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
  const row = table("Page", ["Change", "Picture", "Whole page", "Longest task"]);
  for (const [name, link, change] of cases) {
    const tab = await bench.open(`#${link}`);
    await tab.waitForSelector("main[aria-busy=false]");
    await tab.getByRole("button", { name: "Options" }).click();
    const { times, longest } = await tab.evaluate(follow, change);
    const medians = [0, 1].map((part) =>
      duration(median(times.filter((_, index) => index % 2 === 1).map((ends) => ends[part]))),
    );
    row(name, ...medians, longest > 0 ? duration(longest / 1000) : "under 50 ms");
    await tab.close();
  }
}
