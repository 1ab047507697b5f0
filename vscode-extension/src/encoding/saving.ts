import { isUtf8 } from "node:buffer";
import { constants, copyFile, readFile } from "node:fs/promises";
import * as vscode from "vscode";
import { createUnder } from "../files.ts";
import { fileName } from "../languages.ts";
import { asText } from "../messages.ts";
import { type Document, isProgramFile, offerEncodings, REOPEN, workspace } from "./api.ts";

const UNREADABLE = "\ufffd";

/** An extension cannot refuse a save, but it can see to it that no text is lost by one. */
export function guardSaves(): vscode.Disposable {
  const kept = new WeakSet<Document>();
  return vscode.Disposable.from(
    vscode.workspace.onWillSaveTextDocument((save) => {
      const { document } = save;
      if (!isProgramFile(document) || kept.has(document)) return;
      if (!document.getText().includes(UNREADABLE)) return;
      kept.add(document);
      save.waitUntil(keepOriginal(document));
    }),
    vscode.workspace.onDidSaveTextDocument(async (document) => {
      if (isProgramFile(document)) await warnOfUnsavedCharacters(document);
    }),
  );
}

async function keepOriginal({ uri, encoding = "utf8" }: Document): Promise<void> {
  const bytes = await readFile(uri.fsPath).catch(() => undefined);
  if (!bytes || (encoding.startsWith("utf8") && isUtf8(bytes))) return;
  const copy = await createUnder(`${uri.fsPath}.original`, (free) =>
    copyFile(uri.fsPath, free, constants.COPYFILE_EXCL),
  );
  void vscode.window.showWarningMessage(
    `Saving replaced the characters that could not be read. The file as it was is kept as "${asText(fileName(copy))}": open that, and choose "${REOPEN}".`,
  );
}

/** VS Code writes "?" for a character that the encoding lacks, and says nothing. */
async function warnOfUnsavedCharacters(document: Document): Promise<void> {
  const { uri, encoding } = document;
  if (!encoding || encoding.startsWith("utf")) return;
  const text = document.getText();
  const saved = new Set(await workspace.decode(await readFile(uri.fsPath), { encoding }));
  const lost = Array.from(text).find((each) => each !== UNREADABLE && !saved.has(each));
  if (!lost) return;
  const warning = `The encoding of "${asText(fileName(uri))}" has no "${lost}", so that was saved as "?". To keep it, choose "Save with Encoding", then UTF-8.`;
  await offerEncodings(document, warning, "Save with Encoding");
}
