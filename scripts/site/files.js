// The files of the site that Trunk is building.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export const site = process.env.TRUNK_STAGING_DIR ?? "dist";
/** @param {string} address */
export const read = (address) => readFileSync(join(site, address));
/** @type {(address: string, content: string | Uint8Array) => void} */
export const write = (address, content) => writeFileSync(join(site, address), content);

/**
 * Writes a file under a name that changes with it, so that no old cached file meets a new page.
 * @param {string} name
 * @param {string | Uint8Array} content
 * @returns {string} Its address.
 */
export function hashed(name, content) {
  const address = `assets/${name.replace(".", `-${createHash("sha256").update(content).digest("hex").slice(0, 12)}.`)}`;
  write(address, content);
  return address;
}
