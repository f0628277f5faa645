// The lesson's math font, with only the glyphs that its formulas have.
import { readdirSync, readFileSync } from "node:fs";
import subsetFont from "subset-font";

const FONT = "node_modules/@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2";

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

/** @returns {Promise<Buffer>} */
export function mathFont() {
  const lesson = readdirSync("www/lesson").map((name) => readFileSync(`www/lesson/${name}`, "utf8"));
  const formulas = (lesson.join("").match(/<math.*?<\/math>/gs) ?? []).join("");
  const variables = [...formulas.matchAll(/<mi>(.)<\/mi>/gu)].map(([, letter]) => italic(letter));
  const text = formulas
    .replace(/<[^>]*>/g, "")
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">");
  return subsetFont(readFileSync(FONT), text + variables.join(""), { targetFormat: "woff2" });
}
