# shellcheck shell=bash disable=SC2154
# The playground: static files for any web server.
source "$root/scripts/lib/playground.sh"

archive=inkling-$version-playground

package_target() {
  build_playground "$root/build/$archive" &&
    (cd build && cmake -E tar czf "$root/dist/$archive.tar.gz" "$archive")
}

test_unpacked_playground() {
  local folder status=0
  need browser
  folder=$(mktemp -d "${TMPDIR:-/tmp}/inkling é-XXXXXX") || return
  (cd "$folder" && cmake -E tar xf "$root/dist/$archive.tar.gz") &&
    INKLING_PLAYGROUND=$folder/$archive npm run --silent test:playground || status=1
  rm -rf "$folder"
  return "$status"
}

test_target() {
  step "$target: in Chromium" test_unpacked_playground
}
