# shellcheck shell=bash
# What the launchers of a checkout and of an installation share.

fail() {
  echo "$1" >&2
  exit 1
}

# Sets $java. Asking Java for its version would cost a second start, so this reads its release file where there is one.
find_java() {
  local remedy="install Java 17 or later, or set JAVA_HOME to it." real version
  java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || fail "Java was not found${JAVA_HOME:+ in $JAVA_HOME}; $remedy"
  real=$(readlink -f "$java" 2>/dev/null) || real=$java
  version=$(sed -n 's/^JAVA_VERSION="\(1\.\)\{0,1\}\([0-9][0-9]*\).*/\2/p' "${real%/bin/java}/release" 2>/dev/null) || true
  [ "${version:-17}" -ge 17 ] || fail "$java is Java $version, which is too old; $remedy"
}

# Java always announces the Vector API's module on standard error, and has no flag against it.
without_incubator_notice() {
  trap '' INT TERM
  local line
  for _ in 1 2 3; do
    IFS= read -r line || break
    [[ $line == "WARNING: Using incubator modules"* ]] && break
    printf '%s\n' "$line"
  done
  exec cat
}

# launch OPTIONS_FILE JARS_FOLDER PLUGINS_FOLDER ARGUMENTS...
launch() {
  local options=$1 jars=$2 plugins=${CORTILOOP_PLUGINS:-$3} extra_flags
  shift 3
  [[ $jars$plugins != *:* ]] || fail "Java cannot load jars from a path with a colon in it; move $jars or $plugins."
  read -r -a extra_flags <<<"${JAVA_OPTS:-}"
  exec "$java" "@$options" ${extra_flags[@]+"${extra_flags[@]}"} \
    -cp "$jars/*:$plugins/*" org.cortiloop.server.cli.Cortiloop "$@" 2> >(without_incubator_notice >&2)
}
