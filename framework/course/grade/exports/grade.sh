#!/usr/bin/env bash
# Grades one submission: grade.sh PLATFORM SUBMISSION RESULT
#
# RESULT is written only if there is a mark, so a fault is never taken for a zero.
set -euo pipefail
kit=$(cd "$(dirname "$0")" && pwd)
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

# Where setup.sh puts Rust, if the machine has none.
if [ -x /opt/rust/cargo/bin/rustc ]; then
  export RUSTUP_HOME=/opt/rust/rustup CARGO_HOME=/opt/rust/cargo PATH=/opt/rust/cargo/bin:$PATH
fi
# Submissions may run as other users, who must be able to read the cache.
if [ "$(id -u)" = 0 ]; then
  export FRAMEWORK_CACHE=${FRAMEWORK_CACHE:-/var/cache/framework}
fi

# More arguments for `framework grade`, one on each line.
mapfile -t options < "$kit/options"
# Some platforms drop modes when they unpack.
[ -x "$kit/framework" ] || chmod u+x "$kit/framework"
"$kit/framework" grade "$2" --student submission --assignment "$kit/assignment" \
  --hidden-tests "$kit/hidden" --out "$out" --platform "$1" "${options[@]}" > "$out/result"
cat "$out/result" > "$3"
