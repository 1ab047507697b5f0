/** Builds dist/, with the runtime as it has been built in ../runtime/dist. */

import { build } from "esbuild";
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { content } from "./content.js";

const RUNTIME = ["browser.js", "pyodide.asm.wasm", "libraries.zip", "mez.zip"];
const OPTIONS = { bundle: true, minify: true, target: ["chrome111", "firefox119", "safari16.4"] };

rmSync("dist", { recursive: true, force: true });
const { metafile } = await build({
  ...OPTIONS,
  entryPoints: { main: "src/main.ts", style: "src/style/style.css" },
  outdir: "dist/assets",
  format: "esm",
  metafile: true,
  define: { CONTENT: JSON.stringify(content()) },
});
for (const name of RUNTIME) cpSync(`../runtime/dist/${name}`, `dist/assets/${name}`);
cpSync("../vscode-extension/media/icon.svg", "dist/assets/icon.svg");
writeFileSync("dist/NOTICES.txt", notices(Object.keys(metafile.inputs)));

// Named for its content, so that no cache can mix two versions.
const page = readFileSync("index.html", "utf8");
const names = readdirSync("dist/assets").sort();
const hash = createHash("sha256").update(page);
for (const name of names) hash.update(readFileSync(`dist/assets/${name}`));
const folder = `assets-${hash.digest("hex").slice(0, 10)}/`;
renameSync("dist/assets", `dist/${folder}`);
writeFileSync("dist/index.html", page.replaceAll("ASSETS/", folder));
await build({
  ...OPTIONS,
  entryPoints: ["src/offline.ts"],
  outdir: "dist",
  define: { SITE: JSON.stringify({ folder, files: names.map((name) => folder + name) }) },
});

/** The runtime's, and the licence of each package that went into the bundle. */
function notices(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(@.*?\/)?.*?\//.exec(path)?.[0] ?? []);
  const licences = [...new Set(folders)].sort().map((path) => {
    const file = readdirSync(path).find((name) => /^licen[cs]e/i.test(name));
    return `${path.replace(/.*node_modules\/|\/$/g, "")}\n\n${readFileSync(path + file, "utf8")}`;
  });
  const own = ["../runtime/NOTICES.txt", "../LICENSE"].map((path) => readFileSync(path, "utf8"));
  return [...own, ...licences].join(`\n${"-".repeat(80)}\n`);
}
