#!/bin/sh
# Installs real VS Code (code-server) and the Node that it needs into the folder given.
set -eu

support=$(cd "$(dirname "$0")/support" && pwd)
mkdir -p "$1"
cd "$1"
micromamba create --quiet --yes --override-channels --channel conda-forge \
    --prefix "$(pwd)/node" nodejs=24

# Nothing that the tests use has to be compiled, so no install script runs.
install() { npm install --ignore-scripts --no-audit --no-fund --loglevel=error "$@"; }
echo '{"private": true}' >package.json
install --save-exact code-server@4.139.1
(cd node_modules/code-server/lib/vscode && install --omit=dev)
(cd node_modules/code-server/lib/vscode/extensions && install --omit=dev)
cp "$support/spdlog.cjs" node_modules/code-server/lib/vscode/node_modules/@vscode/spdlog/index.js
