import { join } from "node:path";
import type * as vscode from "vscode";
import { findPython } from "./python.ts";

export interface Launcher {
  command: string;
  args: string[];
  options: { cwd: string; env?: Record<string, string> };
}

/** What the servers run on: a Python of the user's, or else the Pyodide that comes with us. */
export class Runtime {
  private python?: Promise<string | undefined>;

  /** Everything runs in the extension's `folder`: Windows looks for programs there before PATH. */
  constructor(
    private readonly folder: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  async launcher(server: "lsp" | "dap"): Promise<Launcher> {
    const command = await (this.python ??= this.choose());
    if (command === undefined) return this.builtIn(server);
    const args = ["-I", join(this.folder, "launch.py"), server];
    return { command, args, options: { cwd: this.folder } };
  }

  /** On the editor's own Node. */
  builtIn(server: "lsp" | "dap"): Launcher {
    const args = [join(this.folder, "dist", "runtime", "node.js"), server];
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };
    return { command: process.execPath, args, options: { cwd: this.folder, env } };
  }

  forget(): void {
    this.python = undefined;
  }

  private async choose(): Promise<string | undefined> {
    const python = await findPython(this.folder, (note) => this.log.info(note));
    this.log.info(
      `Runtime: ${python ? `the Python at ${python}` : "the built-in Python (Pyodide)"}`,
    );
    return python;
  }
}
