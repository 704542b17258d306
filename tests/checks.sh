# What the test scripts share. A test is a function, which runs in an empty folder and fails with its first command.
# shellcheck shell=bash disable=SC2034,SC2154 # It shares variables with those scripts.
set -euo pipefail

repository=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
conda=/opt/genomeadjust-conda
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

version() { sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' "$repository/Directory.Build.props"; }

# usage: unpack KIND [FILE...], in a script that has set $release
unpack() { tar --extract --file "$release/genomeadjust-$(version)-$1.tar.gz" "${@:2}"; }

fail() {
  echo "$*" >&2
  exit 1
}

same() { [[ $1 == "$2" ]] || fail "expected: $1"$'\n'"     got: $2"; }

says() { grep --quiet --fixed-strings -- "$2" "$1" || fail "no \"$2\" in: $(cat "$1")"; }

exits_with() {
  local status=0
  "${@:2}" || status=$?
  same "$1" "$status"
}

eventually() {
  for _ in {1..600}; do
    if "$@"; then return; fi
    sleep 0.1
  done
  fail "waited in vain for: $*"
}

free_port() { python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'; }

listens() { (: </dev/tcp/127.0.0.1/"$1") 2>/dev/null; }

run_tests() {
  local name passed=0 failed=0 started
  for name; do
    started=$SECONDS
    mkdir "$scratch/$name"
    # Within a condition bash would ignore set -e, so the test runs as a job.
    (cd "$scratch/$name" && "$name") >"$scratch/$name.log" 2>&1 &
    if wait $!; then
      echo "ok     $name ($((SECONDS - started)) s)"
      passed=$((passed + 1))
    else
      echo "FAILED $name"
      tail --lines=20 "$scratch/$name.log" "$scratch/$name/log" 2>/dev/null || true
      failed=$((failed + 1))
    fi
  done
  echo "$passed passed, $failed failed"
  ((failed == 0))
}
