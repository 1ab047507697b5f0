import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import * as vscode from "vscode";
import { fileName, onEachDocument } from "../languages.ts";
import { asText } from "../messages.ts";
import { detectEncodingRequest, marksOf } from "../protocol.ts";
import type { Server } from "../server.ts";
import { type Document, isProgramFile, offerEncodings, REOPEN, workspace } from "./api.ts";

/** VS Code's names, where they are not Python's without the punctuation. */
const NAMES: Record<string, string> = {
  latin1: "iso88591",
  big5: "cp950",
  cp932: "shiftjis",
  cp949: "euckr",
};

/** Opens a program in the encoding that `mez` reads it in, and warns if it is garbled even so. */
export function chooseEncodings(server: Server): vscode.Disposable {
  const warned = new WeakSet<Document>();
  const reopening = new WeakMap<Document, Promise<void>>();

  async function warnOnce(document: Document): Promise<void> {
    await reopening.get(document);
    if (warned.has(document) || !isGarbled(document)) return;
    warned.add(document);
    const name = asText(fileName(document.uri));
    const message = `"${name}" looks garbled, as if read in the wrong encoding. Before you save it, choose "${REOPEN}".`;
    await offerEncodings(document, message, REOPEN);
  }

  return vscode.Disposable.from(
    onEachDocument((document) => {
      if (isProgramFile(document)) reopening.set(document, reopenAsMezReads(document, server));
    }),
    vscode.languages.onDidChangeDiagnostics(() => {
      for (const { document } of vscode.window.visibleTextEditors) void warnOnce(document);
    }),
  );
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
    await workspace.openTextDocument(document.uri, { encoding });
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
