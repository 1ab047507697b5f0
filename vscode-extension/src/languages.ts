import * as vscode from "vscode";
import manifest from "../package.json" with { type: "json" };

export const languages = manifest.contributes.languages.map(({ id, aliases, extensions }) => ({
  id,
  title: aliases[0] ?? id,
  extensions,
}));

export function isOurs(document: vscode.TextDocument): boolean {
  return languages.some(({ id }) => id === document.languageId);
}

/** The program that a command is meant for. Tells the user when there is none. */
export function currentProgram(): vscode.TextDocument | undefined {
  // The focus may be in a panel or in the walkthrough, with the program in sight beside it.
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const program = editors.find((editor) => editor && isOurs(editor.document))?.document;
  if (!program) {
    void vscode.window.showInformationMessage(
      "Open a MEZ, TEST, Void or Func program first. If this is one, choose its language in the status bar.",
    );
  }
  return program;
}

export function fileName(uri: vscode.Uri): string {
  return uri.path.slice(uri.path.lastIndexOf("/") + 1);
}

/** Calls `listener` with each document that is open now, opens later or changes its language. */
export function onEachDocument(
  listener: (document: vscode.TextDocument) => unknown,
): vscode.Disposable {
  vscode.workspace.textDocuments.forEach((document) => listener(document));
  return vscode.workspace.onDidOpenTextDocument(listener);
}
