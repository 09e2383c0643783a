#!/usr/bin/env bash
# Runs a command with ATTRIUM_TEST_POSTGRES set to the URL of a throw-away PostgreSQL cluster.
#   .ci/postgres.sh npm test
set -euo pipefail

if [ $# -eq 0 ]; then
  echo "usage: $0 COMMAND [ARGUMENT...]" >&2
  exit 2
fi

binaries() {
  local initdb
  initdb=$(find /usr/lib/postgresql -name initdb 2>/dev/null | sort -V | tail -n 1)
  initdb=${initdb:-$(command -v initdb)}
  [ -n "$initdb" ] && dirname "$initdb"
}

if ! bin=$(binaries); then
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  [ "$(id -u)" -eq 0 ] || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq postgresql
  bin=$(binaries)
fi

home=$(mktemp -d /tmp/attrium-postgres.XXXXXX)

# PostgreSQL refuses to run as root.
server() {
  if [ "$(id -u)" -eq 0 ]; then
    (cd "$home" && runuser -u postgres -- "$bin/$1" "${@:2}")
  else
    "$bin/$1" "${@:2}"
  fi
}

stop() {
  server pg_ctl stop --pgdata "$home/data" --mode immediate --silent 2>/dev/null || true
  rm -rf "$home"
}
trap stop EXIT

password=$(node -p 'crypto.randomUUID()')
port=$(node -e "const probe = net.createServer().listen(0, '127.0.0.1', () => {
  console.log(String(probe.address().port));
  probe.close();
})")
echo "$password" >"$home/password"
[ "$(id -u)" -ne 0 ] || chown -R postgres "$home"

server initdb --pgdata "$home/data" --username attrium --pwfile "$home/password" \
  --auth scram-sha-256 --encoding UTF8 --locale C --no-sync >/dev/null
if ! server pg_ctl start --pgdata "$home/data" --log "$home/log" --wait --silent \
  --options "-h 127.0.0.1 -p $port -k $home -c fsync=off"; then
  cat "$home/log" >&2
  exit 1
fi

ATTRIUM_TEST_POSTGRES="postgres://attrium:$password@127.0.0.1:$port/postgres" "$@"
