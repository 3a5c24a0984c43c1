# shellcheck shell=bash disable=SC2154
source "$root/scripts/lib/wasm.sh"

# build_playground FOLDER: replaces the folder with the playground's static files.
build_playground() {
  need_node_modules
  build_wasm && rm -rf "$1" &&
    "$root/node_modules/.bin/tsx" "$root/playground/build.ts" "$wasm_package" "$1" >&2
}
