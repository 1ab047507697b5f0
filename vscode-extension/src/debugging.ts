import * as vscode from "vscode";
import { currentProgram, fileName, isOurs } from "./languages.ts";
import type { Python } from "./python.ts";

export function registerDebugger(python: Python): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider("mez", {
      async resolveDebugConfiguration(_folder, configuration) {
        if (!(await python.launcher("dap"))) return void python.reportMissing();
        // With no launch.json, F5 passes an empty configuration.
        return configuration.request ? configuration : forCurrentProgram(configuration);
      },
      resolveDebugConfigurationWithSubstitutedVariables: (_folder, configuration) => ({
        language: languageInEditor(configuration.program),
        ...configuration,
      }),
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory("mez", {
      async createDebugAdapterDescriptor({ configuration }) {
        if (!configuration.noDebug) await openDebugViewEarly();
        const adapter = await python.launcher("dap");
        return (
          adapter &&
          new vscode.DebugAdapterExecutable(adapter.command, adapter.args, adapter.options)
        );
      },
    }),
  );
}

function forCurrentProgram(
  defaults: vscode.DebugConfiguration,
): vscode.DebugConfiguration | undefined {
  const uri = currentProgram()?.uri;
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

/** Opened only at the first pause, as VS Code would, the view has its variables folded away. */
async function openDebugViewEarly(): Promise<void> {
  if (vscode.workspace.getConfiguration().get("debug.openDebug") !== "openOnDebugBreak") return;
  await vscode.commands.executeCommand("workbench.view.debug");
  await vscode.commands.executeCommand("workbench.action.focusActiveEditorGroup");
}

/** The user may have chosen a language that the file's extension does not tell. */
function languageInEditor(program: unknown): string | undefined {
  return vscode.workspace.textDocuments.find(
    (document) => document.uri.fsPath === program && isOurs(document),
  )?.languageId;
}
