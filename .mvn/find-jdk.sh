# Sourced by ./asyncbench and ./mvnw: points JAVA_HOME at a JDK 25, whatever `java` is on the PATH.

is_jdk_25() {
  [ -x "$1/bin/javac" ] && grep -qs '^JAVA_VERSION="25[."]' "$1/release"
}

find_jdk_25() {
  if [ -n "${ASYNCBENCH_JAVA_HOME-}" ]; then
    is_jdk_25 "$ASYNCBENCH_JAVA_HOME" && printf '%s\n' "$ASYNCBENCH_JAVA_HOME"
    return
  fi
  on_path=$(readlink -f "$(command -v javac)" 2>/dev/null) || on_path=
  for candidate in "${JAVA_HOME-}" "${on_path%/bin/javac}" /usr/lib/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    /Library/Java/JavaVirtualMachines/*/Contents/Home /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
    "${HOME-}"/Library/Java/JavaVirtualMachines/*/Contents/Home "${HOME-}"/.sdkman/candidates/java/* \
    "${HOME-}"/.jdks/* "${HOME-}"/.asdf/installs/java/* "${HOME-}"/.local/share/mise/installs/java/*; do
    if is_jdk_25 "$candidate"; then
      printf '%s\n' "$candidate"
      return
    fi
  done
  return 1
}

if ! JAVA_HOME=$(find_jdk_25); then
  cat >&2 <<EOF
asyncbench needs a JDK 25, and found none${ASYNCBENCH_JAVA_HOME:+ at ASYNCBENCH_JAVA_HOME=$ASYNCBENCH_JAVA_HOME}. Install one:
  Debian, Ubuntu   sudo apt install openjdk-25-jdk-headless
  Fedora           sudo dnf install java-25-openjdk-devel
  macOS            brew install --cask temurin@25
  anywhere         https://adoptium.net/temurin/releases/?version=25
If it is in an unusual place, set ASYNCBENCH_JAVA_HOME to its folder.
EOF
  exit 4
fi
export JAVA_HOME
