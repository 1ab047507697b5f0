import { mkdir } from "node:fs/promises";
import { homedir } from "node:os";
import { format, join, parse } from "node:path";
import * as vscode from "vscode";

/** Where a new file goes: the folder that is open, or else one of ours in the user's home. */
export async function workFolder(): Promise<string> {
  const open = vscode.workspace.workspaceFolders?.find(({ uri }) => uri.scheme === "file");
  const folder = open?.uri.fsPath ?? join(homedir(), "MEZ programs");
  await mkdir(folder, { recursive: true });
  return folder;
}

/** Tries `path`, then `name-2.ext` and so on. `create` must fail where a file exists. */
export async function createUnder(
  path: string,
  create: (path: string) => Promise<void>,
): Promise<vscode.Uri> {
  const { dir, name, ext } = parse(path);
  for (let number = 1; ; number++) {
    const free = number === 1 ? path : format({ dir, name: `${name}-${number}`, ext });
    try {
      await create(free);
      return vscode.Uri.file(free);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}
