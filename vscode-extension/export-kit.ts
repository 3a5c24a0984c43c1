// Usage: tsx vscode-extension/export-kit.ts FOLDER
// Writes what `inkling export vscode` makes an extension of: the client, its notices, and a manifest
// with holes. That is exported.json, and the parts of package.json that any language needs.
import * as fs from "node:fs";
import * as path from "node:path";
import { buildSync } from "esbuild";

import exported from "./exported.json";
import own from "./package.json";
import universal from "./universal.json";

function manifest(): object {
  const { configuration, configurationDefaults, colors, semanticTokenScopes } = own.contributes;
  const defaults = Object.entries(configurationDefaults).map(
    ([key, value]) => [key.startsWith("[") ? "[{{language}}]" : key, value] as const,
  );
  return {
    ...exported,
    engines: own.engines,
    capabilities: { ...exported.capabilities, ...universal.capabilities },
    contributes: {
      ...exported.contributes,
      configuration: {
        properties: {
          "{{id}}.hints": configuration.properties["inkling.hints"],
          "{{id}}.importRoots": configuration.properties["inkling.importRoots"],
        },
      },
      configurationDefaults: Object.fromEntries(defaults),
      semanticTokenModifiers: own.contributes.semanticTokenModifiers,
      semanticTokenScopes: [{ ...semanticTokenScopes[0], language: "{{language}}" }],
      colors: colors.map((one) => ({ ...one, id: one.id.replace(/^inkling/, "{{colour}}") })),
    },
  };
}

/** Returns the folders of the npm packages that went in. */
function bundle(entry: string, platform: "node" | "browser", outfile: string): string[] {
  const { metafile } = buildSync({
    absWorkingDir: __dirname,
    entryPoints: [entry],
    outfile,
    platform,
    format: "cjs",
    target: "es2022",
    external: ["vscode"],
    bundle: true,
    minify: true,
    metafile: true,
    logLevel: "warning",
  });
  return Object.keys(metafile.inputs)
    .flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [])
    .map((name) => path.join(__dirname, name));
}

function notice(name: string, folder: string): string {
  const file = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!file) throw new Error(`${folder} has no licence file`);
  return `==== ${name} ====\n\n${fs.readFileSync(path.join(folder, file), "utf8").trim()}\n`;
}

if (!process.argv[2]) throw new Error("Usage: tsx vscode-extension/export-kit.ts FOLDER");
const folder = path.resolve(process.argv[2]);
const packages = new Set([
  ...bundle("src/desktop/main.ts", "node", path.join(folder, "extension.js")),
  ...bundle("src/web/main.ts", "browser", path.join(folder, "web.js")),
]);
const notices = [
  notice("Inkling", path.dirname(__dirname)),
  ...[...packages].sort().map((from) => notice(from.replace(/.*node_modules./, ""), from)),
];
fs.writeFileSync(path.join(folder, "notices.txt"), notices.join("\n"));
fs.writeFileSync(path.join(folder, "manifest.json"), JSON.stringify(manifest(), null, 2));
