# shellcheck shell=bash disable=SC2154
# The VS Code extension for every system, and for browsers. Its server is the WebAssembly one.
source "$root/scripts/lib/wasm.sh"

# The manifest is package.json with universal.json laid over it.
write_universal_manifest() {
  node -e '
    const own = require("./vscode-extension/package.json");
    const more = require("./vscode-extension/universal.json");
    const capabilities = { ...own.capabilities, ...more.capabilities };
    const files = [...own.files, "out/web.js"];
    console.log(JSON.stringify({ ...own, ...more, capabilities, files }, null, 2));
  ' >"$1"
}

package_target() {
  local stage=build/universal
  need_node_modules
  build_wasm && npm run --silent --workspace vscode-extension build >&2 &&
    npm run --silent --workspace vscode-extension build:web >&2 || return
  rm -rf $stage && mkdir -p build && cp -R vscode-extension $stage && cp LICENSE $stage &&
    rm -rf $stage/server && mkdir $stage/server &&
    cp -R "$wasm_package"/{bin,lib,notices} $stage/server && add_export_parts $stage/server &&
    copy_npm_notices $stage/server/notices && write_universal_manifest $stage/package.json &&
    (cd $stage && "$root/node_modules/.bin/vsce" package --no-dependencies \
      --allow-missing-repository --out "$root/dist/inkling-universal-$version.vsix" >&2)
}

# run_editor_tests EXTENSION_HOST NAME...: those files of tests/editors.
run_editor_tests() {
  local name files=()
  for name in "${@:2}"; do files+=("tests/editors/$name.test.ts"); done
  INKLING_TEST_TARGET=universal INKLING_EXTENSION_HOST=$1 INKLING_PROGRAM=$wasm_package/bin/inkling.js \
    node_modules/.bin/tsx --test --test-concurrency=1 --test-reporter=spec "${files[@]}"
}

# run_export_tests EXTENSION_HOST FILE...
run_export_tests() {
  INKLING_TEST_TARGET=universal INKLING_EXTENSION_HOST=$1 \
    INKLING_PROGRAM=$root/build/universal/server/bin/inkling.js \
    node_modules/.bin/tsx --test --test-concurrency=1 --test-reporter=spec "${@:2}"
}

test_target() {
  local file names=() status=0
  step "universal: the package does its job" check_package \
    "dist/inkling-universal-$version.vsix" extension/server/bin/inkling.js node || status=1
  need browser
  need_editor INKLING_CODE_SERVER code-server 4.114
  for file in tests/editors/*.test.ts; do
    [[ $file == */neovim* ]] || names+=("$(basename "$file" .test.ts)")
  done
  step "universal: VS Code" run_editor_tests node "${names[@]}" || status=1
  step "universal: VS Code, as a web extension" run_editor_tests web vscode across-files || status=1
  step "universal: its exports" run_export_tests node tests/export/*.test.ts || status=1
  step "universal: an export, as a web extension" \
    run_export_tests web tests/export/vscode.test.ts || status=1
  return "$status"
}
