# shellcheck shell=bash disable=SC2154
# Builds the WebAssembly package: the engine, and its hosts for Node and for a Web Worker.

# INKLING_WASM_PACKAGE names a package that is built already, such as an unpacked npm tarball.
wasm_package=${INKLING_WASM_PACKAGE:-$root/build/wasm/package}

# Prints Emscripten's own folder. It is conda-forge's, unless EMSDK names an activated SDK.
find_emscripten() {
  local prefix version=4.0.9
  if [[ -n ${EMSDK:-} ]]; then
    echo "$EMSDK/upstream/emscripten"
  else
    prefix=$(from_conda emscripten $version "activate the Emscripten SDK, which sets EMSDK") || return
    echo "$prefix/lib/emscripten-$version"
  fi
}

build_wasm_engine() (
  need build
  emscripten=$(find_emscripten) || exit
  # Its scripts need the Python that came with it.
  [[ -n ${EMSDK:-} ]] || export EMSDK_PYTHON=${emscripten%/lib/*}/bin/python3
  [[ -e $root/build/wasm/build.ninja ]] ||
    configure wasm --toolchain "$emscripten/cmake/Modules/Platform/Emscripten.cmake" || exit
  build wasm inkling
)

# Instances of one template then lie side by side, where gzip finds what they share.
shrink_wasm_engine() {
  local emscripten tools
  emscripten=$(find_emscripten) || return
  if [[ -n ${EMSDK:-} ]]; then tools=$EMSDK/upstream/bin; else tools=${emscripten%/lib/*}/bin; fi
  "$tools/wasm-opt" --duplicate-function-elimination --reorder-locals --reorder-functions-by-name \
    "$root/build/wasm/bin/inkling.wasm" -o "$wasm_package/lib/inkling.wasm" >&2
}

# bundle_wasm_host SOURCE OUTPUT ESBUILD_ARGUMENT...
bundle_wasm_host() {
  "$root/node_modules/.bin/esbuild" "$root/wasm/src/$1" "--outfile=$wasm_package/$2" "${@:3}" \
    --bundle --target=es2022 --log-level=warning >&2
}

# The notices of the libraries that are compiled in.
copy_wasm_notices() {
  local name emscripten folder=$wasm_package/notices
  emscripten=$(find_emscripten) || return
  cp "$emscripten/LICENSE" "$folder/copyright.emscripten" &&
    cp "$emscripten/system/lib/libc/musl/COPYRIGHT" "$folder/copyright.musl" &&
    cp "$emscripten/system/lib/libcxx/LICENSE.TXT" "$folder/copyright.libcxx" || return
  for name in libcli11 libicu nlohmann-json3; do
    [[ ! -e /usr/share/doc/$name-dev/copyright ]] ||
      cp "/usr/share/doc/$name-dev/copyright" "$folder/copyright.$name" || return
  done
}

# Leaves the npm package's files in $wasm_package.
build_wasm() {
  [[ -z ${INKLING_WASM_PACKAGE:-} ]] || return 0
  need_node_modules
  build_wasm_engine && rm -rf "$wasm_package" && mkdir -p "$wasm_package"/{lib,notices} &&
    shrink_wasm_engine && cp "$root"/wasm/{package.json,README.md} "$root/LICENSE" "$wasm_package" &&
    bundle_wasm_host worker.ts lib/worker.js &&
    bundle_wasm_host node/main.ts bin/inkling.js --platform=node '--banner:js=#!/usr/bin/env node' &&
    chmod +x "$wasm_package/bin/inkling.js" && copy_wasm_notices
}
