# shellcheck shell=bash
# Sourced by every script: where the tools and build caches live, and how to call Cargo for wasm.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Outside the checkout, so that a fresh clone starts warm.
export MOQA_CACHE="${MOQA_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/moqa}"
export CARGO_TARGET_DIR="$MOQA_CACHE/native"
export MOQA_PYTHON="$MOQA_CACHE/python/bin/python"
export PATH="$MOQA_CACHE/tools/bin:$MOQA_CACHE/trunk/bin:$PWD/node_modules/.bin:$PATH:$HOME/.cargo/bin"

# True when the second file does not hold the checksum of the first.
changed() { [ "$(cat "$2" 2>/dev/null)" != "$(cksum <"$1")" ]; }

has_wasm_target() {
  [ -d "$(rustc --print target-libdir --target wasm32-unknown-unknown 2>/dev/null)" ]
}

# Runs Trunk or Cargo with the settings for WebAssembly.
for_wasm() {
  local settings=(CARGO_TARGET_DIR="$MOQA_CACHE/wasm" CARGO_BUILD_TARGET=wasm32-unknown-unknown)
  # Keeps the builder's home folder out of panic messages. Cargo splits this setting at spaces.
  [[ $HOME == *[[:space:]]* ]] || settings+=(CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--remap-path-prefix=$HOME=~")
  if ! has_wasm_target; then
    # Debian's Rust ships the standard library's source, so Cargo can build it for wasm.
    settings+=(PATH="/usr/bin:$PATH" RUSTC_BOOTSTRAP=1 "CARGO_UNSTABLE_BUILD_STD=std,panic_abort")
    if [ "$1 $2" = "cargo clippy" ]; then set -- /usr/bin/cargo-clippy "${@:2}"; fi
  fi
  env "${settings[@]}" "$@"
}
