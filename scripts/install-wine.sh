#!/usr/bin/env bash
# Installs Wine, for the Windows build of Node that `npm run test:packaging` runs. That takes Debian, and root or sudo.
set -euo pipefail
if command -v wine >/dev/null; then exit; fi
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends wine wine64 >/dev/null
