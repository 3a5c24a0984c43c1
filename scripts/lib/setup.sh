# shellcheck shell=bash
# What every script shares: installing whatever is missing, and building a preset. All of it writes
# to stderr and leaves standard input alone. Functions check each status themselves, because `set -e`
# is off inside a caller's condition. macOS has bash 3.2, where an empty array counts as unset.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cache=${INKLING_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/inkling}
jobs=${INKLING_JOBS:-$(getconf _NPROCESSORS_ONLN)}

die() {
  printf '%s: %s\n' "${0##*/}" "$*" >&2
  exit 2
}

# Prints the comment at the top of the running script.
usage() {
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
}

has_command() {
  command -v "$1" >/dev/null
}

has_header() {
  [[ -e /usr/include/$1 ]] ||
    printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" | g++ -E -x c++ - &>/dev/null
}

has_clang_runtime() {
  has_command clang++-19 && [[ -e $(clang++-19 -print-resource-dir)/include/sanitizer ]]
}

has_libcxx() {
  clang++-19 -stdlib=libc++ -E -x c++ - <<<'#include <version>' &>/dev/null
}

# Prints the Debian packages that a group needs and this machine lacks.
missing_from() {
  case $1 in
    build)
      has_command g++ || echo g++
      has_command cmake || echo cmake
      has_command ninja || echo ninja-build
      has_header nlohmann/json.hpp || echo nlohmann-json3-dev
      has_header asio.hpp || echo libasio-dev
      has_header uv.h || echo libuv1-dev
      has_header spdlog/spdlog.h || echo libspdlog-dev
      has_header fmt/core.h || echo libfmt-dev
      has_header CLI/CLI.hpp || echo libcli11-dev
      has_header unicode/uchar.h || echo libicu-dev
      ;;
    tests)
      has_header gtest/gtest.h || echo libgtest-dev
      has_header gmock/gmock.h || echo libgmock-dev
      has_command git || echo git
      has_command patch || echo patch
      ;;
    clang)
      has_command clang++-19 || echo clang-19
      has_command llvm-symbolizer-19 || echo llvm-19
      has_clang_runtime || echo libclang-rt-19-dev
      ;;
    libcxx)
      has_libcxx || echo libc++-19-dev
      ;;
    lint)
      has_command clang-format-19 || echo clang-format-19
      has_command clang-tidy-22 || echo clang-tidy-22
      has_command shellcheck || echo shellcheck
      has_command black || echo black
      has_command pyflakes3 || echo pyflakes3
      has_command mypy || echo mypy
      has_command git || echo git
      ;;
    node)
      has_command node || echo nodejs
      has_command npm || echo npm
      ;;
    packages)
      has_command dpkg-shlibdeps || echo dpkg-dev
      has_command file || echo file
      has_command git || echo git
      ;;
    browser)
      has_command "${INKLING_CHROMIUM:-chromium}" || echo chromium
      ;;
    mingw)
      has_command x86_64-w64-mingw32-g++-posix || echo g++-mingw-w64-x86-64-posix
      ;;
    wine)
      has_command wine || printf '%s\n' wine wine64
      ;;
    arm64)
      has_command aarch64-linux-gnu-g++ || echo g++-aarch64-linux-gnu
      ;;
    qemu)
      has_command qemu-aarch64 || echo qemu-user
      ;;
    *) die "unknown group of packages: $1" ;;
  esac
}

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600 "$@")
  ((EUID == 0)) || command=(sudo "${command[@]}")
  "${command[@]}" </dev/null >&2
}

need_on_macos() {
  local group formula prefix formulae="" missing=""
  for group; do
    case $group in
      build) formulae+=" cmake ninja icu4c nlohmann-json asio libuv spdlog fmt cli11" ;;
      # The tests' commands are written for GNU's tools.
      tests) formulae+=" googletest bash coreutils gnu-sed grep" ;;
      node) has_command npm || formulae+=" node" ;;
      packages) ;;
      *) die "the scripts install the tools for \"$group\" only on Debian" ;;
    esac
  done
  [[ -n $formulae ]] || return 0
  xcode-select --print-path &>/dev/null || die "install the compiler first: xcode-select --install"
  has_command brew || die "install Homebrew, then run this again"
  prefix=$(brew --prefix)
  for formula in $formulae; do
    [[ -d $prefix/opt/$formula ]] || missing+=" $formula"
    case $formula in
      coreutils | gnu-sed | grep) PATH=$prefix/opt/$formula/libexec/gnubin:$PATH ;;
      bash) PATH=$prefix/opt/bash/bin:$PATH ;;
      # Homebrew keeps ICU out of its prefix.
      icu4c) export CMAKE_PREFIX_PATH=${CMAKE_PREFIX_PATH:+$CMAKE_PREFIX_PATH:}$prefix/opt/icu4c:$prefix ;;
    esac
  done
  [[ -n $missing ]] || return 0
  echo "Installing$missing" >&2
  # shellcheck disable=SC2086
  brew install $missing </dev/null >&2 || die "could not install:$missing"
}

# need GROUP...: installs what those groups lack.
need() {
  local group missing
  if [[ $(uname -s) == Darwin ]]; then
    need_on_macos "$@"
    return
  fi
  read -ra missing <<<"$(for group; do missing_from "$group"; done | sort -u | tr '\n' ' ')"
  ((${#missing[@]} > 0)) || return 0
  has_command apt-get ||
    die "install these (named as in Debian), then run this again: ${missing[*]}"
  ((EUID == 0)) || has_command sudo ||
    die "as root, run: apt-get install ${missing[*]}"
  echo "Installing ${missing[*]}" >&2
  # One unreachable source fails the update, yet the packages may well come from another.
  apt_get update || true
  apt_get install -y --no-install-recommends "${missing[@]}" ||
    die "could not install: ${missing[*]}"
}

need_node_modules() {
  need node
  (($(node -p 'parseInt(process.versions.node)') >= 20)) ||
    die "Node.js 20 or later is needed, and this is $(node --version)"
  [[ $root/node_modules/.package-lock.json -nt $root/package-lock.json ]] ||
    (cd "$root" && npm ci --no-audit --no-fund </dev/null >&2) || die "npm ci failed"
}

# from_conda PACKAGE VERSION ADVICE: installs conda-forge's build into the cache, and prints its folder.
from_conda() {
  local prefix=$cache/$1-$2
  if [[ ! -d $prefix/bin ]]; then
    has_command micromamba || die "$1 $2 is needed: put micromamba on PATH, or $3"
    micromamba create --yes --quiet --root-prefix "$cache/micromamba" --prefix "$prefix" \
      --override-channels --channel conda-forge "$1=$2" </dev/null >&2 ||
      die "could not install $1 $2 from conda-forge"
  fi
  echo "$prefix"
}

# need_editor SETTING PROGRAM VERSION: exports SETTING as the program to run. Unless it is set
# already, that is conda-forge's build or, without micromamba, the one on PATH.
need_editor() {
  local setting=$1 program=$2 prefix
  [[ -z ${!setting:-} ]] || return 0
  if has_command micromamba || ! has_command "$program"; then
    prefix=$(from_conda "$program" "$3" "set $setting to the program") || exit
    program=$prefix/bin/$program
  fi
  export "$setting=$program"
}

# Exports ANTLR_JAR, which is conda-forge's unless it is set already, and finds a JDK for it.
need_antlr() {
  local prefix version=4.13.2
  if [[ -z ${ANTLR_JAR:-} ]]; then
    prefix=$(from_conda antlr $version "set ANTLR_JAR to its complete jar") || exit
    ANTLR_JAR=$prefix/lib/antlr4-$version-complete.jar
    PATH=$PATH:$prefix/bin
  fi
  has_command javac || die "put a JDK on PATH"
  export ANTLR_JAR
}

# configure PRESET [CMAKE_ARGUMENT...]
configure() {
  cmake -S "$root" --preset "$@" -DINKLING_WERROR="${INKLING_WERROR:-OFF}" \
    --no-warn-unused-cli --log-level=WARNING </dev/null >/dev/null
}

# build PRESET [TARGET...]
build() {
  local preset=$1
  shift
  ninja -C "$root/build/$preset" -j "$jobs" "$@" </dev/null >&2
}

# Brings build/release up to date as far as the product goes. Silent when nothing has changed.
build_product() {
  need build
  [[ -e $root/build/release/build.ninja ]] || configure release -DBUILD_TESTING=OFF || return
  # Ninja announces each look at the source folders, even one that finds nothing new.
  build release inkling 2>&1 |
    sed -E '/^ninja: (Entering directory|no work to do)|Re-checking globbed directories/d' >&2
}
