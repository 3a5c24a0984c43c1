# shellcheck shell=bash disable=SC2154
# What `inkling export` makes extensions and sites of. server/export/kit.h has its layout.
source "$root/scripts/lib/wasm.sh"

# add_export_parts FOLDER: all but the engine, which the folder has already.
add_export_parts() {
  local tsx=$root/node_modules/.bin/tsx
  need_node_modules
  rm -rf "$1"/{extension,playground} &&
    "$tsx" "$root/vscode-extension/export-kit.ts" "$1/extension" >&2 &&
    "$tsx" "$root/playground/build.ts" "$1" "$1/playground" >&2 &&
    rm "$1"/playground/{inkling.wasm,worker.js,examples.json}
}

# write_export_kit PREFIX: for the program PREFIX/bin/inkling. From a build folder, CMake installs it.
write_export_kit() {
  local kit=$1/share/inkling/export
  build_wasm && rm -rf "$kit" && mkdir -p "$kit" &&
    cp -R "$wasm_package"/{bin,lib,notices} "$kit" && add_export_parts "$kit"
}
