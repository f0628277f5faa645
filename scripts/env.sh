# shellcheck shell=bash
# Sourced by every script: where the tools and build caches live, and how to call Cargo for wasm.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Outside the checkout, so that a fresh clone starts warm.
export MOQA_CACHE="${MOQA_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/moqa}"
export CARGO_TARGET_DIR="$MOQA_CACHE/native"
export MOQA_WASM_DIR="$MOQA_CACHE/wasm"
export MOQA_BOUND_DIR="$MOQA_CACHE/bound"
export MOQA_PYTHON="$MOQA_CACHE/python/bin/python"
export PATH="$MOQA_CACHE/tools/bin:$PWD/node_modules/.bin:$PATH:$HOME/.cargo/bin"

# True when the second file does not hold the checksum of the first.
changed() { [ "$(cat "$2" 2>/dev/null)" != "$(cksum <"$1")" ]; }

has_wasm_target() {
  [ -d "$(rustc --print target-libdir --target wasm32-unknown-unknown 2>/dev/null)" ]
}

# erase_components keeps Leptos's view types shallow: faster builds and a smaller page.
wasm_cargo() {
  local program=cargo settings=(
    CARGO_TARGET_DIR="$MOQA_WASM_DIR" CARGO_BUILD_TARGET=wasm32-unknown-unknown
    RUSTFLAGS="-Ctarget-feature=+simd128 --cfg erase_components --remap-path-prefix=$HOME=~"
  )
  if ! has_wasm_target; then
    # Debian's Rust ships the standard library's source, so Cargo can build it for wasm.
    settings+=(PATH="/usr/bin:$PATH" RUSTC_BOOTSTRAP=1 "CARGO_UNSTABLE_BUILD_STD=std,panic_abort")
    if [ "$1" = clippy ]; then program=/usr/bin/cargo-clippy; fi
  fi
  env "${settings[@]}" "$program" "$@"
}
