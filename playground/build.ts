// Usage: tsx playground/build.ts WASM_PACKAGE FOLDER
// Writes the playground's static files into the folder, with the engine of that npm package.
import * as fs from "node:fs";
import * as path from "node:path";
import { buildSync } from "esbuild";

import { readExamples } from "./examples";

const ROOT = path.dirname(__dirname);

/** Returns the folders of the npm packages that went in. */
function bundle(folder: string): string[] {
  const { metafile } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: [
      { in: "playground/src/main.ts", out: "playground" },
      { in: "playground/src/styles/index.css", out: "playground" },
    ],
    outdir: folder,
    bundle: true,
    minify: true,
    metafile: true,
    target: ["chrome123", "firefox125", "safari17.5"],
    logLevel: "warning",
  });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  const packages = inputs.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  return [...new Set(packages)].sort().map((name) => path.join(ROOT, name));
}

function notices(packages: string[], wasmPackage: string): string {
  const ofPackages = packages.map((folder) => {
    const name = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!name) throw new Error(`${folder} has no licence file`);
    return [folder.replace(/.*node_modules./, ""), path.join(folder, name)];
  });
  const compiledIn = path.join(wasmPackage, "notices");
  const ofEngine = fs
    .readdirSync(compiledIn)
    .map((name) => [name.replace(/^copyright\./, ""), path.join(compiledIn, name)]);
  return [["Inkling", path.join(ROOT, "LICENSE")], ...ofPackages, ...ofEngine]
    .map(([name = "", file = ""]) => `==== ${name} ====\n\n${read(file).trim()}\n`)
    .join("\n");
}

function read(file: string): string {
  return fs.readFileSync(file, "utf8");
}

const [wasmPackage, folder] = process.argv.slice(2).map((given) => path.resolve(given));
if (!wasmPackage || !folder) throw new Error("Usage: tsx playground/build.ts WASM_PACKAGE FOLDER");
fs.cpSync(path.join(__dirname, "static"), folder, { recursive: true });
for (const name of ["inkling.wasm", "worker.js"]) {
  fs.copyFileSync(path.join(wasmPackage, "lib", name), path.join(folder, name));
}
fs.writeFileSync(path.join(folder, "examples.json"), JSON.stringify(readExamples(ROOT)));
fs.writeFileSync(path.join(folder, "notices.txt"), notices(bundle(folder), wasmPackage));
