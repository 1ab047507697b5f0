import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

export const PYTHON_SETTING = "mez.python";

type CommandLine = [command: string, ...args: string[]];

interface PythonExtension {
  environments: { getActiveEnvironmentPath(): { path: string } };
}

const OPEN_SETTING = "Open Setting";
const ON_PATH: CommandLine[] = [["python3"], ["python"], ["py", "-3"]];
const PRINT_EXECUTABLE =
  "import json, sys; assert sys.version_info >= (3, 11); print(json.dumps(sys.executable))";

/** Finds a Python 3.11 or newer, and says how to start the bundled servers with it. */
export class Python {
  private found?: Promise<string | undefined>;

  /** Everything runs in the extension's `folder`: Windows looks for programs there before PATH. */
  constructor(private readonly folder: string) {}

  async launcher(server: "lsp" | "dap") {
    const command = await (this.found ??= this.find());
    if (command === undefined) return undefined;
    const args = ["-I", join(this.folder, "launch.py"), server];
    return { command, args, options: { cwd: this.folder } };
  }

  forget(): void {
    this.found = undefined;
  }

  private async find(): Promise<string | undefined> {
    // In an untrusted workspace, VS Code gives the user's value and hides the workspace's.
    const chosen = vscode.workspace.getConfiguration().get(PYTHON_SETTING, "").trim();
    const fromSetting = chosen ? await this.probe([expand(chosen)]) : undefined;
    if (fromSetting) return fromSetting;

    for (const candidate of [...(await fromPythonExtension()), ...ON_PATH]) {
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
      const probe = [...args, "-I", "-c", PRINT_EXECUTABLE];
      return JSON.parse((await promisify(execFile)(command, probe, options)).stdout) as string;
    } catch {
      return undefined;
    }
  }
}

export async function reportMissingPython(): Promise<void> {
  const choice = await vscode.window.showErrorMessage(
    "MEZ needs Python 3.11 or newer. Install it from [python.org](https://www.python.org/downloads/) and start VS Code again, or give its path in the setting.",
    OPEN_SETTING,
  );
  await openSettingIf(choice);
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
