#!/usr/bin/env bash
# Prepares a Debian or Ubuntu image for grading. It needs the network; grading does not.
set -euo pipefail
kit=$(cd "$(dirname "$0")" && pwd)

# If students do not write in Rust, install their compilers here.
if ! command -v cc > /dev/null; then
  apt-get update
  apt-get install -y build-essential
fi

if [ -f "$kit/assignment/Cargo.toml" ] && ! command -v rustc > /dev/null && [ ! -x /opt/rust/cargo/bin/rustc ]; then
  command -v curl > /dev/null || { apt-get update && apt-get install -y curl ca-certificates; }
  curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs |
    RUSTUP_HOME=/opt/rust/rustup CARGO_HOME=/opt/rust/cargo sh -s -- -y --no-modify-path --profile minimal
fi

# Grading the skeleton builds the dependencies into the image, and shows that all works.
bash "$kit/grade.sh" autolab "$kit/assignment" /dev/null
