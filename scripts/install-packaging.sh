#!/usr/bin/env bash
# Installs what `npm run test:packaging` needs: Wine for the Windows build of Node, and openpyxl to read our workbooks.
# That takes Debian, and root or sudo.
set -euo pipefail
missing=()
command -v wine >/dev/null || missing+=(wine wine64)
/usr/bin/python3 -c 'import openpyxl' 2>/dev/null || missing+=(python3-openpyxl)
[ ${#missing[@]} -gt 0 ] || exit 0
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
