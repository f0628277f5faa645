// The scripts on systems unlike ours, and what the manual says about them.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

test("WebAssembly builds with SIMD in a home folder that has a space", () => {
  const home = mkdtempSync(join(tmpdir(), "a home "));
  mkdirSync(join(home, "src"));
  writeFileSync(join(home, "Cargo.toml"), '[package]\nname = "probe"\nedition = "2024"\n');
  writeFileSync(join(home, "src/lib.rs"), 'const _: () = assert!(cfg!(target_feature = "simd128"));\n');
  const { CARGO_HOME = join(homedir(), ".cargo"), RUSTUP_HOME = join(homedir(), ".rustup") } = process.env;
  const env = { ...process.env, HOME: home, MOQA_CACHE: join(home, "cache"), CARGO_HOME, RUSTUP_HOME };
  try {
    execFileSync("bash", ["-c", '. scripts/env.sh; for_wasm cargo check --quiet --manifest-path "$HOME/Cargo.toml"'], {
      env,
    });
    assert.ok(readdirSync(join(home, "cache/wasm")).includes("wasm32-unknown-unknown"));
  } finally {
    rmSync(home, { recursive: true });
  }
});

test("no script needs the flags that only GNU's tools have", () => {
  for (const name of readdirSync("scripts").filter((name) => !name.endsWith(".js") && name !== "site")) {
    assert.doesNotMatch(readFileSync(`scripts/${name}`, "utf8"), /grep -\w*[ZP]|sed -i|readlink -f|xargs -\w*r/, name);
  }
});

test("the manual names the package for cargo install, and the steps that a fork needs", () => {
  const name = /^name = "(.*)"/m.exec(readFileSync("Cargo.toml", "utf8"))[1];
  assert.ok(readFileSync("docs/scripting.md", "utf8").includes(`cargo install --git URL ${name}`));
  assert.match(readFileSync("docs/teaching.md", "utf8"), /\*\*Actions\*\*[^]*Settings → Pages/);
});

test("the manual's oldest browsers are those that the scripts are built for", () => {
  const targets = readFileSync("scripts/finish.js", "utf8").match(/(chrome|firefox|safari)[\d.]+/g);
  const stated = /Chrome or Edge (\d+) .*Firefox (\d+) .*Safari ([\d.]+\d)/.exec(
    readFileSync("docs/limits.md", "utf8"),
  );
  assert.deepEqual(targets, [`chrome${stated[1]}`, `firefox${stated[2]}`, `safari${stated[3]}`]);
  assert.ok(stated[1] >= 97 && stated[2] >= 102, "'wasm-unsafe-eval' needs Chrome 97 and Firefox 102");
});
