# shellcheck shell=bash disable=SC2154,SC2034
# Linux on 64-bit ARM: built with Debian's cross compiler, and tested under QEMU.
needs_apt=true
libuv=$cache/libuv-arm64

# Unpacks the ARM package from this machine's own sources. apt keeps their lists in a scratch
# folder, so the machine itself gains no second architecture.
need_libuv() {
  local folder status=0
  [[ ! -d $libuv ]] || return 0
  folder=$(mktemp -d) && mkdir -p "$folder/lists/partial" "$cache" || return
  local apt=(apt-get -qq -o "Dir::State::Lists=$folder/lists" -o "Dir::Cache=$folder"
    -o Dir::State::status=/dev/null -o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)")
  "${apt[@]}" update </dev/null >&2 || true
  (cd "$folder" && "${apt[@]}" download libuv1-dev </dev/null >&2 &&
    dpkg-deb --extract ./*.deb unpacked && mv unpacked "$libuv") || status=1
  rm -rf "$folder"
  ((status == 0)) || die "apt's sources have no libuv1-dev for arm64: unpack one as $libuv"
}

package_target() {
  need build arm64
  need_libuv || return
  CMAKE_PREFIX_PATH=$libuv/usr cross_build inkling && write_export_kit "build/$target" &&
    package_archive "build/$target" TGZ "inkling-$version-$target" &&
    package_native_extension "build/$target"
}

test_target() {
  local status=0
  need qemu
  export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
  step "$target: the packages do their job" check_packages .tar.gz inkling qemu-aarch64 || status=1
  test_cross_build qemu-aarch64 || status=1
  test_program qemu-aarch64 "$root/build/$target/bin/inkling" || status=1
  return "$status"
}
