import * as vscode from "vscode";
import { fileName, isOurs, languages } from "./languages.ts";
import { asText } from "./messages.ts";
import { detectLanguageRequest } from "./protocol.ts";
import type { Server } from "./server.ts";

/** Students save programs under these, but so does everybody else. */
const SHARED_EXTENSION = /\.(txt|t|asm)$/i;
/** A statement's end, or an instruction that stops. Plain notes need no closer look. */
const SIGN_OF_CODE = /[;；][ \t]*($|[/~&}])|^[\w \t:]*\b(stop|halt|return|ret)[ \t\d]*$/im;
const SAMPLE_LENGTH = 100_000;
const DECLINED = "";

/** Offers, once for each file, to treat it as one of our languages, and remembers the answer. */
export function offerLanguages(server: Server, answers: vscode.Memento): vscode.Disposable {
  // Each file is considered once in a session, so the user is free to pick another language.
  const considered = new WeakSet<vscode.TextDocument>();

  async function consider(editor: vscode.TextEditor | undefined): Promise<void> {
    const document = editor?.document;
    if (document?.uri.scheme !== "file" || !SHARED_EXTENSION.test(document.uri.path)) return;
    if (considered.has(document) || isOurs(document)) return;
    considered.add(document);
    const languageId = answers.get<string>(document.uri.toString()) ?? (await offer(document));
    if (languageId && !document.isClosed) {
      await vscode.languages.setTextDocumentLanguage(document, languageId);
    }
  }

  async function offer(document: vscode.TextDocument): Promise<string | undefined> {
    const text = document.getText().slice(0, SAMPLE_LENGTH);
    if (!SIGN_OF_CODE.test(text)) return undefined;
    const client = await server.clientIfPossible();
    const detected = await client?.sendRequest(detectLanguageRequest, { text });
    const language = languages.find(({ id }) => id === detected?.languageId);
    if (!language) return undefined;

    await answers.update(document.uri.toString(), DECLINED);
    const name = asText(fileName(document.uri));
    const accept = `Treat as ${language.title}`;
    const question = `"${name}" looks like a program in ${language.title}.`;
    if ((await vscode.window.showInformationMessage(question, accept, "No")) !== accept) return;
    await answers.update(document.uri.toString(), language.id);
    return language.id;
  }

  void consider(vscode.window.activeTextEditor);
  return vscode.window.onDidChangeActiveTextEditor(consider);
}
