import { dirname, resolve } from "node:path";
import * as vscode from "vscode";
import { currentSource, fileName, isOurs } from "../languages.ts";
import type { Runtime } from "../runtime.ts";

/** Starts the debugger, paused before the first statement. */
export async function stepThrough(): Promise<void> {
  const configuration = { type: "mez", request: "launch", name: "Step through", stopOnEntry: true };
  await vscode.debug.startDebugging(undefined, configuration);
}

export function registerDebugger(runtime: Runtime): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider("mez", {
      resolveDebugConfiguration(_folder, configuration) {
        // With no launch.json, F5 and "Run Without Debugging" pass an empty configuration.
        if (configuration.noDebug && !configuration.request) {
          return void vscode.commands.executeCommand("mez.runOnVm");
        }
        return configuration.program ? configuration : forCurrentProgram(configuration);
      },
      resolveDebugConfigurationWithSubstitutedVariables(folder, configuration) {
        const { cwd = "", program } = configuration as { cwd?: string; program?: unknown };
        if (typeof program !== "string") return configuration;
        const path = resolve(folder?.uri.fsPath ?? launchFolder(), cwd, program);
        return { language: languageInEditor(path), ...configuration, program: path };
      },
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory("mez", {
      async createDebugAdapterDescriptor({ configuration }) {
        if (!configuration.noDebug) await openDebugViewEarly();
        const { command, args, options } = await runtime.launcher("dap");
        return new vscode.DebugAdapterExecutable(command, args, options);
      },
    }),
  );
}

function forCurrentProgram(
  defaults: vscode.DebugConfiguration,
): vscode.DebugConfiguration | undefined {
  const uri = currentSource()?.uri;
  if (!uri) return undefined;
  if (uri.scheme !== "file") {
    void vscode.window.showInformationMessage("Save the program as a file to debug it.");
    return undefined;
  }
  return {
    ...defaults,
    type: "mez",
    request: "launch",
    name: fileName(uri),
    program: uri.fsPath,
    // The program's output and input are there.
    internalConsoleOptions: "openOnSessionStart",
  };
}

/** For a configuration in the user's settings or in a workspace file, which has no folder. */
function launchFolder(): string {
  const { workspaceFile, workspaceFolders } = vscode.workspace;
  if (workspaceFile?.scheme === "file") return dirname(workspaceFile.fsPath);
  return workspaceFolders?.[0]?.uri.fsPath ?? "";
}

/** Opened only at the first pause, as VS Code would, the view has its variables folded away. */
async function openDebugViewEarly(): Promise<void> {
  if (vscode.workspace.getConfiguration().get("debug.openDebug") !== "openOnDebugBreak") return;
  await vscode.commands.executeCommand("workbench.view.debug");
  await vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
}

/** The user may have chosen a language that the file's extension does not tell. */
function languageInEditor(program: string): string | undefined {
  return vscode.workspace.textDocuments.find(
    (document) => document.uri.fsPath === program && isOurs(document),
  )?.languageId;
}
