/** Builds mez.vsix, one file for every platform: `npm run package [-- PLATFORM...]`. */

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync, execSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import process from "node:process";

/** For each platform of VS Code, the platform of its Wasmtime wheel. */
const WHEEL_PLATFORMS = {
  "win32-x64": "win_amd64",
  "win32-arm64": "win_arm64",
  "darwin-x64": "macosx_11_0_x86_64",
  "darwin-arm64": "macosx_11_0_arm64",
  "linux-x64": "manylinux2014_x86_64",
  "linux-arm64": "manylinux2014_aarch64",
};

/** Where a user's Python gets Wasmtime, at 9 MB each. Elsewhere the built-in runtime serves. */
const platforms = new Set(["win32-x64", "darwin-arm64", "linux-x64", ...process.argv.slice(2)]);
for (const platform of platforms) {
  if (Object.hasOwn(WHEEL_PLATFORMS, platform)) continue;
  const known = Object.keys(WHEEL_PLATFORMS).join(", ");
  process.stderr.write(`unknown platform "${platform}": choose one of ${known}\n`);
  process.exit(2);
}

rmSync("dist", { recursive: true, force: true });
await bundle("src/extension.ts", { outfile: "dist/extension.cjs", external: ["vscode"] });
bundleServers();
bundleRuntime();
await writeSyntax();
cpSync("../examples", "dist/examples", { recursive: true });
cpSync("../LICENSE", "dist/LICENSE");
await createVSIX({
  packagePath: "mez.vsix",
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});

function bundle(entry, options) {
  return build({
    entryPoints: [entry],
    bundle: true,
    platform: "node",
    target: "node20",
    ...options,
  });
}

function bundleServers() {
  const [first, ...others] = platforms;
  install("..", "dist/packages", first);
  const metadata = (name) =>
    readdirSync("dist/packages").find((each) => each.startsWith(`${name}-`));
  // Wasmtime keeps each platform's library in a folder of its own, so its wheels can be merged.
  const wasmtime = metadata("wasmtime").replace(".dist-info", "").replace("-", "==");
  for (const platform of others) {
    install(wasmtime, "dist/other", platform);
    cpSync("dist/other/wasmtime", "dist/packages/wasmtime", { recursive: true, force: false });
    rmSync("dist/other", { recursive: true });
  }
  // These name the build machine's Python and folders.
  for (const path of ["bin", `${metadata("mez")}/direct_url.json`]) {
    rmSync(`dist/packages/${path}`, { recursive: true, force: true });
  }
}

/** Only wheels that suit every Python from 3.11 on, since the user's version is unknown. */
function install(requirement, folder, platform) {
  python(
    ...["-m", "pip", "install", requirement, `--target=${folder}`, "--quiet", "--no-compile"],
    ...["--only-binary=:all:", "--implementation=py", "--abi=none", "--python-version=3.11"],
    `--platform=${WHEEL_PLATFORMS[platform]}`,
    "--disable-pip-version-check",
  );
}

function bundleRuntime() {
  const npm = (command) => execSync(`npm ${command}`, { cwd: "../runtime", stdio: "inherit" });
  const changed = (file) => statSync(`../runtime/${file}`, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
    npm("ci --ignore-scripts --no-audit --no-fund");
  }
  npm("run --silent build");
  const filter = (path) => !path.endsWith("browser.js");
  cpSync("../runtime/dist", "dist/runtime", { recursive: true, filter });
}

/** Through a bundle, since Node 20 reads no TypeScript. */
async function writeSyntax() {
  const { outputFiles } = await bundle("src/syntax/files.ts", { format: "esm", write: false });
  const { syntaxFiles } = await import(
    `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
  );
  const files = syntaxFiles(JSON.parse(python("../scripts/language_facts.py")));
  mkdirSync("dist/languages");
  for (const [name, text] of Object.entries(files)) writeFileSync(`dist/languages/${name}`, text);
}

function python(...args) {
  const fallback = process.platform === "win32" ? "py" : "python3";
  const env = { ...process.env, PYTHONPATH: "../language" };
  return execFileSync(process.env.PYTHON ?? fallback, args, { env });
}
