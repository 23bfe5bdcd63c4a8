#!/bin/sh
# scripts/toolchain.sh FOLDER NODE [NPM]
# Installs this version of Node.js from conda-forge into FOLDER, and that of npm from the npm registry.
# Prints what to put on the PATH.
set -eu
if ! command -v micromamba >/dev/null; then
  echo "$0: micromamba is not on the PATH; install it to get Node.js $2 from conda-forge" >&2
  exit 1
fi
micromamba create -q -y -p "$1/conda" --override-channels -c conda-forge "nodejs=$2" >&2
# Only node is linked, since conda/bin has its own npm, openssl and more, which would hide the machine's.
mkdir -p "$1/bin"
ln -sf ../conda/bin/node "$1/bin/node"
if [ -n "${3:-}" ]; then
  npm install --prefix "$1" --no-audit --no-fund --ignore-scripts --loglevel error "npm@$3" >&2
  ln -sf ../node_modules/.bin/npm ../node_modules/.bin/npx "$1/bin"
fi
echo "$1/bin"
