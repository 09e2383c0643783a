#!/usr/bin/env bash
# Tests attrium with the real packages that it must fit, and examples/form in Chromium.
# Run `npm ci` first. Set CHROMIUM to use a browser that is not on PATH.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ -z ${CHROMIUM:-} ]] && ! command -v chromium >/dev/null; then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core
fi

npm ci --prefix test/ecosystem
npx tsc --project examples/form
npm test --prefix test/ecosystem -- "$@"
