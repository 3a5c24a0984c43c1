# shellcheck shell=bash disable=SC2154
# A target is a system that Inkling is packaged for, under VS Code's name for it. This machine's own
# needs no file. Any other has scripts/targets/NAME.sh, which is read with `target` set, and defines:
#   package_target  installs its tools, builds, and writes its packages to dist/
#   test_target     checks those packages and runs the tests, each as a `step`
#   needs_apt=true  if its tools come only from Debian
# Both run in the top folder, and must check each status themselves.
source "$root/scripts/lib/export-kit.sh"

version=$(sed -n 's/^project(inkling VERSION \([0-9.]*\).*/\1/p' "$root/CMakeLists.txt")

host_target() {
  local processor
  processor=$(uname -m)
  case $processor in
    x86_64) processor=x64 ;;
    aarch64) processor=arm64 ;;
  esac
  echo "$(uname -s | tr '[:upper:]' '[:lower:]')-$processor"
}

can_build_for() {
  [[ $1 == "$(host_target)" ]] || {
    [[ -f $root/scripts/targets/$1.sh ]] &&
      (load_target "$1" && { ! $needs_apt || has_command apt-get; })
  }
}

buildable_targets() {
  local file name names
  names=$(host_target)
  for file in "$root"/scripts/targets/*.sh; do
    name=$(basename "$file" .sh)
    [[ $name == "$(host_target)" ]] || ! can_build_for "$name" || names+=" $name"
  done
  echo "$names"
}

check_target() {
  can_build_for "$1" || die "this machine cannot build for $1, only for: $(buildable_targets)"
}

load_target() {
  target=$1 needs_apt=false
  # shellcheck source=/dev/null
  [[ $target == "$(host_target)" ]] || source "$root/scripts/targets/$target.sh"
}

# These two are for this machine's own target. Another target's file replaces them.
package_target() {
  build_product && write_export_kit build/release && package_host "inkling-$version-$target"
}

test_target() {
  step "$target: the packages do their job" check_packages .tar.gz inkling
}

# package_host ARCHIVE_NAME
package_host() {
  if [[ $target == linux-* ]] && has_command dpkg; then
    need packages
    package_archive build/release DEB "" || return
  fi
  package_archive build/release TGZ "$1" && package_native_extension build/release
}

# package_archive BUILD_FOLDER CPACK_GENERATOR NAME: an empty name leaves the choice to CMake.
package_archive() {
  cpack --config "$1/CPackConfig.cmake" -G "$2" -B dist ${3:+-D "CPACK_PACKAGE_FILE_NAME=$3"} >&2 &&
    rm -r dist/_CPack_Packages
}

# package_native_extension BUILD_FOLDER
package_native_extension() {
  rm -rf vscode-extension/server
  cmake --install "$1" --component server --strip --prefix "$root/vscode-extension/server" >&2 &&
    package_extension --target "$target"
}

# copy_npm_notices FOLDER: those of the npm packages that the extension bundles.
copy_npm_notices() {
  local package
  mkdir -p "$1"
  # The first two listed are the project's own.
  npm ls --omit=dev --all --parseable --workspace vscode-extension | tail -n +3 |
    while IFS= read -r package; do
      cat "$package"/L[Ii][Cc]* >"$1/copyright.${package##*/}" || exit
    done
}

# package_extension VSCE_ARGUMENT...: with the server that is in vscode-extension/server.
package_extension() {
  need_node_modules
  copy_npm_notices vscode-extension/server/share/doc/inkling &&
    npm run --silent --workspace vscode-extension package -- --out "$root/dist" "$@" >&2
}

# check_package FILE PROGRAM [LAUNCHER...]: unpacks an archive of any kind outside the checkout, and
# gives the program at that path in it its main job.
check_package() {
  local file=$1 program=$2 folder status=0
  shift 2
  folder=$(mktemp -d "${TMPDIR:-/tmp}/inkling é-XXXXXX") || return
  (cd "$folder" && cmake -E tar xf "$root/$file") &&
    tests/systems/main-job "$@" "$folder/$program" || status=1
  rm -rf "$folder"
  return "$status"
}

# check_packages ARCHIVE_ENDING PROGRAM_NAME [LAUNCHER...]: both packages of a native target.
check_packages() {
  local archive=inkling-$version-$target ending=$1 program=$2
  shift 2
  check_package "dist/$archive$ending" "$archive/bin/$program" "$@" &&
    check_package "dist/inkling-$target-$version.vsix" "extension/server/bin/$program" "$@"
}

# cross_build NINJA_TARGET...: with the preset that has the target's name.
cross_build() {
  [[ -e build/$target/build.ninja ]] || configure "$target" -DBUILD_TESTING=OFF || return
  build "$target" "$@"
}

# test_cross_build EMULATOR: builds the tests for the target, and runs them in the emulator.
test_cross_build() {
  need tests
  configure "$target" -DBUILD_TESTING=ON "-DCMAKE_CROSSCOMPILING_EMULATOR=$1" &&
    step "$target: build its tests" build "$target" &&
    step "$target: its tests" ctest --test-dir "build/$target" --parallel "$jobs" \
      --output-on-failure --no-tests=error --timeout 1800
}

# The tests that start the program are built for this machine, whatever the program is for.
host_build=${INKLING_HOST_BUILD:-$root/build/release}

build_host_tests() {
  [[ -z ${INKLING_HOST_BUILD:-} ]] || return 0
  need build tests
  configure release -DBUILD_TESTING=ON && build release cli_tests docs_tests server_tests
}

# run_host_tests NAME PATTERNS: for test_program, whose variables it reads.
run_host_tests() {
  INKLING_PROGRAM=$program "$host_build/tests/$1" --gtest_brief=1 "--gtest_filter=$2-$skipped"
}

# test_program COMMAND...: runs those tests against the `inkling` that the command starts. The ones
# that scripts/targets/NAME.skip lists, a GoogleTest pattern on each line, are left out.
test_program() {
  local program=$root/build/$target-program skipped="" status=0 list=scripts/targets/$target.skip
  step "$target: build the tests that start it" build_host_tests || return
  mkdir -p build
  printf '#!/usr/bin/env bash\nexec %s"$@"\n' "$(printf '%q ' "$@")" >"$program"
  chmod +x "$program"
  [[ ! -f $list ]] || skipped=$(sed '/^#/d' "$list" | tr -s '\n' :)
  step "$target: command line" run_host_tests cli_tests '*' || status=1
  step "$target: the manual's examples" run_host_tests docs_tests 'Manual/Examples.*' || status=1
  step "$target: protocol" run_host_tests server_tests 'Lifecycle.*:GrammarsOnDisk.*' || status=1
  step "$target: grammars of earlier releases" tests/compatibility/run "$program" || status=1
  return "$status"
}
