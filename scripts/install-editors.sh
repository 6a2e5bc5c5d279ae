#!/usr/bin/env bash
# Installs what `npm run test:editors` drives, where it is missing. That takes Debian, and root or sudo.
set -euo pipefail
cd "$(dirname "$0")/.."

missing=()
command -v nvim >/dev/null || missing+=(neovim)
command -v chromium >/dev/null || missing+=(chromium)
command -v pgrep >/dev/null || missing+=(procps)
command -v rg >/dev/null || missing+=(ripgrep)
if [ ${#missing[@]} -gt 0 ]; then
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

# code-server is VS Code's own workbench and extension host, and comes from npm. Its install script downloads binaries
# from elsewhere, so that is skipped, and the few native modules that it needs are compiled here.
version=4.100.3
home=${XDG_CACHE_HOME:-$HOME/.cache}/odsl/code-server-$version
[ -f "$home/.installed" ] && exit 0
rm -rf "$home"
mkdir -p "$home"
cd "$home"
# The settings of the npm that runs this script must not reach the ones that it starts.
unset "${!npm_package_@}" "${!npm_lifecycle_@}" npm_config_local_prefix npm_config_prefix
export JOBS=2
quietly() { "$@" >>"$home/install.log" 2>&1 || { tail -40 "$home/install.log" >&2; exit 1; }; }

tar xzf "$(npm pack --silent "code-server@$version")" --strip-components=1
for folder in . lib/vscode lib/vscode/extensions; do
  (cd "$folder" && quietly npm install --omit=dev --ignore-scripts --no-audit --no-fund)
done
(cd node_modules/argon2 && quietly npm run --ignore-scripts install -- --build-from-source)
cd lib/vscode
for module in @vscode/spdlog native-watchdog node-pty; do
  (cd "node_modules/$module" && quietly npm exec -c 'node-gyp rebuild')
done
ln -s node_modules node_modules.asar
mkdir -p node_modules/@vscode/ripgrep/bin
ln -s "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
touch "$home/.installed"
