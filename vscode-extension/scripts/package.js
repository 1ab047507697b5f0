/** Builds mez.vsix: `node scripts/package.js [TARGET]`. The default target is this machine. */

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import process from "node:process";
import { configuration, grammar } from "./syntax.js";

/** For each platform of VS Code, the platform of its Wasmtime wheel. */
const WHEEL_PLATFORMS = {
  "win32-x64": "win_amd64",
  "win32-arm64": "win_arm64",
  "darwin-x64": "macosx_11_0_x86_64",
  "darwin-arm64": "macosx_11_0_arm64",
  "linux-x64": "manylinux2014_x86_64",
  "linux-arm64": "manylinux2014_aarch64",
};

const target = process.argv[2] ?? `${process.platform}-${process.arch}`;
if (!Object.hasOwn(WHEEL_PLATFORMS, target)) {
  const known = Object.keys(WHEEL_PLATFORMS).join(", ");
  process.stderr.write(`unknown target "${target}": choose one of ${known}\n`);
  process.exit(2);
}

rmSync("dist", { recursive: true, force: true });
await bundleExtension();
bundleServers();
writeSyntax();
cpSync("../examples", "dist/examples", { recursive: true });
cpSync("../LICENSE", "dist/LICENSE");
await createVSIX({
  target,
  packagePath: "mez.vsix",
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});

function bundleExtension() {
  return build({
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.cjs",
    bundle: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
}

/** Only wheels that suit every Python from 3.11 on, since the user's version is unknown. */
function bundleServers() {
  python(
    ...["-m", "pip", "install", "..", "--target=dist/packages", "--quiet", "--no-compile"],
    ...["--only-binary=:all:", "--implementation=py", "--abi=none", "--python-version=3.11"],
    `--platform=${WHEEL_PLATFORMS[target]}`,
    "--disable-pip-version-check",
  );
  // These name the build machine's Python and folders.
  const metadata = readdirSync("dist/packages").find((name) => name.startsWith("mez-"));
  for (const path of ["bin", `${metadata}/direct_url.json`]) {
    rmSync(`dist/packages/${path}`, { recursive: true, force: true });
  }
}

function writeSyntax() {
  const languages = JSON.parse(python("../scripts/language_facts.py"));
  mkdirSync("dist/languages");
  for (const [id, facts] of Object.entries(languages)) {
    writeFileSync(`dist/languages/${id}.grammar.json`, JSON.stringify(grammar(id, facts)));
    writeFileSync(`dist/languages/${id}.configuration.json`, JSON.stringify(configuration(facts)));
  }
}

function python(...args) {
  const fallback = process.platform === "win32" ? "py" : "python3";
  const env = { ...process.env, PYTHONPATH: "../language" };
  return execFileSync(process.env.PYTHON ?? fallback, args, { env });
}
