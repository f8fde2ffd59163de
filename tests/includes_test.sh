#!/usr/bin/env bash
# The check of includes passes a tree that obeys the direction, and names each include that does not.
set -euo pipefail
check=$(realpath "$(dirname "$0")/../scripts/check-includes")
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT
mkdir -p "$tree"/{models,sim/field,sim/runs,app/study}

echo '#include "sim/field/vector_field.hpp"' >"$tree/sim/runs/batch.cpp"
"$check" "$tree"

while read -r file header; do
  echo "#include $header" >"$tree/$file"
  if "$check" "$tree" >"$tree/said"; then exit 1; fi
  grep -F "$file:1" "$tree/said"
  rm "$tree/$file"
done <<'END'
sim/field/wrong.hpp "sim/runs/batch.hpp"
sim/runs/wrong.cpp "networks/spectrum.hpp"
models/wrong.cpp "networks/network.hpp"
app/study/wrong.cpp "app/cli/signals.hpp"
app/study/wrong.cpp <csignal>
END
