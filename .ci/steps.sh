# What .ci/run and .ci/slow share. A step is a function.
# shellcheck shell=bash disable=SC2034 # Those scripts use the variables.
set -euo pipefail
script=$(realpath "$0")
cd "$(dirname "$script")/.."
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
release=$PWD/artifacts/release
binary=$PWD/artifacts/native/genomeadjust

# usage: release [PIECE...]
release() {
  rm -rf "$release" artifacts/native
  configs/release "$release" "$@"
  mkdir artifacts/native
  tar --extract --file "$release"/genomeadjust-*[0-9]-linux-x64.tar.gz --directory artifacts/native
}

in_turn() {
  local step started
  for step; do
    echo "== $step"
    started=$SECONDS
    "$step"
    echo "== $step took $((SECONDS - started)) s"
  done
}

# Most steps use one core, or wait. Each list runs in turn, and its output is shown once it and those before have ended.
# usage: side_by_side "STEP..."...
side_by_side() {
  local logs list steps job jobs=() status=0
  logs=$(mktemp -d)
  for list; do
    read -ra steps <<<"$list"
    "$script" "${steps[@]}" >"$logs/${#jobs[@]}" 2>&1 &
    jobs+=($!)
  done
  for job in "${!jobs[@]}"; do
    wait "${jobs[job]}" || status=$?
    cat "$logs/$job"
  done
  rm -r "$logs"
  return $status
}
