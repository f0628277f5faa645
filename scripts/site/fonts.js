// The site's fonts, cut down to what it uses.
import { readdirSync, readFileSync } from "node:fs";
import subsetFont from "subset-font";

const MATH = "node_modules/@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2";

/** For each alphabet its first and last letter, and where Unicode's mathematical italics of it begin. */
const ITALICS = [
  [0x41, 0x5a, 0x1d434],
  [0x61, 0x7a, 0x1d44e],
  [0x391, 0x3a9, 0x1d6e2],
  [0x3b1, 0x3c9, 0x1d6fc],
];

/**
 * A browser sets a single letter in `<mi>` as this character.
 * @param {string} letter
 * @returns {string}
 */
function italic(letter) {
  if (letter === "h") return "ℎ";
  const code = letter.codePointAt(0) ?? 0;
  const alphabet = ITALICS.find(([first, last]) => first <= code && code <= last);
  return alphabet ? String.fromCodePoint(alphabet[2] + code - alphabet[0]) : letter;
}

/**
 * Inter in the weights that the styles have.
 * @param {string} alphabet
 * @returns {Promise<Buffer>}
 */
export function textFont(alphabet) {
  const font = readFileSync(`node_modules/@fontsource-variable/inter/files/inter-${alphabet}-wght-normal.woff2`);
  const everyCharacter = String.fromCodePoint(...Array(0x2300).keys());
  return subsetFont(font, everyCharacter, { targetFormat: "woff2", variationAxes: { wght: { min: 400, max: 700 } } });
}

/**
 * With only the glyphs of the lesson's formulas.
 * @returns {Promise<Buffer>}
 */
export function mathFont() {
  const lesson = readdirSync("www/lesson").map((name) => readFileSync(`www/lesson/${name}`, "utf8"));
  const formulas = (lesson.join("").match(/<math.*?<\/math>/gs) ?? []).join("");
  const variables = [...formulas.matchAll(/<mi>(.)<\/mi>/gu)].map(([, letter]) => italic(letter));
  const text = formulas
    .replace(/<[^>]*>/g, "")
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">");
  return subsetFont(readFileSync(MATH), text + variables.join(""), { targetFormat: "woff2" });
}
