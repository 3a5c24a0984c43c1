# shellcheck shell=bash disable=SC2154
# The npm package: the program under Node, and the server for a Web Worker.
source "$root/scripts/lib/wasm.sh"

package_target() {
  build_wasm && add_export_parts "$wasm_package" &&
    npm pack --silent --pack-destination "$root/dist" "$wasm_package" >&2
}

test_target() {
  local status=0
  step "wasm: the package does its job" check_package \
    "dist/inkling-wasm-$version.tgz" package/bin/inkling.js node || status=1
  test_program node "$wasm_package/bin/inkling.js" || status=1
  step "wasm: the worker, npm, and the same output as the native program" env \
    INKLING_PROGRAM="$host_build/bin/inkling" \
    node_modules/.bin/tsx --test --test-reporter=spec tests/wasm/*.test.ts || status=1
  return "$status"
}
