#!/usr/bin/env bash
# Runs the tests of live rows over node:sqlite on Node 24, which it installs in a folder of its own.
set -euo pipefail
cd "$(dirname "$0")/.."

home=$(mktemp -d)
trap 'rm -rf "$home"' EXIT
echo '{ "private": true, "allowScripts": { "node": true } }' >"$home/package.json"
(cd "$home" && npm install --no-audit --no-fund --loglevel error node@24)

node24="$home/node_modules/node/bin/node"
"$node24" --version
# The better-sqlite3 of the root install is built for another version of Node.
ATTRIUM_TEST_SQLITE=node:sqlite "$node24" node_modules/vitest/vitest.mjs run src/sql/live/live-rows.test.ts "$@"
