#!/usr/bin/env bash
# install_test.sh CMAKE BUILD_FOLDER
set -euo pipefail

folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
"$1" --install "$2" --prefix "$folder/usr" >/dev/null
test -s "$folder/usr/share/doc/syncscape/docs/tutorial.md"

cd "$folder"
usr/bin/syncscape new >s.toml
usr/bin/syncscape run s.toml --plot s.png >summary.txt
grep -q 'verdict  *agrees' summary.txt
test "$(head -c 4 s.png | tail -c 3)" = PNG
