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

/** What `launch.py probe` prints. */
interface Python {
  executable: string;
  minor: number;
  /** Whether it can load the bundled Wasmtime, without which long runs are slow. */
  isFast: boolean;
}

const OLDEST_MINOR = 11;

const run = promisify(execFile);

/** The one that the setting names, or else the first that is new enough and fast. */
export async function findPython(
  folder: string,
  note: (text: string) => void,
): Promise<string | undefined> {
  // In an untrusted workspace, VS Code gives the user's value and hides the workspace's.
  const chosen = vscode.workspace.getConfiguration().get(PYTHON_SETTING, "").trim();
  if (chosen) {
    const python = await probe([expand(chosen)], folder);
    if (python && python.minor >= OLDEST_MINOR) return python.executable;
    void warnOfSetting(python ? `Python 3.${python.minor}` : "no Python 3");
  }
  for (const candidate of [...(await fromPythonExtension()), ...(await onPath())]) {
    const python = await probe(candidate, folder);
    if (!python) continue;
    const { executable, minor, isFast } = python;
    if (minor < OLDEST_MINOR) note(`Passed over ${executable}: Python 3.${minor} is too old`);
    else if (!isFast) note(`Passed over ${executable}: it cannot load Wasmtime`);
    else return executable;
  }
  return undefined;
}

async function probe([command, ...args]: CommandLine, folder: string): Promise<Python | undefined> {
  try {
    const options = { cwd: folder, timeout: 60_000, windowsHide: true };
    const probe = [...args, "-I", join(folder, "launch.py"), "probe"];
    return JSON.parse((await run(command, probe, options)).stdout) as Python;
  } catch {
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

async function warnOfSetting(named: string): Promise<void> {
  const choice = await vscode.window.showWarningMessage(
    `The setting "${PYTHON_SETTING}" names ${named}, so MEZ ignores it: empty it, or name a Python 3.11 or newer.`,
    "Open Setting",
  );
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
