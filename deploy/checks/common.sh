# shellcheck shell=bash
# What the checks of deploy/package's results share. Each starts in the checkout's root.

# shellcheck source=deploy/launch.sh
source deploy/launch.sh
dist=$PWD/deploy/target/dist

# Outside the checkout, with blanks in its path, and open to other users.
scratch=$(mktemp -d "${TMPDIR:-/tmp}/cortiloop check.XXXXXX")
chmod 755 "$scratch"
trap 'rm -rf "$scratch"' EXIT

# only PATTERN: the one file in $dist that fits.
only() {
  local found
  found=$(compgen -G "$dist/$1") || fail "There is no $1 in $dist; run deploy/package first."
  echo "$found"
}

# unprivileged COMMAND...: runs it as "nobody" if this is root.
unprivileged() {
  if [ "$(id -u)" -eq 0 ]; then
    setpriv --reuid=nobody --regid=nogroup --clear-groups env HOME=/nonexistent "$@"
  else
    "$@"
  fi
}

# check_demo LAUNCHER [JAVA_HOME]: the demo runs for 15 s, and its session verifies.
check_demo() {
  local run=(unprivileged env ${2:+"JAVA_HOME=$2"} timeout 120 "$1") work session
  work=$(mktemp -d "$scratch/work.XXXXXX")
  chmod 777 "$work"
  (
    cd "$work" || exit
    "${run[@]}" demo --duration 15 --port 0 --json >demo.json 2>demo.err || fail "The demo failed: $(cat demo.err)"
    if grep -E 'WARN|Exception' demo.err; then
      fail "The demo printed more than it should."
    fi
    jq -es 'length == 1 and (.[0] | .samples == 15000 and .lostSamples == 0 and .steps > 350)' demo.json >/dev/null ||
      fail "The demo's result is wrong: $(cat demo.json)"
    session=$(jq -r .session demo.json)
    [ "$(stat -c %u "$session")" -ne 0 ] || fail "The demo ran as root."
    "${run[@]}" verify "$session" --json | jq -e .identical >/dev/null || fail "The demo's session does not verify."
    echo "ok: $("${run[@]}" --version), as $(stat -c %U "$session"): $(jq -c '{samples, steps, missedDeadlines}' demo.json)"
  )
}
