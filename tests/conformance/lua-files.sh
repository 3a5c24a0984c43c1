# shellcheck shell=bash
# shellcheck disable=SC2154 # scripts/lib/setup.sh sets `root`.

# Prints a folder of real Lua files: LUA_FILES, or Debian's nmap-common, which is fetched once.
lua_files() {
  local work=$root/build/conformance/lua
  if [[ -z ${LUA_FILES:-} && ! -d $work/nmap ]]; then
    mkdir -p "$work"
    (cd "$work" && apt-get download nmap-common >&2) || die "set LUA_FILES to a folder of Lua files"
    dpkg-deb --extract "$work"/nmap-common_*.deb "$work/nmap"
  fi
  echo "${LUA_FILES:-$work/nmap}"
}
