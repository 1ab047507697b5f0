import * as vscode from "vscode";
import manifest from "../package.json" with { type: "json" };

/** A listing's query is the URI of its source. */
export const LISTING_SCHEME = "mez-listing";

export const COURSE = "mez-course";
/** The file that defines a course's language. It is no program. */
export const DEFINITION = { id: "toml-mez", fileName: "mez.toml" };

export const languages = manifest.contributes.languages
  .filter(({ id }) => id !== DEFINITION.id)
  .map(({ id, aliases, extensions = [] }) => ({ id, title: aliases[0] ?? id, extensions }));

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

/** The same, but a listing stands for the program that it was made from. */
export function currentSource(): vscode.TextDocument | undefined {
  const program = currentProgram();
  if (program?.uri.scheme !== LISTING_SCHEME) return program;
  return vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === program.uri.query);
}

/** Sets `mez.hasProgram` for keys, since VS Code's own contexts are empty in a terminal. */
export function trackProgram(): vscode.Disposable {
  const update = () => {
    const { activeTextEditor: active, visibleTextEditors } = vscode.window;
    const has = (active ? [active] : visibleTextEditors).some(({ document }) => isOurs(document));
    void vscode.commands.executeCommand("setContext", "mez.hasProgram", has);
  };
  update();
  return vscode.Disposable.from(
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
    vscode.workspace.onDidOpenTextDocument(update),
  );
}

export function editorsOf(uri: vscode.Uri): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter(
    ({ document }) => document.uri.toString() === uri.toString(),
  );
}

/** In the editor that shows the file already, if there is one. */
export async function showPlace(uri: vscode.Uri, selection: vscode.Range): Promise<void> {
  const viewColumn = editorsOf(uri)[0]?.viewColumn;
  await vscode.window.showTextDocument(uri, { selection, viewColumn });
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
