/** Builds dist/: Pyodide, our Python with its libraries, and a script for browsers and for Node. */

import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import console from "node:console";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { loadPyodide } from "pyodide";

const PYODIDE = "node_modules/pyodide";
const FETCHED = ["pyodide.asm.wasm", "libraries.zip", "mez.zip"];

const { info } = JSON.parse(readFileSync(`${PYODIDE}/pyodide-lock.json`, "utf8"));

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
installLibraries();
await pack();
cpSync(`${PYODIDE}/pyodide.asm.wasm`, "dist/pyodide.asm.wasm");
cpSync("NOTICES.txt", "dist/NOTICES.txt");
writeFileSync("dist/package.json", '{ "type": "module" }\n');
await bundle("browser", { target: "es2022", external: ["node:*", "fs", "path", "crypto", "ws"] });
await bundle("node", {
  platform: "node",
  target: "node20",
  external: ["ws"],
  // wabt is written for CommonJS.
  define: { __dirname: '"."', __filename: '"."' },
  banner: {
    js: 'import { createRequire as r } from "node:module"; const require = r(import.meta.url);',
  },
});

/** All that pyproject.toml names but Wasmtime. They are kept until that list changes. */
function installLibraries() {
  const list = /^dependencies = \[(.*?)^\]/ms.exec(readFileSync("../pyproject.toml", "utf8"))[1];
  const wanted = [...list.matchAll(/"(?!wasmtime)(\w.*)"/g)].map((match) => match[1]);
  const [stamp, state] = [".cache/wanted", JSON.stringify([info.python, wanted])];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === state) return;
  rmSync(".cache", { recursive: true, force: true });
  const python = process.env.PYTHON ?? (process.platform === "win32" ? "py" : "python3");
  const options = [
    ...["--target=.cache/libraries", "--quiet", "--no-compile", "--disable-pip-version-check"],
    ...["--only-binary=:all:", "--implementation=py", "--abi=none", "--platform=any"],
    `--python-version=${info.python}`,
  ];
  execFileSync(python, ["-m", "pip", "install", ...options, ...wanted], { stdio: "inherit" });
  writeFileSync(stamp, state);
}

/** In Pyodide, since only the same Python makes bytecode that it can load. */
async function pack() {
  const python = await loadPyodide({ stderr: console.error });
  python.FS.mkdirTree("/project");
  python.FS.mount(python.FS.filesystems.NODEFS, { root: resolve("..") }, "/project");
  python.registerJsModule("mez_bridge", {});
  python.runPython(readFileSync("scripts/pack.py", "utf8"));
}

function bundle(name, options) {
  const sizes = Object.fromEntries(FETCHED.map((file) => [file, statSync(`dist/${file}`).size]));
  const lockFile = JSON.stringify({ info, packages: {} });
  return build({
    entryPoints: [`src/${name}.ts`],
    outdir: "dist",
    bundle: true,
    minify: true,
    // Python calls methods by name, and Pyodide looks at the names of classes.
    keepNames: true,
    format: "esm",
    logLevel: "error",
    ...options,
    define: {
      SIZES: JSON.stringify(sizes),
      LOCK_FILE: JSON.stringify(lockFile),
      ...options.define,
    },
  });
}
