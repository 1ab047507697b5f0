import { type ChildProcess, execFileSync, spawn, spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { until } from "./until.ts";

const EXTENSION = join(import.meta.dirname, "..", "..");
const CODE_SERVER = join(EXTENSION, ".vscode-test/node_modules/code-server/out/node/entry.js");
const PYTHON_EXTENSION = join(import.meta.dirname, "python-extension");

/** The tests run twice: with a Python on PATH, and on the built-in runtime. */
export const HAS_PYTHON = !process.env.WITHOUT_PYTHON;

const QUIET_EDITOR = {
  "terminal.integrated.gpuAcceleration": "off", // Puts the terminal's text in the page.
  "workbench.startupEditor": "none",
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "security.workspace.trust.startupPrompt": "always",
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "chat.disableAIFeatures": true,
  "git.enabled": false,
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "extensions.autoCheckUpdates": false,
};

/** A new user's machine: VS Code with mez.vsix, and on PATH at most a Python with no packages. */
export class Installation {
  readonly home = fs.mkdtempSync(join(tmpdir(), "mez-"));
  readonly python = join(this.home, "python", "bin", "python3");
  readonly pythonOnPath = join(this.home, "path", "python3");
  private server?: ChildProcess;

  /** Gives the editor's address. */
  async start(settings: object): Promise<string> {
    if (HAS_PYTHON) this.installPython();
    write(
      join(this.home, "data/User/settings.json"),
      JSON.stringify({ ...QUIET_EDITOR, ...settings }),
    );

    fs.cpSync(PYTHON_EXTENSION, join(this.home, "extensions/python"), { recursive: true });

    const args = [
      CODE_SERVER,
      `--config=${join(this.home, "config.yaml")}`,
      `--user-data-dir=${join(this.home, "data")}`,
      `--extensions-dir=${join(this.home, "extensions")}`,
      ...["--disable-telemetry", "--disable-update-check"],
    ];
    const env = {
      PATH: dirname(this.pythonOnPath),
      HOME: this.home,
      TMPDIR: this.home,
      EXTENSIONS_GALLERY: "{}",
      VSCODE_CLI: "1", // Keeps VS Code from asking a login shell for another PATH.
    };
    const vsix = join(EXTENSION, "mez.vsix");
    execFileSync(process.execPath, [...args, "--install-extension", vsix], { env, stdio: "pipe" });

    args.push("--bind-addr=127.0.0.1:0", "--auth=none", "--disable-proxy");
    args.push("--disable-getting-started-override");
    args.push("--reconnection-grace-time=30"); // A page that leaves may not get to say so.
    const server = spawn(process.execPath, args, { env, detached: true });
    this.server = server;
    process.once("exit", () => this.remove());
    let log = "";
    for (const stream of [server.stdout, server.stderr]) {
      stream.on("data", (data: Buffer) => (log += data.toString()));
    }
    return until(
      () => /listening on (http\S+)/.exec(log)?.[1],
      () => log,
    );
  }

  remove(): void {
    if (this.server?.pid) process.kill(-this.server.pid, "SIGKILL");
    this.server = undefined;
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  /** Another way to start the Python. It notes that it was used. */
  pythonAlias(path: string): { path: string; wasUsed: () => boolean } {
    writeScript(path, `: >"$0.used"\nexec "${this.python}" "$@"`);
    return { path, wasUsed: () => fs.existsSync(`${path}.used`) };
  }

  /** Empties PATH's one folder, and passes it to `steps`. */
  async withoutPython(steps: (path: string) => Promise<void>): Promise<void> {
    const path = dirname(this.pythonOnPath);
    fs.renameSync(path, `${path}.away`);
    try {
      await steps(path);
    } finally {
      fs.rmSync(path, { recursive: true, force: true });
      fs.renameSync(`${path}.away`, path);
    }
  }

  /** The ids of the servers and programs that the extension has started. */
  processes(): number[] {
    return this.processLines().map((line) => parseInt(line));
  }

  servers(): number[] {
    return this.processLines().flatMap((line) => (line.endsWith(" lsp") ? parseInt(line) : []));
  }

  /** What the extension has written to its Output channel, in the newest window. */
  log(): string {
    const logs = fs
      .readdirSync(join(this.home, "data/logs"), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith("MEZ.log"))
      .map((path) => join(this.home, "data/logs", path));
    const newest = logs.sort((a, b) => fs.statSync(b).mtimeMs - fs.statSync(a).mtimeMs)[0];
    return newest ? fs.readFileSync(newest, "utf8") : "";
  }

  /** Whether one of those processes has loaded a native library of this name. */
  hasLoaded(library: string): boolean {
    const maps = this.processes().map((id) => `/proc/${id}/maps`);
    return spawnSync("grep", ["--quiet", library, ...maps]).status === 0;
  }

  private processLines(): string[] {
    const listing = execFileSync("ps", ["-eww", "-o", "pid=,args="], { encoding: "utf8" });
    return listing.split("\n").filter((line) => line.includes(`${this.home}/extensions/mez.`));
  }

  private installPython(): void {
    const environment = join(this.home, "python");
    execFileSync(process.env.PYTHON ?? "python3", ["-m", "venv", "--without-pip", environment]);
    for (const name of ["mez", "pygls", "wasmtime"]) {
      const { status } = spawnSync(this.python, ["-I", "-c", `import ${name}`]);
      if (status === 0) throw new Error(`the test's Python already has ${name}`);
    }
    this.pythonAlias(this.pythonOnPath);
  }
}

export function writeScript(path: string, commands: string): void {
  write(path, `#!/bin/sh\n${commands}\n`);
  fs.chmodSync(path, 0o755);
}

export function write(path: string, text: string | Uint8Array): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, text);
}
