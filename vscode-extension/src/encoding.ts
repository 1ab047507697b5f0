import { isUtf8 } from "node:buffer";
import { constants, copyFile, readFile } from "node:fs/promises";
import * as vscode from "vscode";
import { createUnder } from "./files.ts";
import { fileName, isOurs, onEachDocument } from "./languages.ts";
import { asText } from "./messages.ts";
import { detectEncodingRequest, marksOf } from "./protocol.ts";
import type { Server } from "./server.ts";

/** VS Code tells a document's encoding, and can change it, from 1.100 on. */
type Document = vscode.TextDocument & { encoding?: string };
type Reopen = (uri: vscode.Uri, options: { encoding: string }) => Thenable<unknown>;

const REOPEN = "Reopen with Encoding";
/** VS Code's names, where they are not Python's without the punctuation. */
const NAMES: Record<string, string> = {
  latin1: "iso88591",
  big5: "cp950",
  cp932: "shiftjis",
  cp949: "euckr",
};

/** Keeps a file that is not UTF-8 from being shown garbled, and from being lost by a save. */
export function guardEncodings(server: Server): vscode.Disposable {
  const warned = new WeakSet<Document>();
  const reopening = new WeakMap<Document, Promise<void>>();

  async function warnOnce(document: Document): Promise<void> {
    await reopening.get(document);
    if (warned.has(document) || !isGarbled(document)) return;
    warned.add(document);
    const name = asText(fileName(document.uri));
    const message = `"${name}" looks garbled, as if read in the wrong encoding. Before you save it, choose "${REOPEN}".`;
    if (!(await vscode.window.showWarningMessage(message, REOPEN))) return;
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand("workbench.action.editor.changeEncoding");
  }

  return vscode.Disposable.from(
    onEachDocument((document) => {
      if (isProgramFile(document)) reopening.set(document, reopenAsMezReads(document, server));
    }),
    vscode.languages.onDidChangeDiagnostics(() => {
      for (const { document } of vscode.window.visibleTextEditors) void warnOnce(document);
    }),
    vscode.workspace.onWillSaveTextDocument((save) => {
      if (isProgramFile(save.document)) save.waitUntil(keepOriginalIfLossy(save.document));
    }),
  );
}

function isProgramFile(document: Document): boolean {
  return document.uri.scheme === "file" && isOurs(document);
}

function isGarbled({ uri }: Document): boolean {
  return vscode.languages.getDiagnostics(uri).some((each) => marksOf(each).garbled);
}

/** VS Code's own guess needs more text than a beginner's program has. */
async function reopenAsMezReads(document: Document, server: Server): Promise<void> {
  const current = document.encoding;
  if (!current || /bom|utf16/.test(current) || !/[^\0-\x7f]/.test(document.getText())) return;
  try {
    const encoding = await encodingOf(document, server);
    if (!encoding || encoding === current || document.isDirty || document.isClosed) return;
    await (vscode.workspace.openTextDocument as Reopen)(document.uri, { encoding });
  } catch {
    // The file is gone, or was edited meanwhile. If it is garbled, the warning follows.
  }
}

async function encodingOf(document: Document, server: Server): Promise<string | undefined> {
  const bytes = await readFile(document.uri.fsPath);
  if (isUtf8(bytes)) return "utf8";
  const chosen = vscode.workspace.getConfiguration("files", document).get("encoding", "utf8");
  if (!chosen.startsWith("utf")) return chosen;
  const base64 = bytes.toString("base64");
  const name = (await server.ask(detectEncodingRequest, { base64 }))?.encoding;
  const plain = name?.replace(/[-_]/g, "").replace(/^cp(?=125|874)/, "windows");
  return plain && (NAMES[plain] ?? plain);
}

/** An extension cannot refuse a save, so the bytes that it would destroy go to a copy. */
async function keepOriginalIfLossy(document: Document): Promise<void> {
  if (!document.getText().includes("\ufffd")) return;
  const path = document.uri.fsPath;
  const bytes = await readFile(path).catch(() => undefined);
  if (!bytes || isUtf8(bytes)) return;
  const copy = await createUnder(`${path}.original`, (free) =>
    copyFile(path, free, constants.COPYFILE_EXCL),
  );
  void vscode.window.showWarningMessage(
    asText(
      `Saving replaced the characters that could not be read. The file as it was is kept as "${fileName(copy)}": open that, and choose "${REOPEN}".`,
    ),
  );
}
