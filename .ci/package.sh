#!/usr/bin/env bash
# Tries the package as users get it: packed, and from a git URL, in projects outside the checkout.
# Run `npm ci` first. The git URL gives the last commit, without uncommitted changes.
#
#   .ci/package.sh [packed] [git]     by default both
set -euo pipefail
cd "$(dirname "$0")/.."

root=$PWD
tools=$root/test/package/node_modules
node20=$tools/node-20/bin/node
node24=$tools/node/bin/node
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

export npm_config_audit=false npm_config_fund=false npm_config_update_notifier=false
export DENO_NO_UPDATE_CHECK=1 DENO_DIR=$work/deno DO_NOT_TRACK=1

say() { printf '\n-- %s\n' "$*"; }

# Makes the project $1, enters it and installs attrium from $2.
install_in() {
  cp -r "$root/test/package/consumer" "$work/$1"
  cd "$work/$1"
  npm install "$2"

  say "$1: validation alone needs no driver and no Kysely"
  local peers peer
  peers=$(node -p "Object.keys(require('attrium/package.json').peerDependencies).join(' ')")
  for peer in $peers; do
    if [[ -e node_modules/$peer ]]; then
      echo "Installing attrium pulled in $peer" >&2
      exit 1
    fi
  done

  say "$1: a .ts file under Node's type stripping"
  "$node24" validate.ts
}

# Prints name@version for a package as the checkout has it installed.
as_locked() { echo "$1@$(node -p "require('$root/node_modules/$1/package.json').version")"; }

try_packed() {
  npm pack --pack-destination "$work" --loglevel warn
  local tarball=("$work"/attrium-*.tgz) compiler runtime program

  say 'publint and are-the-types-wrong'
  "$tools/.bin/publint" run --strict "${tarball[0]}"
  "$tools/.bin/attw" --no-definitely-typed --format ascii "${tarball[0]}"

  install_in packed "${tarball[0]}"
  npm install "$(as_locked kysely)" "$(as_locked @types/node)"

  for compiler in typescript typescript-5; do
    say "types and declarations: TypeScript $("$node24" "$tools/$compiler/bin/tsc" --version)"
    "$node24" "$tools/$compiler/bin/tsc" --project .
  done

  for runtime in "$node20" "$node24"; do
    say "import and require: Node $("$runtime" --version)"
    for program in validate.js store.js require.cjs; do "$runtime" "out/$program"; done
  done

  say "Bun $("$tools/.bin/bun" --version)"
  for program in validate.ts store.ts out/require.cjs; do
    "$tools/.bin/bun" run --no-install "./$program"
  done

  say "$("$tools/.bin/deno" --version | sed -n 1p)"
  for program in validate.ts store.ts; do "$tools/.bin/deno" run --no-prompt "$program"; done
  "$tools/.bin/deno" run --no-prompt --allow-read out/require.cjs
}

# To build a git dependency, npm installs its dev dependencies, and compiling better-sqlite3 takes
# minutes. Its installer first looks for a prebuilt binary: offer the one that the checkout has.
offer_sqlite_binary() {
  local name
  name=$(as_locked better-sqlite3)
  name=${name/@/-v}-$(node -p '["node-v" + process.versions.modules, os.platform(), os.arch()].join("-")')
  tar -czf "$work/$name.tar.gz" -C "$root/node_modules/better-sqlite3" build/Release/better_sqlite3.node
  export npm_config_better_sqlite3_local_prebuilds=$work
}

try_git() {
  offer_sqlite_binary
  install_in git "git+file://$root#$(git rev-parse HEAD)"
  npm install "$(as_locked kysely)" "$(as_locked @types/node)"

  say 'git: types, import and require'
  "$node24" "$tools/typescript-5/bin/tsc" --project .
  for program in validate.js store.js require.cjs; do "$node20" "out/$program"; done
}

npm ci --prefix test/package
(($#)) || set -- packed git
for source in "$@"; do ("try_$source"); done
say 'The package works'
