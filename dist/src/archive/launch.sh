# Sourced by both asyncbench scripts, the clone's and the archive's.

# Keeps the user's value of a variable that is about to change. The runner gives it back to the
# user's own commands: see UserEnvironment.
save_variable() {
  eval "export ASYNCBENCH_SAVED_$1=\"\${$1-}\""
}

# Java decodes arguments and file names by the locale, and in the C locale loses all but ASCII.
# A locale that is not installed, of which `locale` complains, counts as C.
use_utf8_for_ascii() {
  case $(locale charmap 2>&1) in
  ANSI_X3.4-1968 | *ASCII* | *' '* | '')
    save_variable LC_ALL
    export LC_ALL=C.UTF-8
    ;;
  esac
}

# Takes the installation's folder, the harness's jar, and then the user's arguments.
start_runner() {
  runner_home=$1 runner_jar=$2
  shift 2

  runner_heap=${ASYNCBENCH_HEAP:-512m}
  case ${runner_heap%[mMgG]} in
  "$runner_heap" | '' | 0* | *[!0-9]*)
    echo "ASYNCBENCH_HEAP: '$runner_heap' is not a size. Write it like 1024m or 2g." >&2
    exit 2
    ;;
  esac

  # Options from these would clash with asyncbench's own, or change what is measured unrecorded.
  for jvm_variable in JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS; do
    save_variable $jvm_variable
    unset $jvm_variable
  done

  # The runner shares a CPU with the generator, so it gets the quick compiler and a small heap.
  # Commands that only read files disturb nothing, and on a large one the optimiser pays.
  case ${1-} in
  report | compare | init) runner_tier=4 ;;
  *) runner_tier=1 ;;
  esac
  exec "$JAVA_HOME/bin/java" "-Xmx$runner_heap" -XX:+UseSerialGC "-XX:TieredStopAtLevel=$runner_tier" \
    -Dasyncbench.home="$runner_home" -jar "$runner_jar" "$@"
}
