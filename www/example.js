import init, { convert, expand, solve } from "./moqa.js";

const form = /** @type {HTMLFormElement} */ (document.querySelector("form"));
const status = /** @type {HTMLElement} */ (document.querySelector("[role=status]"));
const listing = /** @type {HTMLElement} */ (document.querySelector("pre"));

function update() {
  try {
    const problem = convert(form.weights.value, { from: "numbers" });
    const options = { p: Number(form.p.value) };
    const { optimum, moqa } = solve(problem, options);
    const terms = expand(problem, options);
    status.textContent = `${terms.count} terms. MOQA's heavier side weighs ${moqa.value}; the best weighs ${optimum.value}.`;
    listing.textContent = terms.count <= 5000 ? terms.export("csv") : "";
    terms.free();
  } catch (error) {
    status.textContent = String(error);
  }
}

await init();
form.addEventListener("input", update);
update();
