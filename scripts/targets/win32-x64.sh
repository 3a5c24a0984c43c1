# shellcheck shell=bash disable=SC2154,SC2034
# Windows on x86-64: built with MinGW, and tested under Wine.
needs_apt=true

package_target() {
  need build mingw
  cross_build inkling && write_export_kit "build/$target" &&
    package_archive "build/$target" ZIP "inkling-$version-$target" &&
    package_native_extension "build/$target"
}

# A Windows of its own, which stays up between programs so that each starts quickly.
start_wine() {
  export WINEPREFIX=$cache/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" LC_ALL=C.UTF-8
  unset DISPLAY WAYLAND_DISPLAY
  mkdir -p "$WINEPREFIX" || return
  # Its services would otherwise keep the streams of the first program open.
  wineserver --persistent=60 </dev/null &>/dev/null || true
  wine wineboot </dev/null &>/dev/null || return
  mkdir -p "$WINEPREFIX/dosdevices/unc/127.0.0.1" &&
    ln -sfn ../../../drive_c "$WINEPREFIX/dosdevices/unc/127.0.0.1/c\$"
}

# Wine makes a console of a terminal.
check_console() {
  local shown
  shown=$(env -u NO_COLOR TERM=xterm script -qc "stty cols 2000 rows 50
    wine build/$target/bin/inkling.exe highlight examples/hello.fun" /dev/null </dev/null)
  [[ $shown == *$'\e[35m'*let*λ* ]] || { printf 'The console showed: %q\n' "$shown" && false; }
}

test_target() {
  local status=0
  need wine
  step "$target: start Wine" start_wine || return
  step "$target: the packages do their job" check_packages .zip inkling.exe wine || status=1
  step "$target: console" check_console || status=1
  test_cross_build wine || status=1
  INKLING_DRIVE=z: test_program "$root/tests/systems/under-wine" \
    "$root/build/$target/bin/inkling.exe" || status=1
  return "$status"
}
