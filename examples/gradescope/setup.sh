#!/usr/bin/env bash
# Gradescope runs this once, as root, when it builds the image. The zip holds this file, `run_autograder`, your
# `solution.hs`, and `rungs`: either the command built for Linux, or a copy of this repository.
set -euo pipefail
cd "$(dirname "$0")"

install_packages() {
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@"
}

command -v ghc >/dev/null || install_packages ghc libghc-mtl-dev libghc-quickcheck2-dev

mkdir -p bin
if [ -d rungs ]; then
    if ! command -v cargo >/dev/null; then
        install_packages build-essential curl
        curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --profile minimal
        PATH="$HOME/.cargo/bin:$PATH"
    fi
    cargo install --locked --path rungs/crates/cli --root .
else
    install -m 755 rungs bin/rungs
fi
