import { execFile } from "node:child_process";
import { readdir } from "node:fs/promises";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export const PYTHON_SETTING = "mez.python";

type CommandLine = [command: string, ...args: string[]];

interface PythonExtension {
  environments: { getActiveEnvironmentPath(): { path: string } };
}

const OPEN_SETTING = "Open Setting";
const OLDEST_MINOR = 11;
// Python 2 has no -I, so it counts as no Python.
const DESCRIBE = "import json, sys; print(json.dumps([sys.executable, sys.version_info[1]]))";

const run = promisify(execFile);

/** Finds a Python 3.11 or newer, and says how to start the bundled servers with it. */
export class Python {
  private found?: Promise<string | undefined>;
  private tooOld?: string;

  /** Everything runs in the extension's `folder`: Windows looks for programs there before PATH. */
  constructor(private readonly folder: string) {}

  async launcher(server: "lsp" | "dap") {
    const command = await (this.found ??= this.find());
    if (command === undefined) return undefined;
    const args = ["-I", join(this.folder, "launch.py"), server];
    return { command, args, options: { cwd: this.folder } };
  }

  forget(): void {
    this.found = this.tooOld = undefined;
  }

  async reportMissing(): Promise<void> {
    const but = this.tooOld ? `, but found only ${this.tooOld}` : "";
    const choice = await vscode.window.showErrorMessage(
      `MEZ needs Python 3.11 or newer${but}: install it from [python.org](https://www.python.org/downloads/) and start VS Code again, or give its path in the setting.`,
      OPEN_SETTING,
    );
    await openSettingIf(choice);
  }

  private async find(): Promise<string | undefined> {
    // In an untrusted workspace, VS Code gives the user's value and hides the workspace's.
    const chosen = vscode.workspace.getConfiguration().get(PYTHON_SETTING, "").trim();
    const fromSetting = chosen ? await this.probe([expand(chosen)]) : undefined;
    if (fromSetting) return fromSetting;

    for (const candidate of [...(await fromPythonExtension()), ...(await onPath())]) {
      const found = await this.probe(candidate);
      if (!found) continue;
      if (chosen) void warnOfUnusableSetting();
      return found;
    }
    return undefined;
  }

  private async probe([command, ...args]: CommandLine): Promise<string | undefined> {
    try {
      const options = { cwd: this.folder, timeout: 60_000, windowsHide: true };
      const { stdout } = await run(command, [...args, "-I", "-c", DESCRIBE], options);
      const [executable, minor] = JSON.parse(stdout) as [string, number];
      if (minor >= OLDEST_MINOR) return executable;
      this.tooOld ??= `3.${minor}`;
    } catch {
      // It is not there, or it is no Python.
    }
    return undefined;
  }
}

/** Every `python3` and `python`, then those with a version in their name, the newest first. */
async function onPath(): Promise<CommandLine[]> {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
  const paths = await Promise.all(
    folders.map(async (folder) => {
      // Without the developer tools, macOS's python3 only opens a dialog that offers them.
      if (folder === "/usr/bin" && (await lacksDeveloperTools())) return [];
      const names = await readdir(folder).catch(() => []);
      return names.flatMap((name) => {
        const match = /^python(?:3(?:\.(\d+))?)?(?:\.exe)?$/i.exec(name);
        return match ? [{ path: join(folder, name), rank: Number(match[1] ?? 1000) }] : [];
      });
    }),
  );
  const ranked = paths.flat().sort((a, b) => b.rank - a.rank);
  return [...ranked.map(({ path }): CommandLine => [path]), ["py", "-3"]];
}

async function lacksDeveloperTools(): Promise<boolean> {
  if (process.platform !== "darwin") return false;
  return run("/usr/bin/xcode-select", ["--print-path"]).then(
    () => false,
    () => true,
  );
}

async function warnOfUnusableSetting(): Promise<void> {
  const choice = await vscode.window.showWarningMessage(
    `The setting "${PYTHON_SETTING}" does not name a Python 3.11 or newer, so MEZ uses another Python.`,
    OPEN_SETTING,
  );
  await openSettingIf(choice);
}

async function openSettingIf(choice: string | undefined): Promise<void> {
  if (!choice) return;
  // With WSL or SSH, a machine's settings are on a page of their own.
  const page = vscode.env.remoteName ? "openRemoteSettings" : "openSettings";
  await vscode.commands.executeCommand(`workbench.action.${page}`, { query: PYTHON_SETTING });
}

async function fromPythonExtension(): Promise<CommandLine[]> {
  // It prefers a virtual environment inside the workspace, which must be trusted to be run.
  if (!vscode.workspace.isTrusted) return [];
  try {
    const api = await vscode.extensions
      .getExtension<PythonExtension>("ms-python.python")
      ?.activate();
    return api ? [[api.environments.getActiveEnvironmentPath().path]] : [];
  } catch {
    return [];
  }
}

/** Windows' "Copy as path" adds quotes; `~` and `${workspaceFolder}` are usual in settings. */
function expand(path: string): string {
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return path
    .replace(/^"(.*)"$/, "$1")
    .replace(/^~(?=[\\/])/, homedir)
    .replace("${workspaceFolder}", (variable) => workspace ?? variable);
}
