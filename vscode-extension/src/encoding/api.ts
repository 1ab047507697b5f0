/** What VS Code has from 1.100 on. Before that, a document has no `encoding`. */

import * as vscode from "vscode";
import { isOurs } from "../languages.ts";

export type Document = vscode.TextDocument & { encoding?: string };

export const workspace = vscode.workspace as unknown as {
  openTextDocument(uri: vscode.Uri, options: { encoding: string }): Thenable<unknown>;
  decode(bytes: Uint8Array, options: { encoding: string }): Thenable<string>;
};

export const REOPEN = "Reopen with Encoding";

export function isProgramFile(document: Document): boolean {
  return document.uri.scheme === "file" && isOurs(document);
}

/** Shows the warning with a button that leads to VS Code's list of encodings. */
export async function offerEncodings(document: Document, warning: string, button: string) {
  if (!(await vscode.window.showWarningMessage(warning, button))) return;
  await vscode.window.showTextDocument(document);
  await vscode.commands.executeCommand("workbench.action.editor.changeEncoding");
}
